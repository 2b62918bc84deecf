// Random linear processes against the naive explorer, with each optimisation on and off.

#include "explore/random_process.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "explore/explorer.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

std::string state_text(const LinearProcess::State& state) {
  std::string text;
  for (const Term& value : state) text += (text.empty() ? "" : ", ") + value.to_string();
  return text;
}

/// One bit of `switches` for each optimisation, the last for all those of the rules. Without the
/// first, the filter's automaton also splits as far as it can. A third of the settings use LLVM
/// alone.
LinearProcess load_with(const std::string& text, unsigned switches) {
  return explore::Explorer::from_text(
      text,
      {.process = {.engine = {.optimisation = (switches & 16U) != 0 ? 2 : 0,
                              .compiler = switches % 3 == 0 ? Compiler::llvm : default_compiler()}},
       .tuning = {.unrolling = (switches & 1U) != 0,
                  .filtering = (switches & 2U) != 0,
                  .caching = (switches & 4U) != 0,
                  .deferring = (switches & 8U) != 0,
                  .automaton_bytes = (switches & 1U) != 0 ? SIZE_MAX : 0}});
}

void expect_same_space(LinearProcess& process, const NaiveStateSpace& expected, std::size_t jobs) {
  std::vector<std::string> states;
  std::vector<NaiveStateSpace::Transition> transitions;
  const SearchResult result = process.search(
      {.jobs = jobs,
       .on_state = [&](std::uint64_t, const auto& state) { states.push_back(state_text(state)); },
       .on_transition =
           [&](std::uint64_t source, std::string_view label, std::uint64_t target) {
             transitions.emplace_back(states.at(source), label, states.at(target));
           }});
  ASSERT_EQ(result.ending, SearchResult::Ending::complete);
  EXPECT_EQ(states.front(), expected.initial);
  std::ranges::sort(transitions);
  EXPECT_THAT(transitions, testing::ElementsAreArray(expected.transitions));
  EXPECT_EQ(result.statistics.states, expected.distances.size());
  EXPECT_EQ(result.statistics.transitions, expected.transitions.size());
  EXPECT_EQ(result.statistics.deadlocks, expected.deadlocks.size());
  EXPECT_EQ(result.statistics.level, expected.distances.at(states.back()));
}

void expect_shortest_trace(LinearProcess& process, const NaiveStateSpace& expected) {
  const SearchResult result = process.search({.find_deadlock = true});
  ASSERT_EQ(result.ending == SearchResult::Ending::found_deadlock, !expected.deadlocks.empty());
  std::string reached = expected.initial;
  for (const auto& [label, target] : result.trace) {
    EXPECT_TRUE(expected.transitions.contains({reached, label, state_text(target)})) << label;
    reached = state_text(target);
  }
  EXPECT_EQ(expected.deadlocks.contains(reached), !expected.deadlocks.empty());
  for (const std::string& deadlock : expected.deadlocks)
    EXPECT_LE(result.trace.size(), expected.distances.at(deadlock));
}

// The filter's code would take the stuck term for a value that differs from 0, 1 and 2.
TEST(SummandFilter, LeavesAStuckValueToTheConditionsOnceItIsCompiled) {
  LinearProcess process = load_with(
      "map odd: Nat; act a; proc P(s: Nat) = (s == 0) -> a . P(1) + (s == 0) -> a . P(7) + "
      "(s == 1) -> a . P(2) + (s == 2) -> a . P(odd); init P(0);",
      /*switches=*/23);
  EXPECT_THAT([&] { process.search({}); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("neither true nor false")));
}

TEST(RandomProcesses, HaveTheStateSpaceOfTheNaiveExplorer) {
  constexpr unsigned all_on = 31;
  const unsigned seeds = test_all() ? 1500 : slowed ? 3 : 32;
  std::size_t transitions = 0;
  for (unsigned seed = 0; seed < seeds && !HasFailure(); ++seed) {
    const RandomProcess sample = random_process(seed);
    transitions += sample.space.transitions.size();
    for (const unsigned switches : {all_on, seed % all_on}) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", switches " + std::to_string(switches) +
                   sample.text);
      LinearProcess process = load_with(sample.text, switches);
      expect_same_space(process, sample.space, 1 + (seed + switches) % 3);
      expect_shortest_trace(process, sample.space);
    }
  }
  EXPECT_GT(transitions, 10 * seeds) << "the processes are too dull to show anything";
}

}  // namespace
}  // namespace setjit::test
