// `LinearProcess`: what it reads, what it refuses, and how a search ends.

#include <stdexcept>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include <setjit/setjit.hpp>

#include "explore/samples.hpp"

namespace setjit::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;
using testing::UnorderedElementsAre;
using Ending = SearchResult::Ending;

/// The transitions from the initial state, each as its label and then the target's values.
std::vector<std::string> first_steps(const std::string& text) {
  LinearProcess process = LinearProcess::from_text(text);
  std::vector<std::string> steps;
  for (const auto& [label, target] : process.successors(process.initial_state())) {
    steps.push_back(label);
    for (const Term& value : target) steps.back() += ' ' + value.to_string();
  }
  return steps;
}

std::string error_of(const std::string& text, std::size_t jobs = 1) {
  try {
    LinearProcess::from_text(text).search({.jobs = jobs});
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Process, ReadsWhatPeopleWrite) {
  EXPECT_THAT(first_steps("act a, b: Nat; c;"
                          "proc P(n: Nat) = sum k: Nat . (k < 2) -> (a(k) . P(k) + b(k) . P())"
                          "  + (n == 0) -> c . P(9) <> (n == 5) -> (c|a(n)) . P(n = 8) <> delta"
                          "  + true -> tau . P(7) + delta;"
                          "init P(n = 5);"),
              UnorderedElementsAre("a(0) 0", "a(1) 1", "b(0) 5", "b(1) 5", "a(5)|c 8", "tau 7"));
  EXPECT_THAT(first_steps("act a; proc P = a . P; init P;"), ElementsAre("a"));
}

TEST(Process, ASumVariableHidesAParameterOnlyInsideTheSum) {
  EXPECT_THAT(first_steps("act a: Bool; proc P(b: Bool) = b -> sum b: Bool . a(b) . P(b = b)"
                          "  + a(!b) . P(); init P(true);"),
              UnorderedElementsAre("a(false) false", "a(true) true", "a(false) true"));
}

TEST(Process, AssignmentsAllSeeTheOldState) {
  EXPECT_THAT(first_steps("proc P(x, y: Int) = tau . P(y = x, x = y); init P(-1, 2);"),
              ElementsAre("tau 2 -1"));
}

TEST(Process, ATransitionThatSeveralSummandsGiveCountsOnce) {
  const std::string text =
      "act a: Nat; a: Int; b; proc P = a(1)|b|a(2) . P + b|a(2)|tau|a(3 - 2) . P"
      "  + sum n: Nat . b|a(1)|a(2) . P; init P;";
  EXPECT_THAT(first_steps(text), ElementsAre("a(1)|a(2)|b"));
  EXPECT_EQ(LinearProcess::from_text(text).search({}).statistics.transitions, 1U);
}

TEST(Process, AGlobalVariableHasOneValue) {
  EXPECT_THAT(first_steps("sort D = struct d(Pos) | e; glob x, y: D; act a: Bool;"
                          "proc P(z: D) = a(x == y && y == z) . P(); init P(x);"),
              ElementsAre(StartsWith("a(true)")));
}

TEST(Process, KeepsNumbersOfAnySizeApart) {
  const SearchResult result =
      LinearProcess::from_text(
          "proc P(n: Int) = (abs(n) < exp(2, 70)) -> tau . P(-2 * n)"
          "  + (n == exp(2, 40)) -> tau . P(1) + (n == 1180591620717411303424) -> tau . P(1);"
          "init P(1);")
          .search({});
  EXPECT_EQ(result.statistics.states, 71U);
  EXPECT_EQ(result.statistics.transitions, 72U);
}

TEST(Process, MistakesHaveTheirPlace) {
  const auto with = [](const std::string& summand, const std::string& initial = "P(0)") {
    return error_of("act ask: Nat;\nproc P(n: Nat) =\n" + summand + ";\ninit " + initial + ';');
  };
  EXPECT_THAT(with("aks(n) . P()"), HasSubstr(":3:1: error: unknown action 'aks'"));
  EXPECT_THAT(with("ask . P()"), HasSubstr(":3:1: error: 'ask' takes 1 argument, not 0"));
  EXPECT_THAT(with("ask(true) . P()"), AllOf(HasSubstr(":3:5: error:"), HasSubstr("Nat")));
  EXPECT_THAT(with("n -> tau . P()"), AllOf(HasSubstr(":3:1: error:"), HasSubstr("Bool")));
  EXPECT_THAT(with("tau . P(m = 1)"), HasSubstr(":3:9: error: the process has no parameter 'm'"));
  EXPECT_THAT(with("tau . P(n = 1, n = 2)"), HasSubstr(":3:16: error: 'n' is assigned twice"));
  EXPECT_THAT(with("tau . P(1, 2)"), HasSubstr(":3:7: error: 'P' takes 1 argument, not 2"));
  EXPECT_THAT(with("tau . P()", "P()"), HasSubstr(":4:6: error: every parameter needs a value"));
  EXPECT_THAT(with("tau . P()", "P(n)"), HasSubstr(":4:8: error:"));
  EXPECT_THAT(with("ask(1) @ 2 . P()"), HasSubstr(":3:8: error: time ('@') is not supported"));
  EXPECT_THAT(with("tau . dist b: Bool[1/2] . P()"), HasSubstr(":3:7: error: probabilistic"));
  EXPECT_THAT(with(std::string(5000, '(')), HasSubstr("levels of nesting in a process"));
  EXPECT_THAT(error_of("sort D;"), HasSubstr("there is no process to explore"));
}

TEST(Process, OneThatIsNotLinearIsRefusedWithTheCommandToRun) {
  for (const char* text : {"act a; proc P = a . a . P; init P;", "act a; proc P = a; init P;",
                           "act a; proc P = a . P; init P || P;", "act a; init a;",
                           "act a; proc P = a . P; Q = P; init P;", "proc P = P; init P;"}) {
    EXPECT_THAT(error_of(text),
                AllOf(StartsWith("<text>:1:"), HasSubstr("\n  mcrl22lps model model.lps")))
        << text;
  }
}

TEST(Process, AStuckConditionNamesTheSummandTheStateAndTheTerm) {
  const std::string text =
      "map f: Nat -> Bool; eqn f(0) = true;\n"
      "proc P(n: Nat) = tau . P(n)\n  + f(n) -> tau . P(n + 1);\ninit P(0);";
  for (const std::size_t jobs : {1, 2}) {
    EXPECT_THAT(error_of(text, jobs),
                StartsWith("<text>:3:5: error: the condition is neither true nor false, but "
                           "rewrites to f(1); the state is n = 1\n"));
  }
  EXPECT_THAT(error_of("map f: Nat -> Bool; eqn f(0) = true; act a: Nat;"
                       "proc P = sum n: Nat . (n < 2 && f(n)) -> a(n) . P; init P;"),
              HasSubstr("rewrites to f(1)"));
}

TEST(Process, AStuckValueIsNotTakenToDifferFromAConstant) {
  EXPECT_THAT(error_of("proc P(n: Nat) = (n == 1) -> tau . P(); init P(Int2Nat(-1));"),
              HasSubstr("rewrites to Int2Nat(-1) == 1"));
}

TEST(Process, AConditionThatOneConjunctMakesFalseIsNoError) {
  EXPECT_THAT(first_steps("proc P(l: List(Bool), n: Nat) = (head(l) && n == 1) -> tau . P()"
                          "  + (head(l) && n > 1) -> tau . P(); init P([], 0);"),
              ElementsAre());
}

TEST(Process, ASumThatDoesNotEndIsAnError) {
  EXPECT_THAT(
      error_of("act a: Nat;\nproc P(k: Nat) = sum n: Nat . (n > k) -> a(n) . P(); init P(4);"),
      AllOf(StartsWith("<text>:2:18: error: the sum does not end"), HasSubstr("k < n"),
            HasSubstr("the state is k = 4")));
}

TEST(Process, AHostCanAskAboutAnyState) {
  LinearProcess process = LinearProcess::from_text(counter_process);
  EXPECT_THAT(process.parameters(), ElementsAre("n", "tag"));
  Engine& engine = process.engine();
  const auto transitions = process.successors({engine.parse("1 + 1"), engine.parse("false")});
  ASSERT_EQ(transitions.size(), 2U);
  EXPECT_EQ(transitions[0].label, "up(2)");
  EXPECT_THAT(transitions[1].target, ElementsAre(engine.number(0), engine.parse("false")));

  EXPECT_THROW(process.successors({engine.number(1)}), Error);
  EXPECT_THROW(process.successors({engine.number(1), engine.number(1)}), Error);
  EXPECT_THROW(process.successors({engine.number(1), Term()}), Error);
}

TEST(Search, FindsAShortestTraceToAnAction) {
  LinearProcess process = LinearProcess::from_text(counter_process);
  const SearchResult result = process.search({.find_actions = {"reset"}});
  EXPECT_EQ(result.ending, Ending::found_action);
  ASSERT_EQ(result.trace.size(), 3U);
  EXPECT_EQ(result.trace[1].label, "up(1)");
  EXPECT_EQ(result.trace[2].target, process.initial_state());
  EXPECT_EQ(process.search({.find_actions = {"tau"}}).ending, Ending::complete);
  EXPECT_THROW(process.search({.find_actions = {"rest"}}), Error);
}

TEST(Search, StopsOnlyWhereThereAreMoreStatesThanWanted) {
  LinearProcess process = LinearProcess::from_text(counter_process);
  EXPECT_EQ(process.search({.max_states = 4}).ending, Ending::complete);
  const SearchResult part = process.search({.max_states = 3});
  EXPECT_EQ(part.ending, Ending::max_states);
  EXPECT_EQ(part.statistics.states, 3U);
  EXPECT_EQ(part.statistics.deadlocks, 0U);
}

TEST(Search, ADeadlockIsFoundBeforeALaterStateThatNeverEnds) {
  LinearProcess process = LinearProcess::from_text(
      "map loop: Nat -> Bool; var n: Nat; eqn loop(n) = loop(n);"
      "proc P(n: Nat) = sum k: Pos . (n == 0 && k < 9) -> tau . P(k)"
      "  + (n > 1 && loop(n)) -> tau . P(); init P(0);");
  for (const std::size_t jobs : {1, 3})
    EXPECT_EQ(process.search({.jobs = jobs, .find_deadlock = true}).ending, Ending::found_deadlock);
}

TEST(Search, EachLimitHoldsForTheWholeAndLeavesTheCounts) {
  LinearProcess process = LinearProcess::from_text(endless_process);
  const auto reason_under = [&](const Limits& limits) {
    process.engine().set_limits(limits);
    const SearchResult result = process.search({.jobs = 2});
    EXPECT_EQ(result.ending, Ending::stopped);
    EXPECT_LE(result.statistics.bytes, limits.max_memory.value_or(SIZE_MAX));
    EXPECT_TRUE(limits.timeout || result.statistics.states > 10);
    return result.stopped.value().reason();
  };
  EXPECT_EQ(reason_under({.max_memory = std::size_t{4} << 20U}), StopReason::memory);
  EXPECT_EQ(reason_under({.timeout = std::chrono::milliseconds(30)}), StopReason::timeout);

  process = LinearProcess::from_text(
      "map f: Nat -> Nat; var n: Nat; eqn n >= 0 -> f(n) = n + 1;"
      "proc P(n: Nat) = tau . P(f(n)); init P(0);");
  EXPECT_EQ(reason_under({.max_steps = 1000}), StopReason::steps);
}

TEST(Search, TheHostCanCancelItOrThrowFromIt) {
  LinearProcess process = LinearProcess::from_text(endless_process);
  EXPECT_THROW(process.search({.jobs = 2,
                               .on_transition =
                                   [](std::uint64_t source, std::string_view, std::uint64_t) {
                                     if (source == 500) throw std::range_error("enough");
                                   }}),
               std::range_error);

  const std::stop_source stop;
  process.engine().set_limits({.stop = stop.get_token()});
  const SearchResult result =
      process.search({.jobs = 2, .on_state = [&](std::uint64_t number, const auto&) {
                        if (number == 500) stop.request_stop();
                      }});
  EXPECT_EQ(result.stopped.value().reason(), StopReason::cancelled);
  EXPECT_GT(result.statistics.states, 500U);
}

}  // namespace
}  // namespace setjit::test
