// The parts of the tracer that tell its observer of steps and conditions.

#include <optional>
#include <utility>

#include "automaton/interpreters/tracer.hpp"

namespace setjit::automaton::interpreters {

bool Tracer::shows_conditions_of(RuleId rule) const {
  return observer_.on_condition && !book_[rule].built_in;
}

/// The book turns `t matches p` into the test of a hidden symbol whose first argument is `t`
/// against a hidden constant.
bool Tracer::is_hidden_match(const Condition& condition) const {
  const Symbol wanted = book_.pool().symbol(condition.right);
  return wanted && terms_.signature().hides(wanted) && book_.signature()[wanted].arity() == 0;
}

void Tracer::start_condition(RuleId rule, std::size_t index, Word left, Word right) {
  const bool binds = is_hidden_match(book_[rule].conditions[index]);
  const OpenCondition& open = conditions_.emplace_back(
      OpenCondition{{ConditionTest::Stage::started, rule, index, conditions_.size() + 1},
                    {binds ? Terms::argument(left, 0) : left}});
  ConditionTest test = open.test;
  test.left = graph_.intern(open.sides.front());
  if (!binds) test.right = graph_.intern(right);
  has_stepped_ = true;
  observer_.on_condition(test);
}

void Tracer::end_condition(bool holds) {
  ConditionTest test = conditions_.back().test;
  conditions_.pop_back();
  test.stage = holds ? ConditionTest::Stage::held : ConditionTest::Stage::failed;
  observer_.on_condition(test);
}

void Tracer::take_step(Word thunk, Word result, RuleId rule) {
  budget_.count_step(rule);
  Step step{.rule = rule, .symbol = terms_.symbol(thunk)};
  Word whole = root_;
  std::optional<Path> position = graph_.find(root_, thunk);
  if (!position && !conditions_.empty()) {
    step.depth = conditions_.size();
    for (const Word side : conditions_.back().sides) {
      whole = side;
      position = graph_.find(side, thunk);
      if (position) break;
    }
  }
  TermGraph::overwrite(thunk, result);
  has_stepped_ = true;
  if (!position) return;
  step.position = std::move(*position);
  step.term = graph_.intern(whole);
  observer_.on_step(step);
}

}  // namespace setjit::automaton::interpreters
