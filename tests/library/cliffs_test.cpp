// Rules as people write them, on which plain outermost rewriting runs away in time or memory.
#include <gmock/gmock.h>

#include "library/engines.hpp"
#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

Engine engine_of_model(const std::string& text, const Options& options = {}) {
  return Engine::load(Trs::from_text(text, {.format = Format::mcrl2}), options);
}

constexpr const char* tally_model = R"(
    map bump: Nat # List(Nat) -> List(Nat);  tally: Nat # List(Nat) -> List(Nat);
    var i, n, v: Nat;  l: List(Nat);
    eqn bump(i, v |> l) = if(i == 0, (v + 1) |> l, v |> bump(Int2Nat(i - 1), l));
        tally(n, l) = if(n == 0, l, tally(Int2Nat(n - 1), bump(n mod 4, l)));)";

constexpr const char* pascal_model = R"(
    map choose: Nat # Nat -> Nat;
    var n, k: Nat;
    eqn choose(n, k) = if(k == 0 || k == n, 1,
                          choose(Int2Nat(n - 1), Int2Nat(k - 1)) + choose(Int2Nat(n - 1), k));)";

TEST(Cliffs, ATableThatIsReadOnlyAtTheEndTakesFlatMemory) {
  Engine engine = engine_of_model(tally_model);
  EXPECT_EQ(rewritten(engine, "tally(2000000, [0, 0, 0, 0])"), "[500000, 500000, 500000, 500000]");
  EXPECT_LT(engine.statistics().peak_bytes, 16U << 20U);
}

TEST(Cliffs, ARepeatedVariableOfTheSameSortKeepsMemoryFlat) {
  Engine engine = engine_of_model(std::string(tally_model) + R"(
      map has: Nat # List(Nat) -> Bool;
      var n, m: Nat;  l: List(Nat);
      eqn has(n, []) = false;  has(n, n |> l) = true;  has(n, m |> l) = has(n, l);)");
  EXPECT_EQ(rewritten(engine, "tally(2000000, [0, 0, 0, if(has(1, [2, 1]), 1, 0)])"),
            "[500000, 500000, 500000, 500001]");
  EXPECT_LT(engine.statistics().peak_bytes, 16U << 20U);
}

// While the counter's thunks are forced, so is the `g(a)` that waits beside them. The second
// `spin(g(a))` is then no longer equal to the first as it stands.
TEST(Cliffs, ForcingThunksEarlyLosesNoMatchOfARepeatedVariable) {
  std::string ones;
  for (int bit = 0; bit < 18; ++bit) ones += "i(";
  for (const Limits& limits : {Limits{}, Limits{.max_steps = 3'000'000}}) {
    Engine engine = Engine::load(unsorted(
        "dec(i(x)) -> o(x)  dec(o(x)) -> i(dec(x))  zero(e) -> t  zero(i(x)) -> f  "
        "zero(o(x)) -> zero(x)  flip(a) -> b  flip(b) -> a  g(a) -> b  spin(x) -> spin(x)  "
        "eq(x, x) -> t  run(x, y, z) -> go(zero(x), x, y, z)  go(f, x, y, z) -> "
        "run(dec(x), flip(y), z)  go(t, x, y, z) -> pair(eq(z, spin(g(a))), y)"));
    engine.set_limits(limits);
    EXPECT_EQ(engine.normalize(
                  engine.parse("run(" + ones + 'e' + std::string(18, ')') + ", a, spin(g(a)))")),
              engine.parse("pair(t, b)"));
  }
}

