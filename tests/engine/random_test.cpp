// Native code against the naive oracles, on random rule sets and at many settings.
//
// SETJIT_CASES is the number of rule sets for each test, and SETJIT_SEED the seed of the first.

#include <cstdint>
#include <cstdlib>
#include <functional>
#include <string>

#include <gtest/gtest.h>

#include "engine/random_rules.hpp"
#include "engine/trial.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

std::uint64_t number_from_environment(const char* variable, std::uint64_t otherwise) {
  const char* value = std::getenv(variable);
  return value != nullptr ? std::stoull(value) : otherwise;
}

std::string reduced_report(const Sample& sample, const std::vector<Setting>& settings,
                           const Verdict& verdict) {
  const Setting& culprit = settings[verdict.setting];
  std::vector<Setting> fewer{{jit::Tuning::for_level(0), culprit.strategy}};
  if (fewer[0].text() != culprit.text()) fewer.push_back(culprit);

  Verdict last = verdict;
  const Sample small = shrink(sample, [&](const Sample& candidate) {
    const Verdict now = run_trial(candidate, fewer, slowed ? 2 : 0.4);
    if (now.fault == verdict.fault) last = now;
    return now.fault == verdict.fault;
  });
  return last.fault + "\nat " + culprit.text() + last.detail + '\n' + small.text();
}

void check_samples(const std::function<Sample(Dice&)>& make) {
  const std::uint64_t first = number_from_environment("SETJIT_SEED", 1);
  const std::uint64_t quick = slowed ? 1 : 3;
  const std::uint64_t cases = number_from_environment("SETJIT_CASES", test_all() ? 300 : quick);
  std::size_t judged = 0;
  for (std::uint64_t seed = first; seed < first + cases; ++seed) {
    Dice dice(seed);
    const Sample sample = make(dice);
    // Each switch is tried by itself on a sixth of the samples, and so on the first of any run.
    const bool is_thorough = !slowed && (seed == first || seed % 6 == 0);
    const std::vector<Setting> settings = settings_to_try(dice, is_thorough);
    const Verdict verdict = run_trial(sample, settings, slowed ? 30 : 10);
    ASSERT_TRUE(verdict.fault.empty())
        << "SETJIT_SEED=" << seed << ": " << reduced_report(sample, settings, verdict);
    judged += verdict.judged;
  }
  testing::Test::RecordProperty("terms_judged", static_cast<int>(judged));
  EXPECT_GE(judged, 6 * cases) << "the oracles gave up on nearly every term";
}

void check_samples(const Temper& temper) {
  check_samples([&](Dice& dice) { return random_sample(dice, temper); });
}

TEST(RandomRules, Orthogonal) { check_samples({.gaps = 5}); }

TEST(RandomRules, OrderedNonLinearAndConditional) {
  check_samples({.overlaps = 60, .repeats = 30, .conditions = 30, .gaps = 8});
}

TEST(RandomRules, Counting) {
  check_samples({.overlaps = 20, .repeats = 15, .conditions = 15, .gaps = 3, .counting = true});
}

TEST(RandomRules, CountingWithTwoSymbols) {
  check_samples({.overlaps = 20,
                 .repeats = 15,
                 .conditions = 15,
                 .gaps = 3,
                 .counting = true,
                 .alternating = true});
}

TEST(RandomRules, Lazy) {
  check_samples({.overlaps = 20, .repeats = 10, .conditions = 15, .gaps = 3, .endless = 25});
}

TEST(RandomRules, LazyCounting) {
  check_samples({.overlaps = 10, .conditions = 10, .endless = 15, .counting = true});
}

TEST(RandomRules, ConditionsThatBind) {
  check_samples(
      {.overlaps = 30, .repeats = 15, .conditions = 50, .gaps = 5, .endless = 5, .binding = true});
}

TEST(RandomRules, DefinedSymbolsInPatterns) {
  check_samples(
      {.overlaps = 85, .defined_in_patterns = 45, .repeats = 20, .conditions = 20, .gaps = 20});
}

TEST(RandomRules, DefinedSymbolsInCountingPatterns) {
  check_samples({.overlaps = 60,
                 .defined_in_patterns = 30,
                 .repeats = 10,
                 .conditions = 10,
                 .gaps = 10,
                 .endless = 5,
                 .counting = true});
}

TEST(RandomRules, OuterRedexFirst) {
  check_samples({.overlaps = 90, .defined_in_patterns = 60, .gaps = 20, .copies = false});
}

TEST(RandomRules, EqualAsTheyStand) { check_samples(repeating_sample); }

TEST(RandomRules, OnConstants) { check_samples(finite_sample); }

TEST(RandomRules, Confluent) { check_samples(confluent_sample); }

TEST(RandomRules, ConfluentInsideAProgram) { check_samples(driven_sample); }

TEST(RandomRules, NearlyConfluent) { check_samples(mutated_sample); }

}  // namespace
}  // namespace setjit::test
