#include <string>

#include <gtest/gtest.h>

#include "automaton/analysis/convergence.hpp"
#include "automaton/analysis/iterated_symbol.hpp"
#include "automaton/analysis/speculation.hpp"
#include "automaton/analysis/strictness.hpp"
#include "automaton/rewriting/partial_evaluation.hpp"
#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

using automaton::OrderSensitivity;
using automaton::Overlap;
using automaton::RuleBook;
using automaton::RuleId;

Overlap overlap_of(const std::string& two_rules) {
  return RuleBook(rule_set(two_rules)).overlap(RuleId{0}, RuleId{1});
}

TEST(Overlap, ComparesRightHandSidesUnderTheUnifier) {
  EXPECT_EQ(overlap_of("f(a, x) -> x  f(b, x) -> x"), Overlap::none);
  EXPECT_EQ(overlap_of("f(a, x) -> x  f(x, a) -> x"), Overlap::agree);
  EXPECT_EQ(overlap_of("f(x, x) -> x  f(x, y) -> y"), Overlap::agree);
  EXPECT_EQ(overlap_of("f(a, x) -> x  f(x, b) -> x"), Overlap::disagree);
}

TEST(Overlap, HasAnOccursCheck) {
  EXPECT_EQ(overlap_of("f(x, x) -> a  f(y, g(y)) -> b"), Overlap::none);
}

/// A 1 for each argument of `f` that is needed.
std::string needed_by_f(const std::string& rules) {
  RuleBook book(rule_set(rules));
  const OrderSensitivity sensitivity(book);
  const automaton::Strictness strictness(book, sensitivity);
  const runtime::Symbol f = symbol_named(book, "f");
  std::string needed;
  for (std::size_t i = 0; i < book.signature()[f].arity(); ++i)
    needed += strictness.needs(f, i) ? '1' : '0';
  return needed;
}

TEST(Strictness, FollowsPatternsAndRightHandSides) {
  EXPECT_EQ(needed_by_f("f(t, x, y) -> x  f(e, x, y) -> y"), "100");
  EXPECT_EQ(needed_by_f("f(o, y) -> y  f(s(x), y) -> f(x, y)"), "11");
  EXPECT_EQ(needed_by_f("f(o, y) -> y  f(s(x), y) -> s(f(x, y))"), "10");
}

TEST(Strictness, CountsWhatBothBranchesOfASelectorNeed) {
  const std::string choice = "i(t, x, y) -> x  i(e, x, y) -> y  k(o) -> t  k(s(x)) -> e  ";
  EXPECT_EQ(needed_by_f(choice + "f(x, y) -> i(k(x), y, f(x, k(y)))"), "11");
  EXPECT_EQ(needed_by_f(choice + "f(x, y) -> i(k(x), y, s(y))"), "10");
  // Here `g` drops a stuck `i`, whose branches are then never looked at.
  const std::string dropping = choice + "g(t) -> t  g(x) -> e  f(x, y) -> i(k(x), y, k(y))  ";
  EXPECT_EQ(needed_by_f(dropping), "10");
}

TEST(Strictness, LeavesAnArgumentThatAnotherRuleDoesWithout) {
  EXPECT_EQ(needed_by_f("f(t, x) -> t  f(x, t) -> t  f(e, e) -> e"), "00");
  EXPECT_EQ(needed_by_f("f(g(x)) -> a  g(x) -> g(g(x))"), "0");
}

TEST(Strictness, CountsWhatRulesOutAnEarlierRule) {
  EXPECT_EQ(needed_by_f("f(o) -> t  f(x) -> e"), "1");
  EXPECT_EQ(needed_by_f("f(a, b) -> t  f(x, y) -> e"), "00");
}

TEST(Strictness, DoesNotCountOnAStuckCallThatMayBeDropped) {
  EXPECT_EQ(needed_by_f("f(a, b) -> c"), "11");
  EXPECT_EQ(needed_by_f("f(a, b) -> c  g(c) -> t  g(x) -> e"), "00");
}

TEST(Strictness, KeepsToLeadingArgumentsWhereARuleWatches) {
  const std::string watcher = "  w(g(x)) -> a  g(x) -> x";
  EXPECT_EQ(needed_by_f("f(t, x, y) -> x  f(e, x, y) -> y" + watcher), "100");
  EXPECT_EQ(needed_by_f("f(o, y) -> y  f(s(x), y) -> f(x, y)" + watcher), "10");
  EXPECT_EQ(needed_by_f("f(x) -> h(x)  h(a) -> a" + watcher), "0");
}

