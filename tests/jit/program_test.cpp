#include <chrono>
#include <stop_token>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

using detail::Access;
using testing::HasSubstr;
using testing::Not;

std::string peano(int number) {
  std::string text;
  for (int i = 0; i < number; ++i) text += "s(";
  return text + 'o' + std::string(number, ')');
}

/// The IR of the first function whose name starts so.
std::string function_named(const std::string& ir, const std::string& prefix) {
  for (std::size_t begin = ir.find("\ndefine "); begin != std::string::npos;
       begin = ir.find("\ndefine ", begin + 1)) {
    if (ir.compare(ir.find('@', begin) + 1, prefix.size(), prefix) == 0) {
      return ir.substr(begin, ir.find("\n}", begin) - begin);
    }
  }
  return {};
}

TEST(Program, MakesALoopOfARuleThatCallsItsOwnSymbol) {
  const Engine engine =
      Engine::load(unsorted("last(c(x, n)) -> x  last(c(x, c(y, z))) -> last(c(y, z))"));
  const std::string last = function_named(Access::ir(engine, false), "rewrite.last.");
  ASSERT_THAT(last, HasSubstr("br label %loop"));
  EXPECT_THAT(last.substr(last.find('\n', 1)), Not(HasSubstr("@rewrite.last.")));
}

TEST(Program, CompilesOnlyWhatATermReaches) {
  std::string log;
  Engine engine = Engine::load(unsorted("used(a) -> b  unused(a) -> b"),
                               {.log = [&](std::string_view line) { log += line; },
                                .compilation = Compilation::on_demand,
                                .background_thread = false});
  EXPECT_EQ(engine.statistics().states, 0U);
  EXPECT_EQ(engine.normalize(engine.parse("used(a)")).to_string(), "b");
  EXPECT_THAT(log, HasSubstr("compiled thunk.used."));
  EXPECT_THAT(log, Not(HasSubstr("unused")));
}

TEST(Program, OptimisesHotCodeInTheMiddleOfARewrite) {
  std::string log;
  Engine engine = Engine::load(
      unsorted("f(o, y) -> y  f(s(x), y) -> f(x, f(x, g(y)))  g(a) -> b  g(b) -> c  g(c) -> a"),
      {.log = [&](std::string_view line) { log += line; },
       .compilation = Compilation::on_demand,
       .background_thread = false});
  EXPECT_EQ(engine.normalize(engine.parse("f(" + peano(27) + ", a)")).to_string(), "b");
  EXPECT_THAT(log, HasSubstr("optimised "));
  EXPECT_EQ(log.find("inlined ") < log.find("optimised "), jit::has_quick_compiler());
}

// The collector drops indirections, so it may not run between finding one and following it.
TEST(Program, FollowsIndirectionsUnderACollectionAtEverySafePoint) {
  jit::Tuning tuning;
  tuning.stress_collector = true;
  Engine engine = Access::load(unsorted("f(g(x)) -> x  g(x) -> g(g(x))  k(s(x), y) -> id(k(x, y))  "
                                        "k(o, y) -> g(y)  id(x) -> x  a -> b"),
                               {}, tuning);
  EXPECT_EQ(engine.normalize(engine.parse("f(k(" + peano(40) + ", a))")).to_string(), "b");
}

// With `force` inlined, the update of a node that this function made must not use its old address.
TEST(Program, UpdatesANodeThatMovedDuringACall) {
  jit::Tuning tuning;
  tuning.tiers = jit::Tuning::Tiers::optimised;
  tuning.stress_collector = true;
  const Trs trs = Trs::from_text(R"(
      SORTS N B  CONS z : -> N  s : N -> N  yes : -> B  no : -> B
      OPNS ite : B N N -> N  or : B B -> B  f : N N -> B  VARS M N : N  X : B
      RULES ite(yes, M, N) -> M  ite(no, M, N) -> N
        or(yes, X) -> yes  or(X, yes) -> yes  or(no, no) -> no
        f(z, M) -> yes
        f(s(N), M) -> yes if or(f(N, s(M)), yes) = yes and-if ite(f(N, s(M)), z, M) = z)");
  Engine engine = Access::load(trs, {}, tuning);
  EXPECT_EQ(engine.normalize(engine.parse("f(s(s(s(s(s(s(z)))))), z)")).to_string(), "yes");
}

