// What the tests of matching, strategies and traces have in common.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <setjit/setjit.hpp>

#include "engine/random_rules.hpp"
#include "library/access.hpp"
#include "support/environment.hpp"
#include "support/naive_matcher.hpp"

namespace setjit::test {

inline constexpr std::array<MatchOptions, 4> all_match_options{
    {{Dependency::direct, false},
     {Dependency::direct, true},
     {Dependency::outermost_preserving, false},
     {Dependency::outermost_preserving, true}}};

/// The paper's Section 3.
inline constexpr const char* plus_rules = R"(REC-SPEC plus
SORTS N CONS 0 : -> N  s : N -> N OPNS plus : N N -> N VARS x y z : N
RULES plus(plus(x, s(y)), s(z)) -> x
END-SPEC)";

/// Its Section 5.
inline constexpr const char* if_rules = R"(REC-SPEC conditional
SORTS B CONS true : -> B  false : -> B OPNS ite : B B B -> B  not : B -> B VARS x y : B
RULES
  ite(true, x, y) -> x
  ite(false, x, y) -> y
  not(true) -> false
  not(false) -> true
  not(not(x)) -> x
END-SPEC)";

inline const RuleSet& rules_in(const Engine& engine) {
  return detail::Access::specification(engine).rules;
}

inline std::vector<Match> matches_by_definition(const Engine& engine, const Term& term) {
  TermPool pool;
  const TermId subject = detail::Access::to_pool(term, pool);
  std::vector<Match> matches;
  for (const auto& [position, rule] : naive_matches(rules_in(engine), pool, subject)) {
    matches.push_back({position, rule});
  }
  return matches;
}

/// Tries seeded rule sets of every temper: `rounds` of each, or as many as SETJIT_CASES says.
inline void for_random_samples(std::uint64_t rounds,
                               const std::function<void(const Sample&, const Trs&)>& check) {
  static constexpr std::array<Temper, 6> tempers{
      {{.overlaps = 60, .repeats = 30, .conditions = 30, .gaps = 8},
       {.overlaps = 20,
        .repeats = 15,
        .conditions = 15,
        .gaps = 3,
        .endless = 20,
        .counting = true},
       {.overlaps = 30, .repeats = 15, .conditions = 50, .gaps = 5, .binding = true},
       {.overlaps = 85, .defined_in_patterns = 45, .repeats = 20, .conditions = 20, .gaps = 20},
       {.overlaps = 90, .defined_in_patterns = 60, .gaps = 20},
       {.overlaps = 60, .defined_in_patterns = 30, .conditions = 30, .gaps = 10, .binding = true}}};
  const char* const cases = std::getenv("SETJIT_CASES");
  const bool is_quick = cases == nullptr && !test_all();
  if (!is_quick) {
    rounds = cases != nullptr ? std::stoull(cases) : 20 * rounds;
  } else if (slowed) {
    rounds = 1;
  }
  for (std::uint64_t seed = 0; seed < rounds * tempers.size(); ++seed) {
    Dice dice(seed);
    Sample sample = random_sample(dice, tempers[seed % tempers.size()]);
    if (is_quick) sample.terms.resize(slowed ? 6 : 12);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + sample.text());
    check(sample,
          Trs::from_text(sample.text(), {.format = sample.ari ? Format::ari : Format::rec}));
    if (testing::Test::HasFailure()) return;
  }
}

}  // namespace setjit::test
