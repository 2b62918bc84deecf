// Matching alone: the paper's eval, with the set of configurations kept as a stack.
//
// A configuration holds the subterms at its state's fresh positions, so no path is walked twice.
// Native code works on the same stack, and hands over wherever it meets a part that it lacks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "automaton/construction/match_automaton.hpp"
#include "automaton/interpreters/budget.hpp"
#include "automaton/interpreters/instances.hpp"

namespace setjit::automaton::interpreters {

using MatchEdge = MatchAutomaton::Transition;

/// How far a pass has come.
struct Cursor {
  /// One shift on the way to the present configuration.
  struct Shift {
    std::uint64_t position;
    Word subterm;  ///< The term there; 0 until somebody has asked.
  };

  /// Each configuration is those subterms and then a header: the `depth` of the one that
  /// it came from, and its state and shift as `header` packs them.
  Word* top;
  Word* bottom;
  Shift* path;
  std::uint64_t depth;  ///< The last entry of `path` that counts.
  std::uint64_t fuel;   ///< Each inspection takes one.

  // Where native code has left off.
  const MatchEdge* taken;
  std::uint32_t state;

  static constexpr std::size_t header_words = 2;
  static Word header(State state, Position shift) {
    return state.index() | Word{shift.index()} << 32U;
  }
};

/// A `MatchAutomaton` in native code.
class MatchCode {
public:
  enum class Exit : std::uint32_t {
    paused,         ///< No configuration is left, or no fuel.
    output,         ///< The hypertransition just `taken` has outputs.
    unknown_state,  ///< The next configuration is untouched.
    unknown_edge,   ///< A header has been popped, and its `state` has no code for the symbol.
  };

  virtual ~MatchCode() = default;
  /// Compiles, if that is due. Returns the most words that an inspection adds to the stack.
  virtual std::size_t prepare() = 0;
  virtual Exit run(Cursor& cursor) = 0;
};

class Matching {
public:
  struct Inspections {
    std::uint64_t interpreted = 0;
    std::uint64_t native = 0;
  };
  using Report = std::function<void(const Path&, RuleId)>;

  Matching(MatchAutomaton& automaton, Instances& instances, Terms& terms, Budget& budget,
           Inspections& inspections)
      : automaton_(automaton),
        instances_(instances),
        terms_(terms),
        budget_(budget),
        inspections_(inspections) {}

  /// Reports each rule whose left-hand side matches, in no particular order. `code` may be null.
  void run(Word term, MatchCode* code, const Report& report);

private:
  const MatchEdge* run_native(MatchCode& code);
  const MatchEdge& inspect();
  const MatchEdge& take(State state);
  void flush_automaton();
  void make_room(std::size_t words, std::size_t shifts);
  void announce(const Announcement& output, const Report& report);
  Word subterm();

  MatchAutomaton& automaton_;
  Instances& instances_;
  Terms& terms_;
  Budget& budget_;
  Inspections& inspections_;
  Cursor cursor_{};
  std::vector<Word> stack_;
  std::vector<Cursor::Shift> path_;
  std::vector<Word> scratch_;
};

}  // namespace setjit::automaton::interpreters
