// Rule sets with many deep patterns that overlap, rewritten with and without walks through the
// automaton's table.
#include <optional>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "engine/dice.hpp"
#include "library/engines.hpp"
#include "library/rewriter.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

std::string random_tree(Dice& dice, int depth, const std::vector<std::string>& leaves) {
  if (depth == 0 || (depth < 3 && dice.chance(30))) return dice.pick(leaves);
  const std::string first = random_tree(dice, depth - 1, leaves);
  if (dice.chance(30)) return (dice.chance(50) ? "sin(" : "log(") + first + ')';
  return (dice.chance(50) ? "add(" : "mul(") + first + ", " + random_tree(dice, depth - 1, leaves) +
         ')';
}

struct Crowd {
  const char* name;
  const char* other_rules;
  /// Each of the many rules is a random pattern between these two.
  const char* before;
  const char* after;
  const char* last_argument;

  friend void PrintTo(const Crowd& crowd, std::ostream* out) { *out << crowd.name; }
};

const std::vector<Crowd> crowds{
    {"conditional", "int(x, a) -> early if x = b\n", "int(mul(x, ", "), y) -> r$(x) if y <> c",
     "a"},
    {"unconditional", "", "int(mul(x, ", "), y) -> r$(id(x))", "a"},
    {"sharing_conditions", "", "int(mul(x, ", "), y) -> r$(id(y)) if id(y) = b", "b"},
    {"simplifying", "add(a, x) -> x\nmul(x, x) -> sin(x)\nlog(sin(x)) -> x\n", "int(mul(x, ",
     "), y) -> r$(x) if y <> c", "id(a)"},
    {"peephole", "int(x, y) -> add(x, y)\n", "mul(x, ", ") -> sin(x) if x <> r$(c)", "a"}};

class TableWalk : public testing::TestWithParam<Crowd> {
protected:
  TableWalk() {
    std::string rules = "vars x y z\nsymbols a/0 b/0 c/0\nid(x) -> x\n";
    rules += GetParam().other_rules;
    for (int i = 0; i < 30; ++i) {
      std::string rule = GetParam().before + random_tree(dice_, 3, {"x", "y", "z", "a", "b"}) +
                         GetParam().after + '\n';
      rules += rule.replace(rule.find('$'), 1, std::to_string(i));
    }
    trs_ = Trs::from_text(rules);
  }

  Engine load(Strategy strategy, jit::Tuning tuning) const {
    // Work that is done ahead of need may differ from one run to the next.
    tuning.optimism = false;
    return detail::Access::load(*trs_, {.strategy = strategy}, tuning);
  }

  std::string random_term() {
    const std::string argument = random_tree(dice_, 3, {"a", "a", "b", "c", "sin(a)", "id(a)"});
    return "int(mul(a, " + argument + "), " + (dice_.chance(15) ? "c" : GetParam().last_argument) +
           ')';
  }

  static std::size_t bytes(Engine& engine) {
    return detail::Access::rewriter(engine).program()->bytes();
  }

private:
  Dice dice_{1};
  std::optional<Trs> trs_;
};

TEST_P(TableWalk, GivesTheAnswersAndStepsOfNativeCodeFromLessOfIt) {
  for (const Strategy strategy : {Strategy::outermost, Strategy::lazy, Strategy::innermost}) {
    Engine compiling = load(strategy, {.table_walks = false});
    Engine walking = load(strategy, {});
    Engine collecting = load(strategy, {.stress_collector = true});
    Engine changing_over = load(strategy, {.walks_per_function = 1});
    for (int i = 0; i < (slowed ? 8 : 40); ++i) {
      const std::string term = random_term();
      const std::string expected = rewritten(compiling, term);
      for (Engine* const engine : {&walking, &collecting, &changing_over}) {
        ASSERT_EQ(rewritten(*engine, term), expected) << term;
        ASSERT_EQ(engine->statistics().steps, compiling.statistics().steps) << term;
      }
    }
    EXPECT_LT(walking.statistics().states, compiling.statistics().states);
    EXPECT_LT(bytes(walking), bytes(compiling));
  }
}

INSTANTIATE_TEST_SUITE_P(Crowd, TableWalk, testing::ValuesIn(crowds),
                         [](const auto& info) { return std::string(info.param.name); });

/// Forty rules that the terms below never match, which make `f` crowded.
std::string crowded_with(const std::string& rules) {
  std::string text = "vars x y n\nsymbols a/0 b/0\n";
  for (int i = 0; i < 40; ++i) text += "f(pair(c" + std::to_string(i) + "(x), y), n) -> y\n";
  return text + rules;
}

