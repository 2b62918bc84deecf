// An interpreter of the automaton that native code follows, which reports each step.
//
// It takes the actions that jit/lowering/states/ lowers, on terms with the same layout,
// so it ends in the same normal form. It takes each step as the rules spell it, where native code
// may take several at once or one early.
#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include <tsl/robin_map.h>

#include "automaton/interpreters/step.hpp"
#include "automaton/interpreters/task.hpp"
#include "automaton/interpreters/term_graph.hpp"
#include "automaton/rewriting/analysed_rules.hpp"
#include "runtime/builtins/comparison.hpp"
#include "runtime/execution/race.hpp"

namespace setjit::automaton::interpreters {

/// One run.
class Tracer {
public:
  Tracer(AnalysedRules& rules, Terms& terms, Budget& budget, const Observer& observer)
      : rules_(rules),
        book_(rules.book),
        terms_(terms),
        budget_(budget),
        observer_(observer),
        graph_(rules.book, terms, budget) {}

  /// A step inside a condition counts as one in the term where its redex is also part of the term.
  Word normalize(Word term);

private:
  using Built = std::unordered_map<TermId, Word>;

  /// What native code keeps in registers for one call.
  struct Frame {
    Word thunk;
    tsl::robin_map<Position, Word> at;
    /// What the conditions of rules that failed have handed on, by left-hand side and call.
    std::map<std::pair<TermId, TermId>, Word> carried;
  };

  /// A condition that is being tested, and that the observer has been told of.
  struct OpenCondition {
    ConditionTest test;
    std::vector<Word> sides;
  };

  Task normalize_subterm(Word term);
  Task force(Word term);
  Task advance(Word term, std::int32_t visible_depth);
  Task start(Word thunk, std::int32_t visible_depth);
  Task follow(Frame frame, State state, std::int32_t visible_depth);
  Task rewrite_inside(const Frame& frame, const Action& action, std::int32_t visible_depth);
  Task try_builtin(Word thunk);
  Task conclude_stuck(Word thunk);
  Task compare_repeats(const Frame& frame, const Action& action);
  Task race(const Frame& frame, const Action& action);
  Task apply_rule(Frame& frame, const Check& check);
  Task compare(Word left, Word right, runtime::Compared what);

  State inspect(Frame& frame, const Action& action);
  Word build(TermId term, const Frame& frame, Built& built);
  void open(Frame& frame, Position position, Word term);

  // In tracer_reports.cpp.
  bool shows_conditions_of(RuleId rule) const;
  bool is_hidden_match(const Condition& condition) const;
  void start_condition(RuleId rule, std::size_t index, Word left, Word right);
  void end_condition(bool holds);
  void take_step(Word thunk, Word result, RuleId rule);

  AnalysedRules& rules_;
  RuleBook& book_;
  Terms& terms_;
  Budget& budget_;
  const Observer& observer_;
  TermGraph graph_;
  Word root_ = 0;
  std::vector<OpenCondition> conditions_;  ///< The innermost last.
  runtime::Turns turns_;
  std::uint64_t single_steps_won_ = 0;  ///< Each starts a race again.
  bool turn_is_over_ = false;
  bool has_stepped_ = false;  ///< Since the last poll. A step takes as long as the term is large.
};

}  // namespace setjit::automaton::interpreters