TEST(Program, LoopsThroughAChoiceInConstantSpace) {
  for (const std::string choice : {"ite(yes, M, N) -> M  ite(no, M, N) -> N",
                                   "ite(X, M, N) -> M if X = yes  ite(X, M, N) -> N if X = no"}) {
    Engine engine = Engine::load(Trs::from_text(R"(
        SORTS N B  CONS o : N -> N  i : N -> N  end : -> N  yes : -> B  no : -> B
        OPNS ite : B N N -> N  dec : N -> N  done : N -> B  count : N -> N  VARS M N : N  X : B
        RULES dec(i(N)) -> o(N)  dec(o(N)) -> i(dec(N))
          done(end) -> yes  done(i(N)) -> no  done(o(N)) -> done(N)
          count(N) -> ite(done(N), end, count(dec(N))) )" +
                                                choice));
    engine.set_limits({.max_memory = 8U << 20U});
    std::string ones;
    for (int bit = 0; bit < 20; ++bit) ones += "i(";
    EXPECT_EQ(
        engine.normalize(engine.parse("count(" + ones + "end" + std::string(21, ')'))).to_string(),
        "end");
  }
}

TEST(Program, LooksUpACallOnConstants) {
  const Trs trs = unsorted(
      "f(a, a) -> a  f(a, b) -> b  f(b, a) -> k(b, loop)  f(b, b) -> s(a)  "
      "k(x, y) -> x  loop -> loop");
  Engine engine = Engine::load(trs);
  EXPECT_THAT(function_named(Access::ir(engine, false), "rewrite.f."), HasSubstr("\nmissing:"));
  EXPECT_EQ(engine.normalize(engine.parse("f(b, a)")).to_string(), "b");
  EXPECT_EQ(engine.statistics().steps, 2U);
  EXPECT_EQ(engine.normalize(engine.parse("f(s(a), a)")), engine.parse("f(s(a), a)"));

  Engine innermost = Engine::load(trs, {.strategy = Strategy::innermost});
  innermost.set_limits({.max_steps = 100});
  EXPECT_THROW(innermost.normalize(innermost.parse("f(b, a)")), Stopped);
}

// Each list is a tail of the one before, so a walk that forgot them would take 10^10 visits.
TEST(Program, InternsASharedResultInLinearTime) {
  Engine engine =
      Engine::load(unsorted("fill(o, y) -> c(a, y)  fill(s(x), y) -> fill(x, fill(x, y)) "
                            "tails(n) -> n  tails(c(x, y)) -> c(y, tails(y))"));
  engine.set_limits({.timeout = std::chrono::minutes(1)});
  const Term tails = engine.normalize(engine.parse("tails(fill(" + peano(17) + ", n))"));
  EXPECT_TRUE(tails[0][1] == tails[1][0]);
}

TEST(Program, IsCancelledBetweenTwoCompilations) {
  std::stop_source source;
  int compilations = 0;
  Engine engine = Engine::load(unsorted("f(a) -> b  g(a) -> b  h(x, y) -> c(x, y)"),
                               {.log =
                                    [&](std::string_view line) {
                                      if (!line.starts_with("compiled")) return;
                                      ++compilations;
                                      source.request_stop();
                                    },
                                .compilation = Compilation::on_demand});
  engine.set_limits({.stop = source.get_token()});
  EXPECT_THROW(engine.normalize(engine.parse("h(f(a), g(a))")), Stopped);
  EXPECT_EQ(compilations, 1);
}

TEST(Program, SplitsAStateWithVeryManyEdges) {
  std::string rules;
  for (int i = 0; i < 700; ++i) {
    const std::string own = std::to_string(i);
    rules += i % 2 == 0 ? "f(c" + own + ") -> d" + own + ' ' : "f(c" + own + "(x, y)) -> y ";
  }
  Engine engine =
      Engine::load(unsorted(rules + "f(s(x)) -> x  k -> c698  t(x, y, z) -> r(x, y, z)"));
  EXPECT_EQ(engine.normalize(engine.parse("t(f(k), f(c351(c0, f(c2))), f(s(f(d0))))")).to_string(),
            engine.parse("r(d698, d2, f(d0))").to_string());
}

TEST(Program, SwitchesOnAWholeRun) {
  std::string rules = "g(x) -> x  lazy(x) -> s(g(x)) ";
  for (int i = 0; i < 9; ++i) rules += "f(" + peano(i) + ") -> n" + std::to_string(i) + ' ';
  Engine engine = Engine::load(unsorted(rules + "f(s(x)) -> x"));
  const auto result = [&](const std::string& term) {
    return engine.normalize(engine.parse(term)).to_string();
  };
  EXPECT_EQ(result("f(o)"), "n0");
  EXPECT_EQ(result("f(" + peano(8) + ")"), "n8");
  EXPECT_EQ(result("f(" + peano(9) + ")"), peano(8));
  EXPECT_EQ(result("f(" + peano(30) + ")"), peano(29));
  EXPECT_EQ(result("f(s(s(lazy(s(o)))))"), "n4");
  EXPECT_EQ(result("f(s(s(n1)))"), "s(n1)");
}

}  // namespace
}  // namespace setjit::test
