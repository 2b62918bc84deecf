#include <gmock/gmock.h>

#include "library/engines.hpp"

namespace setjit::test {
namespace {

TEST(Library, RulesAreBuiltInCodeAndAnEngineKeepsThoseItLoaded) {
  Trs trs;
  trs.add_symbol("z", 0).add_symbol("s", 1).add_symbol("twice", 1).add_variable("N");
  trs.add_rule("twice(s(N)) -> s(s(twice(N)))");
  Engine before = Engine::load(trs);
  Engine after = Engine::load(trs.add_rule("twice(z) -> z"));
  EXPECT_EQ(rewritten(before, "twice(s(z))"), "s(s(twice(z)))");
  EXPECT_EQ(rewritten(after, "twice(s(z))"), "s(s(z))");
}

TEST(Library, GivesTheTermsOfTheFile) {
  const std::vector<Term> terms = peano_engine().given_terms();
  ASSERT_EQ(terms.size(), 3U);
  EXPECT_EQ(terms[0].to_string(), "add(s(z), s(z))");
}

TEST(Library, AnEngineThatWasMovedFromThrows) {
  auto engine = std::make_unique<Engine>(peano_engine());
  Engine owner = std::move(*engine);
  EXPECT_THROW(engine->parse("z"), Error);
  EXPECT_EQ(rewritten(owner, "even(z)"), "true");
}

TEST(Library, LogsOnlyWhereItsHostAsks) {
  std::vector<std::string> lines;
  testing::internal::CaptureStderr();
  Engine engine = Engine::load(Trs::from_file(peano_file()),
                               {.log = [&](std::string_view line) { lines.emplace_back(line); }});
  rewritten(engine, "even(z)");
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_THAT(lines, testing::Not(testing::IsEmpty()));
}

TEST(Library, EachLimitHasItsReasonAndLeavesTheEngineUsable) {
  Engine engine = troubles_engine();
  const auto expect_stop = [&](const Limits& limits, const char* term, StopReason reason) {
    engine.set_limits(limits);
    EXPECT_EQ(stop_reason(engine, term), reason) << term;
    engine.set_limits({.max_memory = limits.max_memory});
    EXPECT_EQ(rewritten(engine, "exp(s(s(z)))"), unary(4)) << term;
  };
  const std::stop_source source;
  source.request_stop();
  for (const char* term : {"spin(z)", "dive(z)", "grow(z)"}) {
    expect_stop({.max_steps = 10'000}, term, StopReason::steps);
    expect_stop({.timeout = std::chrono::milliseconds(20)}, term, StopReason::timeout);
    expect_stop({.stop = source.get_token()}, term, StopReason::cancelled);
  }
  expect_stop({.max_memory = 16U << 20U}, "dive(z)", StopReason::memory);
  expect_stop({.max_memory = 16U << 20U}, "grow(z)", StopReason::memory);
}

TEST(Library, TheStepLimitIsExactAndHoldsForEachRewrite) {
  Engine engine = peano_engine();
  const std::string six_steps = "add(" + unary(5) + ", z)";
  engine.set_limits({.max_steps = 6});
  for (int i = 0; i < 3; ++i) EXPECT_EQ(stop_reason(engine, six_steps), std::nullopt);
  EXPECT_EQ(engine.statistics().steps, 18U);
  engine.set_limits({.max_steps = 5});
  EXPECT_EQ(stop_reason(engine, six_steps), StopReason::steps);
  Engine fork = engine.fork();
  EXPECT_EQ(stop_reason(fork, six_steps), StopReason::steps);
}

// Each element of the list is a number one larger, and most are too large for a word's exponent.
TEST(Library, InternsLargeUnaryNumbersThatShareTheirTails) {
  Engine engine = Engine::load(Trs::from_text(R"((VAR x y l) (RULES
    from(x) -> cons(x, from(step(x)))
    step(x) -> add(pow(s(s(s(s(s(s(s(s(s(s(s(s(s(s(z))))))))))))))), x)
    add(z, y) -> y  add(s(x), y) -> s(add(x, y))
    pow(z) -> s(z)  pow(s(x)) -> add(pow(x), pow(x))
    take(z, l) -> nil  take(s(x), cons(y, l)) -> cons(y, take(x, l))))"));
  Term list = engine.normalize(engine.parse("take(" + unary(14) + ", from(z))"));
  const Symbol successor = engine.symbol("s");
  for (Term wanted = engine.parse("z"); list.arity() != 0; list = list[1]) {
    ASSERT_TRUE(list[0] == wanted);
    for (int i = 0; i < 1 << 14; ++i) wanted = engine.apply(successor, {wanted});
  }
}

// No poll comes between the returns, so the nursery must have room for all that they allocate.
TEST(Library, DeepRecursionMayBuildMuchOnItsWayBack) {
  if (slowed) GTEST_SKIP() << "it fills 70 MB";
  std::string wide = "c(y";
  for (int i = 0; i < 6000; ++i) wide += ", y";
  const Trs trs = Trs::from_text(
      "(VAR x y) (RULES drop(x) -> a  f(z) -> a  f(s(x)) -> build(f(x))  build(y) -> " + wide +
      "))");
  Engine engine = Engine::load(trs, {.strategy = Strategy::innermost, .optimisation = 1});
  EXPECT_EQ(rewritten(engine, "drop(f(" + unary(1500) + "))"), "a");
}

TEST(Library, ReportsProgressAndPassesOnWhatTheReportThrows) {
  Engine engine = troubles_engine();
  std::vector<std::uint64_t> steps;
  engine.on_progress([&](const Statistics& statistics) {
    steps.push_back(statistics.steps);
    if (steps.size() == 2) throw std::range_error("enough");
  });
  EXPECT_THROW(rewritten(engine, "spin(z)"), std::range_error);
  ASSERT_EQ(steps.size(), 2U);
  EXPECT_LT(steps[0], steps[1]);
  EXPECT_EQ(rewritten(engine, "add(z, z)"), "z");
}

// A host that compiles with -Wextra can name just the fields that it wants.
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wmissing-field-initializers"
TEST(Library, FieldsThatAreLeftOutHaveTheirDefaults) {
  Engine engine =
      Engine::load(Trs::from_file(peano_file(), {.run_meta = false}), {.optimisation = 0});
  engine.set_limits({.max_steps = 1});
  const Limits before = engine.limits();
  engine.set_limits({.max_memory = 1U << 20U});
  EXPECT_EQ(before.max_steps, 1U);
  EXPECT_FALSE(engine.limits().max_steps);
}
#pragma GCC diagnostic pop

}  // namespace
}  // namespace setjit::test