bool matches_thunks(const std::string& rules, bool use_convergence = false) {
  const bool is_proved = use_convergence && automaton::prove_convergent(rule_set(rules));
  using runtime::EvaluationOrder;
  const RuleBook book(rule_set(rules),
                      is_proved ? EvaluationOrder::any() : EvaluationOrder::outermost());
  return OrderSensitivity(book).has_single_step_sorts();
}

TEST(OrderSensitivity, WatchesOnlyPatternsThatARuleCouldChange) {
  EXPECT_TRUE(matches_thunks("f(g(x)) -> a  g(x) -> b"));
  EXPECT_TRUE(matches_thunks("f(g(x)) -> a  g(b) -> b"));
  EXPECT_FALSE(matches_thunks("f(g(c)) -> a  g(b) -> b"));
  EXPECT_FALSE(
      matches_thunks("ap(ap(K, x), y) -> x  ap(ap(ap(S, x), y), z) -> ap(ap(x, z), ap(y, z))"));
}

constexpr const char* group_axioms =
    "m(e, x) -> x  m(i(x), x) -> e  m(m(x, y), z) -> m(x, m(y, z)) ";
constexpr const char* group_consequences =
    "m(i(x), m(x, y)) -> y  m(x, e) -> x  i(e) -> e  i(i(x)) -> x  m(x, i(x)) -> e "
    "m(x, m(i(x), y)) -> y  i(m(x, y)) -> m(i(y), i(x))";

TEST(Convergence, IsProvedOfACompletedTheory) {
  const std::string groups = std::string(group_axioms) + group_consequences;
  EXPECT_TRUE(automaton::prove_convergent(rule_set(groups)));
  EXPECT_TRUE(matches_thunks(groups));
  EXPECT_FALSE(matches_thunks(groups, true));
  EXPECT_TRUE(automaton::prove_convergent(rule_set("m(x, m(y, z)) -> m(m(x, y), z)")));
}

TEST(Convergence, IsNotProvedWhereACriticalPairStaysApart) {
  EXPECT_FALSE(automaton::prove_convergent(rule_set(group_axioms)));
  EXPECT_FALSE(automaton::prove_convergent(rule_set("f(f(x)) -> g(x)")));
  EXPECT_FALSE(automaton::prove_convergent(rule_set("f(g(x), x) -> a  f(x, y) -> b  g(x) -> x")));
  // The pair joins only by a rule that has to wait for another.
  EXPECT_FALSE(
      automaton::prove_convergent(rule_set("f(g(x)) -> b  g(x) -> x  f(c) -> a  f(x) -> b")));
}

TEST(Convergence, AllowsAProgramThatEndsAroundTheTheory) {
  const auto is_proved = [](const std::string& program) {
    return automaton::prove_convergent(
        rule_set(std::string(group_axioms) + group_consequences + "  " + program));
  };
  const std::string half = "half(o) -> o  half(s(o)) -> o  half(s(s(x))) -> s(half(x))  ";
  EXPECT_TRUE(is_proved("eq(x, x) -> t  eq(x, y) -> f"));
  EXPECT_TRUE(is_proved("p(s(x), y) -> p(y, x)  p(o, y) -> e"));
  EXPECT_TRUE(is_proved(half + "p(o, y) -> e  p(s(x), y) -> m(y, p(half(x), m(y, y)))"));
  EXPECT_TRUE(
      is_proved("even(s(x)) -> odd(x)  odd(s(x)) -> even(x)  p(x) -> q(x)  q(s(x)) -> p(x)"));
  EXPECT_FALSE(is_proved(half + "p(x) -> p(half(x))"));
  EXPECT_FALSE(is_proved("twice(x) -> s(s(x))  p(s(x)) -> p(twice(x))"));
  EXPECT_FALSE(is_proved("p(c(x, y)) -> p(c(y, x))"));
  EXPECT_FALSE(is_proved("p(c(x, y)) -> p(c(y, y))"));
  EXPECT_FALSE(is_proved("from(x) -> c(x, from(s(x)))"));
}

