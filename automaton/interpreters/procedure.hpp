// The paper's Algorithms 1 and 2, to be read beside it: a strategy selects what happens next.
//
// Beyond the paper, a rule with conditions is ambiguous like a non-linear one. Its check includes
// the conditions, and any step inside its redex makes it ambiguous again.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <utility>

#include "automaton/interpreters/budget.hpp"
#include "automaton/interpreters/configuration_tree.hpp"
#include "automaton/interpreters/instances.hpp"

namespace setjit::automaton::interpreters {

/// The variables of both algorithms. Algorithm 1 leaves `am`, `dis` and `en` empty.
struct Knowledge {
  Word t;
  ConfigurationTree ct;
  std::set<Redex> reds;  ///< Linear redexes.
  std::set<Redex> am;    ///< Ambiguous pre-matches.
  std::set<Redex> dis;   ///< Disabled ones.
  std::set<Redex> en;    ///< Enabled ones.
};

struct Selected {
  enum class Kind : std::uint8_t {
    grow,    ///< The bud that reads `position`.
    check,   ///< A member of `am`.
    reduce,  ///< A member of `reds` or `en`.
  };

  Kind kind;
  Redex subject;
};

class Procedure {
public:
  /// It may collect the table if it holds `t`.
  using Select = std::function<Selected(const Knowledge&)>;
  /// Rewrites a side of a condition, without collecting the table.
  using Normalize = std::function<Word(Word)>;

  Procedure(MatchAutomaton& automaton, Instances& instances, Terms& terms, Budget& budget,
            Normalize normalize_side)
      : automaton_(automaton),
        instances_(instances),
        terms_(terms),
        budget_(budget),
        normalize_side_(std::move(normalize_side)) {}

  /// Algorithm 1, for rules that are all left-linear and without conditions.
  Word normalize(Word t0, const Select& select);
  /// Algorithm 2.
  Word normalize_non_linear(Word t0, const Select& select);

  bool needs_check(RuleId rule);

private:
  void update(Knowledge& known, const std::set<Redex>& pruned, const Path& p);
  bool is_affected(const Redex& match, const Path& p) const;
  std::optional<Word> contractum(Word t, const Redex& redex);
  Word rewrite(Word t, const Redex& redex);
  void poll(const Knowledge& known);

  MatchAutomaton& automaton_;
  Instances& instances_;
  Terms& terms_;
  Budget& budget_;
  Normalize normalize_side_;
};

}  // namespace setjit::automaton::interpreters
