// Families of ever larger rules. The code, the states and the steps must grow as the size does.
#include <functional>
#include <string>

#include <gmock/gmock.h>

#include "library/engines.hpp"
#include "library/rewriter.hpp"
#include "support/environment.hpp"
#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

/// `count` pieces, with their number for each `$`.
std::string pieces(std::string_view piece, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    for (const char c : piece) text += c == '$' ? std::to_string(i) : std::string(1, c);
  }
  return text;
}

struct Grown {
  std::string rules;
  std::string term;
  std::string result;
  Format format = Format::plain;
};

struct Family {
  const char* name;
  std::function<Grown(int)> of_size;

  friend void PrintTo(const Family& family, std::ostream* out) { *out << family.name; }
};

std::string list_of(std::string_view cell, int count) {
  return pieces(cell, count) + "nil" + std::string(count, ')');
}

Grown model_with(const std::string& equations, const std::string& term, const char* result) {
  return {"map f: Nat -> Nat; var s: Nat; eqn " + equations, term, result, Format::mcrl2};
}

std::vector<Family> families() {
  const auto last = [](int size) { return std::to_string(size - 1); };
  return {{"disjuncts",
           [=](int n) {
             return model_with("f(s) = if(" + pieces("s == $ || ", n) + "false, 1, 0);",
                               "f(" + last(n) + ')', "1");
           }},
          {"branches",
           [=](int n) {
             return model_with(
                 "f(s) = " + pieces("if(s == $, $, ", n) + '7' + std::string(n, ')') + ';',
                 "f(100000)", "7");
           }},
          {"calls",
           [=](int n) {
             return Grown{"vars x y\ng(a, y) -> y\nf(x) -> " + list_of("cons(g(x, c$), ", n),
                          "f(a)", list_of("cons(c$, ", n)};
           }},
          {"shared_calls",
           [=](int n) {
             return Grown{"vars x y\ng(a, y) -> y\nf(x) -> pair(" + list_of("cons(g(x, c$), ", n) +
                              ", " + list_of("snoc(g(x, c$), ", n) + ')',
                          "f(a)",
                          "pair(" + list_of("cons(c$, ", n) + ", " + list_of("snoc(c$, ", n) + ')'};
           }},
          {"conditions",
           [=](int n) {
             return Grown{"vars x\ng(x) -> x\n" + pieces("f(x) -> d$ if g(x) = c$\n", n),
                          "f(c" + last(n) + ')', 'd' + last(n)};
           }},
          {"repeats",
           [=](int n) {
             return Grown{"vars x y\n" + pieces("f(x, x, y) -> d$ if y = c$\n", n),
                          "f(a, a, c" + last(n) + ')', 'd' + last(n)};
           }},
          {"conditions_and_cases",
           [=](int n) {
             return Grown{"vars x y\n" + pieces("f(x, y) -> d$ if y = c$\nf(e$, y) -> e$\n", n),
                          "f(a, c" + last(n) + ')', 'd' + last(n)};
           }},
          {"conjuncts", [=](int n) {
             return Grown{
                 "vars x\ng(x) -> a\nf(x) -> ok if " + pieces("g(c$) = g(x), ", n) + "a = a",
                 "f(b)", "ok"};
           }}};
}

class Growth : public testing::TestWithParam<Family> {
protected:
  /// The bytes of states and code.
  static std::size_t cost(int size, Strategy strategy, const jit::Tuning& tuning = {}) {
    const Grown grown = GetParam().of_size(size);
    Engine engine =
        detail::Access::load(Trs::from_text(grown.rules, {.format = grown.format}),
                             {.strategy = strategy, .compilation = Compilation::on_demand}, tuning);
    EXPECT_TRUE(rewritten(engine, grown.term) == grown.result) << size;
    EXPECT_LE(engine.statistics().steps, 4U * size);
    return detail::Access::rewriter(engine).program()->bytes();
  }
};

TEST_P(Growth, FourTimesTheSizeCostsAboutFourTimesAsMuch) {
  if (slowed) GTEST_SKIP() << "too slow under a sanitizer or an emulator";
  for (const Strategy strategy : {Strategy::outermost, Strategy::innermost})
    EXPECT_LT(cost(2400, strategy), 6 * cost(600, strategy));
}

TEST_P(Growth, ALargeRuleSurvivesCollections) {
  for (const Strategy strategy : {Strategy::outermost, Strategy::innermost})
    EXPECT_GT(cost(slowed ? 100 : 300, strategy, {.stress_collector = true}), 0U);
}

INSTANTIATE_TEST_SUITE_P(Family, Growth, testing::ValuesIn(families()),
                         [](const auto& info) { return std::string(info.param.name); });

TEST(HugeRules, CompilingOneHugeRuleObeysTheLimits) {
  if (slowed) GTEST_SKIP() << "too slow under a sanitizer or an emulator";
  Engine engine = Engine::load(Trs::from_text("vars x y\ng(a, y) -> y\nsmall -> ok\nf(x) -> t(" +
                                              pieces("g(x, c$), ", 60'000) + "x)"),
                               {.compilation = Compilation::on_demand});
  engine.set_limits({.max_memory = std::size_t{16} << 20U});
  EXPECT_EQ(stop_reason(engine, "f(a)"), StopReason::memory);
  EXPECT_LT(detail::Access::rewriter(engine).program()->bytes(), 1U << 20U) << "it went on";
  EXPECT_EQ(rewritten(engine, "small"), "ok");
}

}  // namespace
}  // namespace setjit::test