TEST(Convergence, IsNotProvedOfALoop) {
  for (const char* rules : {"a -> b  b -> a", "f(x, y) -> f(y, x)", "f(x) -> g(f(x))",
                            "f(s(x), y) -> f(x, s(y))  f(x, s(y)) -> f(s(x), y)",
                            "f(a, b, x) -> f(x, x, x)  g(x, y) -> x  g(x, y) -> y"}) {
    EXPECT_FALSE(automaton::prove_convergent(rule_set(rules))) << rules;
  }
}

std::string recursion_of_last(const std::string& rules) {
  RuleBook book(rule_set(rules));
  const auto found =
      find_recursion(book, {{symbol_named(book, "s")}}, RuleId{book.rules().size() - 1});
  if (!found) return "none";
  return (found->only_counts ? "counts " : "climbs ") + std::to_string(found->peeled.size());
}

TEST(Runs, AreTakenWholeWhereTheSameRuleFiresThroughout) {
  EXPECT_EQ(recursion_of_last("f(s(x), s(y)) -> f(x, y)"), "counts 2");
  EXPECT_EQ(recursion_of_last("f(s(x), y) -> f(x, s(y))"), "counts 1");
  EXPECT_EQ(recursion_of_last("f(x, o) -> x  f(s(x), y) -> s(f(x, y))"), "counts 1");
  EXPECT_EQ(recursion_of_last("f(s(x), y) -> g(y, f(x, y))"), "climbs 1");
  EXPECT_EQ(recursion_of_last("f(s(o), y) -> o  f(s(x), y) -> f(x, y)"), "none");
  EXPECT_EQ(recursion_of_last("f(x, s(o)) -> o  f(s(x), y) -> f(x, s(y))"), "none");
  EXPECT_EQ(recursion_of_last("f(s(x), y) -> f(y, x)"), "none");
}

std::string iterated_in(const std::string& rules) {
  const RuleBook book(rule_set(rules));
  const automaton::IteratedSymbols chosen = choose_iterated(book, false);
  std::string names;
  for (const automaton::Symbol symbol : chosen.all()) names += book.signature()[symbol].name;
  return names;
}

TEST(Runs, AreOfEachSymbolThatTheRulesCountWith) {
  EXPECT_EQ(iterated_in("f(s(x)) -> f(x)  a -> t(t(t(t(e))))  b -> t(e)"), "s");
  EXPECT_EQ(iterated_in("f(s(x)) -> f(x)  g(t(x), y) -> g(x, t(y))  h(c(x, y)) -> t(h(y))"), "ts");
  EXPECT_EQ(iterated_in("f(i(x)) -> o(f(x))  f(o(x)) -> i(x)  g(s(x)) -> g(x)"), "is");
  EXPECT_EQ(iterated_in("a -> t(e)"), "t");
}

bool is_cheap(const std::string& rules) {
  RuleBook book(rule_set(rules));
  const OrderSensitivity sensitivity(book);
  return automaton::Speculation(book, sensitivity, {}).is_cheap(symbol_named(book, "f"));
}

TEST(Speculation, GuessesOnlyBoundedWork) {
  EXPECT_TRUE(is_cheap("f(x) -> g(g(x))  g(t) -> e  g(e) -> t"));
  EXPECT_TRUE(is_cheap("f(c(x, y), z) -> f(y, x)  f(n, z) -> z"));
  EXPECT_FALSE(is_cheap("f(c(x, y), z) -> c(x, f(y, z))  f(n, z) -> z"));
  EXPECT_FALSE(is_cheap("f(c(x, y)) -> c(f(x), f(y))"));
  EXPECT_FALSE(is_cheap("f(x) -> g(x)  g(x) -> f(x)"));
}

TEST(PartialEvaluator, TakesTheStepsThatARightHandSideDecides) {
  RuleBook book(rule_set(
      "f(x) -> g(c(x, k))  want(x) -> d(h(x), a)  g(c(x, y)) -> d(h(x), y)  k -> a  h(a) -> a"));
  const OrderSensitivity sensitivity(book);
  automaton::RewriteAutomaton automaton(book, sensitivity);
  automaton::PartialEvaluator evaluator(book, sensitivity, automaton);
  EXPECT_EQ(evaluator.evaluate(book[RuleId{0}].rhs, true), book[RuleId{1}].rhs);
  EXPECT_EQ(evaluator.take_steps().size(), 2U);
}

}  // namespace
}  // namespace setjit::test
