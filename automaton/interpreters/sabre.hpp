// SABRE, the paper's own engine: Algorithm 2 with the configuration tree explored depth first.
//
// The stack holds the path to the present configuration, each with its own subterm. A step changes
// only the top one's, and a change moves up when a configuration is popped. An announcement's age
// says how far back its redex's root was read, so a prune takes time bounded by the automaton.
//
// A rule fires as soon as it is announced, unless it duplicates, has conditions, or fails its
// consistency check. Then it is *parked* until all below its configuration has been explored. The
// parked rules are just the outputs of the hypertransition taken, last first, so they need no stack
// of their own. A side of a condition is rewritten once, as long as there is room to remember it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "automaton/construction/match_automaton.hpp"
#include "automaton/interpreters/budget.hpp"
#include "automaton/interpreters/instances.hpp"
#include "automaton/interpreters/step.hpp"

namespace setjit::automaton::interpreters {

/// One run. The automaton is the outermost-preserving one of all rules and built-ins.
class Sabre {
public:
  Sabre(MatchAutomaton& automaton, Instances& instances, Terms& terms, Budget& budget,
        const Observer& observer)
      : automaton_(automaton),
        positions_(automaton.positions()),
        instances_(instances),
        terms_(terms),
        budget_(budget),
        observer_(observer) {}

  Word normalize(Word term);

private:
  struct Configuration {
    State state;
    Position shift;
    Word term;
    const Hypertransition* transition = nullptr;  ///< Null for a bud.
    std::uint32_t done = 0;                       ///< Targets, and after them parked rules.
    bool changed = false;                         ///< The one below has an older `term`.
  };
  /// A parked rule whose conditions are being rewritten, in configurations from `base` on.
  struct Check {
    Announcement announcement;
    std::size_t base;
    std::size_t substitution;  ///< Where it starts in `substitutions_`.
    /// The checks up to this one whose rules have a number. Kept only for an observer.
    std::size_t depth = 0;
    std::size_t condition = 0;
    Word side = 0;  ///< The term being rewritten, as it was built.
    Word left = 0;  ///< The condition's left side, once that is in normal form.
  };

  void grow();
  void try_parked(const Announcement& announcement);
  void try_builtin(const Announcement& announcement);
  void rewrite_side(Word side);
  void resume_check(Word normal_form);
  std::span<Word> bind(const Announcement& announcement);
  void reduce(const Announcement& announcement, Word contractum);
  void pop_into_parent();
  void start_condition(Word left);
  bool is_shown(const Check& check) const;
  void observe(const Announcement& announcement, Symbol head);
  std::size_t bytes() const;
  void poll();

  MatchAutomaton& automaton_;
  const Positions& positions_;
  Instances& instances_;
  Terms& terms_;
  Budget& budget_;
  const Observer& observer_;
  std::vector<Configuration> stack_;
  std::vector<Check> checks_;
  std::vector<Word> substitutions_;
  std::vector<Word> scratch_;
  tsl::robin_map<Word, Word, WordHash> normal_forms_;  ///< Of the sides of conditions.
  const Hypertransition nowhere_;
  std::uint64_t collected_at_ = 0;
};

}  // namespace setjit::automaton::interpreters
