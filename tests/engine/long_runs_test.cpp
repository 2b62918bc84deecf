// Unary arithmetic against the machine's own, on numbers around the longest run that a word counts.
// The random rule sets stay far below it, and never run long enough to be recompiled.

#include <algorithm>
#include <cstddef>
#include <string>

#include <gtest/gtest.h>

#include "engine/dice.hpp"
#include "engine/trial.hpp"
#include "library/access.hpp"
#include "runtime/term/word.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

constexpr const char* unary_rules = R"(
  SORTS Nat Bool
  CONS z : -> Nat  s : Nat -> Nat  true : -> Bool  false : -> Bool
  OPNS o : Nat -> Nat  i : Nat -> Nat  half : Nat -> Nat  lt : Nat Nat -> Bool
       add : Nat Nat -> Nat  pour : Nat Nat -> Nat  sub : Nat Nat -> Nat  min : Nat Nat -> Nat
       max : Nat Nat -> Nat  same : Nat Nat -> Nat
  VARS M N : Nat
  RULES
    o(z) -> z                 o(s(N)) -> s(s(o(N)))       i(N) -> s(o(N))
    half(z) -> z              half(s(z)) -> z             half(s(s(N))) -> s(half(N))
    lt(M, z) -> false         lt(z, s(N)) -> true         lt(s(M), s(N)) -> lt(M, N)
    add(z, N) -> N            add(s(M), N) -> s(add(M, N))
    pour(M, z) -> M           pour(M, s(N)) -> pour(s(M), N)
    sub(M, z) -> M            sub(z, s(N)) -> z           sub(s(M), s(N)) -> sub(M, N)
    min(s(M), s(N)) -> s(min(M, N))                       min(M, N) -> z
    max(M, N) -> N if lt(M, N) = true                     max(M, N) -> M
    same(N, N) -> s(N)        same(M, N) -> z)";

struct Valued {
  std::string term;
  std::size_t value;
};

std::string in_binary(std::size_t value) {
  return value == 0 ? "z" : (value % 2 == 0 ? "o(" : "i(") + in_binary(value / 2) + ')';
}

Valued random_arithmetic(Dice& dice, int depth) {
  if (depth == 0) {
    const std::size_t halves = dice.below(4);
    const std::size_t value = halves * (runtime::largest_exponent / 2) + dice.below(5);
    return {in_binary(value), value};
  }
  const Valued left = random_arithmetic(dice, depth - 1);
  const Valued right = random_arithmetic(dice, static_cast<int>(dice.below(depth)));
  const std::string both = '(' + left.term + ", " + right.term + ')';
  const std::size_t m = left.value;
  const std::size_t n = right.value;
  return dice.pick<Valued>({{"s(" + left.term + ')', m + 1},
                            {"half(" + left.term + ')', m / 2},
                            {"add" + both, m + n},
                            {"pour" + both, m + n},
                            {"sub" + both, m - std::min(m, n)},
                            {"min" + both, std::min(m, n)},
                            {"max" + both, std::max(m, n)},
                            {"same" + both, m == n ? m + 1 : 0},
                            {"same(" + left.term + ", " + in_binary(m) + ')', m + 1}});
}

void check_arithmetic(const Trs& trs) {
  const int terms = test_all() ? 200 : slowed ? 1 : 4;
  Dice dice(1);
  for (Setting setting : settings_to_try(dice, test_all())) {
    setting.tuning.stress_collector = false;
    Engine engine = detail::Access::load(trs, {.strategy = setting.strategy}, setting.tuning);
    const Symbol successor = engine.symbol("s");
    for (int count = 0; count < terms; ++count) {
      const auto [text, value] = random_arithmetic(dice, static_cast<int>(dice.between(1, 3)));
      const Term result = engine.normalize(engine.parse(text));
      Term expected = engine.parse("z");
      for (std::size_t layer = 0; layer < value; ++layer) {
        expected = engine.apply(successor, {expected});
      }
      ASSERT_TRUE(result == expected) << text << " is " << value << ", at " << setting.text();
    }
  }
}

TEST(LongRuns, CountLikeTheMachine) { check_arithmetic(Trs::from_text(unary_rules)); }

TEST(LongRuns, CountLikeTheMachineBesideASymbolThatMoreRulesCountWith) {
  Trs trs = Trs::from_text(unary_rules);
  trs.add_symbol("t", {"Nat"}, "Nat");
  for (int i = 0; i < 20; ++i) {
    const std::string name = "far" + std::to_string(i);
    trs.add_symbol(name, {"Nat"}, "Nat").add_rule(name + "(t(N)) -> " + name + "(N)");
  }
  check_arithmetic(trs);
}

// The loop that unwinds `below` puts each `s` back around a word that the collector may change.
TEST(LongRuns, AnArgumentGrowsBackPastTheLongestRun) {
  const Trs trs = Trs::from_text(R"(
    vars m n
    below(z) -> z
    below(s(n)) -> second(below(n), pair(n, n))
    second(z, pair(m, n)) -> n
    second(s(m), n) -> first(n)
    first(pair(m, n)) -> m)");
  jit::Tuning tuning;
  tuning.stress_collector = true;
  Engine engine = detail::Access::load(trs, {}, tuning);
  const auto number = [](std::size_t value) { return "s^" + std::to_string(value) + "(z)"; };
  const std::size_t value = runtime::largest_exponent + 40;
  EXPECT_TRUE(engine.normalize(engine.parse("below(" + number(value) + ')')) ==
              engine.parse(number(value - 1)));
}

}  // namespace
}  // namespace setjit::test
