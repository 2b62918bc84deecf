#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "automaton/rewriting/rewrite_automaton.hpp"
#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

using automaton::Action;

/// The actions of `f`'s automaton while it reads the given symbols. `*` before one makes it a
/// thunk.
std::string actions(const std::string& rules, const std::vector<std::string>& symbols) {
  automaton::RuleBook book(rule_set(rules));
  const automaton::OrderSensitivity sensitivity(book);
  automaton::RewriteAutomaton automaton(book, sensitivity);
  const Action* action = &automaton.action(automaton.initial(symbol_named(book, "f")));
  std::string log;
  for (const std::string& name : symbols) {
    if (action->kind != Action::Kind::inspect) return log + "no inspection";
    log += book.positions().name(action->position) + ' ';
    const bool is_thunk = name.starts_with('*');
    action = &automaton.action(
        action->after({symbol_named(book, name.substr(is_thunk ? 1 : 0)), is_thunk}).outer());
  }
  switch (action->kind) {
    case Action::Kind::fire:
      return log + "fire " + std::to_string(action->rule.index() + 1);
    case Action::Kind::rewrite_inside:
      return log + "rewrite " + book.positions().name(action->position) + " up to " +
             std::to_string(action->visible_depth);
    case Action::Kind::compare_standing:
      return log + "compare";
    case Action::Kind::stuck:
      return log + "stuck";
    default:
      return log + "other";
  }
}

TEST(SetAutomaton, ReadsFirstWhatAllGoalsNeed) {
  const std::string rules = "f(a, b) -> a  f(x, c) -> b";
  EXPECT_EQ(actions(rules, {"c"}), "2 fire 2");
  EXPECT_EQ(actions(rules, {"b", "a"}), "2 1 fire 1");
  EXPECT_EQ(actions(rules, {"a"}), "2 stuck");
}

TEST(SetAutomaton, ReadsOnBeforeItRewritesInside) {
  const std::string rules = "f(t, x) -> t  f(x, t) -> t  k -> k";
  EXPECT_EQ(actions(rules, {"*k", "t"}), "1 2 fire 2");
  EXPECT_EQ(actions(rules, {"*k", "*k"}), "1 2 rewrite 1 up to -1");
}

TEST(SetAutomaton, HoldsAnAnnouncementWhileAnEarlierRuleIsAlive) {
  const std::string rules = "f(a, b) -> a  f(x, y) -> c  k -> k";
  EXPECT_EQ(actions(rules, {"*k", "b"}), "1 2 rewrite 1 up to -1");
  EXPECT_EQ(actions(rules, {"*k", "c"}), "1 2 fire 2");
  EXPECT_EQ(actions("f(x, x) -> a  f(x, y) -> b", {}), "compare");
}

TEST(SetAutomaton, LooksIntoThunksAndSeesStepsInThem) {
  const std::string rules = "f(g(h(x))) -> a  g(x) -> a  k -> k";
  EXPECT_EQ(actions(rules, {"*g", "h"}), "1 1.1 fire 1");
  EXPECT_EQ(actions(rules, {"*g", "a"}), "1 1.1 rewrite 1 up to 1");
  EXPECT_EQ(actions(rules, {"*k"}), "1 rewrite 1 up to 1");
}

TEST(ObligationSet, JoinsRangesThatTouch) {
  automaton::ObligationSet set;
  set.add(5, 7);
  set.add(0, 2);
  EXPECT_EQ(set.next_missing(0), 2U);
  EXPECT_EQ(set.next_missing(4), 4U);
  set.add(2, 5);
  EXPECT_EQ(set.ranges().size(), 1U);
  EXPECT_EQ(set.next_missing(0), 7U);
}

}  // namespace
}  // namespace setjit::test