TEST(CrowdedSymbol, OneTermBuildsOnlyTheStatesOnItsWay) {
  Engine engine = Engine::load(Trs::from_text(crowded_with("")));
  EXPECT_EQ(rewritten(engine, "f(pair(c7(a), b), a)"), "b");
  EXPECT_LE(engine.statistics().states, 4U);
}

TEST(CrowdedSymbol, RulesOfOneShapeShareTheirCodeAndKeepTheirResults) {
  std::string rules = "vars x y\nsymbols a/0 b/0\nok(a) -> b\n";
  for (int i = 0; i < 60; ++i) {
    const std::string own = std::to_string(i);
    rules +=
        "f(p" + own + (i % 2 == 0 ? "(x, y)" : "(y, x)") + ") -> r" + own + "(y, x) if ok(x) = b\n";
  }
  Engine engine = Engine::load(Trs::from_text(rules));
  const jit::Program& program = *detail::Access::rewriter(engine).program();
  EXPECT_EQ(rewritten(engine, "f(p0(a, b))"), "r0(b, a)");
  EXPECT_EQ(rewritten(engine, "f(p1(a, b))"), "f(p1(a, b))");
  const std::size_t before = program.bytes();
  for (int i = 1; i < 60; i += 2) {
    const std::string own = std::to_string(i);
    EXPECT_EQ(rewritten(engine, "f(p" + own + "(b, a))"), 'r' + own + "(b, a)");
  }
  EXPECT_LT(program.bytes() - before, 30U * 4096) << "less than a page for each rule";
}

TEST(CrowdedSymbol, AWalkForcesOnlyWhatARuleNeeds) {
  Engine engine = Engine::load(Trs::from_text(crowded_with(
      "f(pair(a, y), n) -> first\nf(pair(b, y), n) -> y\nid(x) -> x\nloop -> loop\n")));
  engine.set_limits({.max_steps = 1000});
  EXPECT_EQ(rewritten(engine, "f(id(pair(id(a), loop)), loop)"), "first");
  EXPECT_EQ(stop_reason(engine, "f(id(pair(id(b), loop)), a)"), StopReason::steps);
}

TEST(CrowdedSymbol, ALoopThroughAConditionalRuleIsWalkedAcrossCollections) {
  Engine engine = detail::Access::load(
      Trs::from_text(crowded_with("f(x, s(n)) -> f(x, n) if x <> b\nf(x, 0) -> x\n")), {},
      {.iterated_symbol = false, .walks_per_function = 1'000'000});
  EXPECT_EQ(rewritten(engine, "f(a, s^200000(0))"), "a");
  EXPECT_EQ(engine.statistics().steps, 200'001U);
}

TEST(CrowdedSymbol, AWalkBuildsResultsAroundAFullExponent) {
  Engine engine = Engine::load(
      Trs::from_text(crowded_with("f(a, n) -> s(s(n))\nless(s(x), s(y)) -> less(x, y)\n"
                                  "less(0, s(y)) -> a\nless(x, 0) -> b\n")));
  for (const int count : {1, 16'381, 16'382, 16'383}) {
    const auto number = [&](int more) { return "s^" + std::to_string(count + more) + "(0)"; };
    EXPECT_TRUE(engine.normalize(engine.parse("f(a, " + number(0) + ')')) ==
                engine.parse(number(2)))
        << count;
    EXPECT_EQ(rewritten(engine, "less(" + number(1) + ", f(a, " + number(0) + "))"), "a");
  }
}

TEST(CrowdedSymbol, AWalkTellsLiteralsApart) {
  std::string model = "sort E = struct num(Int) | plus(E, E); map f: E -> Int; var e: E; eqn\n";
  for (int i = 0; i < 40; ++i) {
    const std::string number = std::to_string(i);
    model += "f(plus(num(" + number + "), e)) = " + number + " + 100;\n";
  }
  model += "f(plus(num(100000000000000000000), e)) = 1;";
  Engine engine = Engine::load(Trs::from_text(model, {.format = Format::mcrl2}));
  EXPECT_EQ(rewritten(engine, "f(plus(num(3 + 4), num(0)))"), "107");
  EXPECT_EQ(rewritten(engine, "f(plus(num(exp(10, 20)), num(0)))"), "1");
  EXPECT_EQ(rewritten(engine, "f(plus(num(40), num(0)))"), "f(plus(num(40), num(0)))");
}

}  // namespace
}  // namespace setjit::test