TEST(Cliffs, ThunksThatPileUpMayLoopOrFailIfNothingNeedsThem) {
  Engine engine = engine_of_model(R"(
      map spin: Nat -> Nat;  pile: Nat # List(Nat) -> Nat;
      var n: Nat;  l: List(Nat);
      eqn spin(n) = spin(n + 1);
          pile(n, l) = if(n == 0, #l, pile(Int2Nat(n - 1), spin(n) |> exp(2, exp(10, 12) + n) |> l));)");
  EXPECT_EQ(rewritten(engine, "pile(300000, [])"), "600000");
}

TEST(Cliffs, InnermostLeavesTheUnneededSideOfAChoice) {
  Engine engine = engine_of_model(std::string(pascal_model) + "map loop: Bool; eqn loop = !loop;",
                                  {.strategy = Strategy::innermost});
  engine.set_limits({.max_steps = 1'000'000});
  EXPECT_EQ(rewritten(engine, "choose(10, 5)"), "252");
  EXPECT_EQ(rewritten(engine, "[false && loop, true || loop, false => loop]"),
            "[false, true, true]");
}

TEST(Cliffs, MemoisingMakesPascalsRecurrenceQuadratic) {
  for (const Strategy strategy : {Strategy::outermost, Strategy::lazy, Strategy::innermost}) {
    Engine engine = engine_of_model(pascal_model, {.strategy = strategy, .memo = {"choose"}});
    engine.set_limits({.max_steps = 1'000'000});
    EXPECT_EQ(rewritten(engine, "choose(200, 100)"),
              "90548514656103281165404177077484163874504589675413336841320");
  }
}

TEST(Cliffs, AMemoKeepsToTheMemoryLimit) {
  Engine engine = engine_of_model(R"(
      map twice: Nat -> Nat;  total: Nat # Nat -> Nat;
      var n, m: Nat;
      eqn twice(n) = n + n;  total(n, m) = if(n == 0, m, total(Int2Nat(n - 1), m + twice(n)));)",
                                  {.memo = {"twice"}});
  engine.set_limits({.max_memory = 16U << 20U});
  EXPECT_EQ(rewritten(engine, "total(1000000, 0)"), "1000001000000");
  EXPECT_LE(engine.statistics().peak_bytes, 16U << 20U);
}

TEST(Cliffs, OnlyASymbolWithRulesCanBeMemoised) {
  EXPECT_THROW(engine_of_model(pascal_model, {.memo = {"chose"}}), Error);
  EXPECT_THROW(Engine::load(unsorted("f(a) -> a"), {.memo = {"a"}}), Error);
}

TEST(Cliffs, ARuleThatNoTermReachesCostsNoSteps) {
  std::string rules = read_file(source_path("bench/rules/groups.rec"));
  const auto steps = [&] {
    Engine engine = Engine::load(Trs::from_text(rules));
    engine.set_limits({.max_steps = 1'000'000});
    const std::string rounds = unary(4);
    EXPECT_EQ(rewritten(engine, "back(" + rounds + ", forth(" + rounds + ", m(a, i(b))))"),
              "m(a, i(b))");
    return engine.statistics().steps;
  };
  const std::uint64_t without_loop = steps();
  rules.insert(rules.find("\nVARS"), "\nomega : -> Nat");
  rules.insert(rules.find("\nEVAL"), "\nomega -> s(omega)");
  EXPECT_EQ(steps(), without_loop);
}

TEST(Cliffs, LazyShowsAPatternOnlyRootStableSubterms) {
  const Trs trs =
      unsorted("f(g(x)) -> outer  g(a) -> inner  first(x, y) -> x  loop -> loop  eq(x, x) -> true");
  Engine outermost = Engine::load(trs);
  Engine lazy = Engine::load(trs, {.strategy = Strategy::lazy});
  EXPECT_EQ(rewritten(outermost, "f(g(a))"), "outer");
  EXPECT_EQ(rewritten(lazy, "f(g(a))"), "f(inner)");
  EXPECT_EQ(rewritten(lazy, "f(g(inner))"), "outer");
  EXPECT_EQ(rewritten(lazy, "first(a, loop)"), "a");

  EXPECT_EQ(rewritten(outermost, "eq(loop, loop)"), "true");
  lazy.set_limits({.max_steps = 10'000});
  EXPECT_EQ(stop_reason(lazy, "eq(loop, loop)"), StopReason::steps);
}

TEST(Cliffs, ARepeatedVariableMatchesAsSoonAsItsTermsAreEqual) {
  for (const int level : {0, 1, 2}) {
    Engine engine = Engine::load(unsorted("eq(x, x) -> true  b -> g(loop)  loop -> s(loop)"),
                                 {.optimisation = level});
    engine.set_limits({.max_steps = 10'000});
    EXPECT_EQ(rewritten(engine, "eq(b, g(loop))"), "true");
  }
}

/// Sixty rules that each look at five of thirty arguments, and a loop that passes ever new ones.
Trs rules_with_endless_states() {
  constexpr int width = 30;
  const auto arguments = [&](const auto& argument) {
    std::string text = '(' + argument(0);
    for (int i = 1; i < width; ++i) text += ',' + argument(i);
    return text + ')';
  };
  const auto variable = [](int i) { return 'x' + std::to_string(i); };
  std::string text = "(VAR";
  for (int i = 0; i < width; ++i) text += ' ' + variable(i);
  text += ") (RULES xor(a,a) -> a  xor(a,b) -> b  xor(b,a) -> b  xor(b,b) -> a\n";
  std::uint32_t noise = 1;
  for (int rule = 0; rule < 60; ++rule) {
    std::vector<std::string> wanted(width);
    for (int i = 0; i < 5; ++i) {
      noise = noise * 1664525 + 1013904223;
      wanted[(noise >> 16U) % width] = (noise >> 31U) == 0 ? "a" : "b";
    }
    text += 'f' + arguments([&](int i) { return wanted[i].empty() ? variable(i) : wanted[i]; }) +
            " -> c\n";
  }
  const auto shifted = [&](int i) { return i + 1 < width ? variable(i + 1) : "xor(x0,x7)"; };
  text += "go" + arguments(variable) + " -> pair(f" + arguments(variable) + ", go" +
          arguments(shifted) + ")\nstart -> go" +
          arguments([](int i) { return std::string(i % 3 == 0 ? "b" : "a"); });
  return Trs::from_text(text + ')', {.format = Format::wst});
}

TEST(Cliffs, ATermThatKeepsReachingNewStatesStillTimesOut) {
  Engine engine = Engine::load(rules_with_endless_states());
  engine.set_limits({.timeout = std::chrono::milliseconds(100)});
  EXPECT_EQ(stop_reason(engine, "start"), StopReason::timeout);
}

}  // namespace
}  // namespace setjit::test
