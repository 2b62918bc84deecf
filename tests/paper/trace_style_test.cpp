// What a trace shows beyond its three columns.
#include <sstream>

#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::HasSubstr;

std::string peano_trace(std::vector<std::string> words) {
  words.insert(words.begin(), {"trace", peano_file()});
  return run_setjit(words).out;
}

TEST(TraceStyle, ShowsRulesOneSymbolOrTheFirstSteps) {
  EXPECT_EQ(peano_trace({"pred(s(z))", "--rules"}), "root\t7\tz\tpred(s(N)) -> N\n");
  EXPECT_EQ(peano_trace({"mul(s(z), pred(s(z)))", "--symbol", "add", "--symbol", "pred"}),
            "1\t7\tadd(z, mul(z, z))\nroot\t1\tmul(z, z)\n");
  const Outcome first = run_setjit({"trace", troubles_file(), "spin(z)", "--steps", "2"});
  EXPECT_EQ(first.out, "root\t6\tspin(z)\nroot\t6\tspin(z)\n");
  EXPECT_EQ(first.status, 0);
  EXPECT_THAT(run_setjit({"trace", peano_file(), "z", "--symbol", "mull"}).err,
              HasSubstr("did you mean 'mul'?"));
}

TEST(TraceStyle, ShowsTheStepsInsideConditions) {
  const char* const rules = "f(x) -> a if g(x) <> b\ng(x) -> h(x) if h(x) = b\nh(c) -> b\n";
  for (const char* strategy : {"outermost", "lazy", "innermost", "sabre"}) {
    const auto trace = [&](const char* term) {
      return run_setjit({"trace", "-", term, "--conditions", "--strategy", strategy}, rules).out;
    };
    EXPECT_EQ(trace("f(b)"),
              "  if\t1\tg(b) <> b\n    if\t2\th(b) = b\n    fails\t2\n  holds\t1\nroot\t1\ta\n")
        << strategy;
    EXPECT_THAT(trace("f(c)"), testing::StartsWith("  if\t1\tg(c) <> b\n    if\t2\th(c) = b\n"
                                                   "    root\t3\tb\n    holds\t2\n  root\t2\t"))
        << strategy;
  }
}

TEST(TraceStyle, ShowsConditionsThatBindAndThoseOfMcrl2) {
  for (const char* strategy : {"outermost", "sabre"}) {
    const auto trace = [&](const char* rules, const char* term) {
      return run_setjit({"trace", "-", term, "--conditions", "--strategy", strategy}, rules).out;
    };
    EXPECT_EQ(trace("(VAR x y) (RULES f(x) -> y | g(x) -> s(y), a -> y  g(x) -> s(x))", "f(a)"),
              "  if\t1\tg(a) matches s(y)\n  root\t2\ts(a)\n  holds\t1\n"
              "  if\t1\ta = a\n  holds\t1\nroot\t1\ta\n");
    EXPECT_EQ(trace("map f: Nat -> Nat; var n: Nat; eqn n < 5 -> f(n) = n;", "f(1)"),
              "  if\t1\t1 < 5\n  root\tbuilt-in\ttrue\n  holds\t1\nroot\t1\t1\n");
  }
}

TEST(TraceStyle, ConditionsOnlyAddIndentedLines) {
  const std::string term = "half(mul(s(s(z)), half(s^4(z))))";
  for (const char* strategy : {"outermost", "innermost", "sabre"}) {
    std::istringstream lines(peano_trace({term, "--strategy", strategy, "--conditions"}));
    std::string unindented;
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with(' ')) unindented += line + '\n';
    }
    EXPECT_EQ(unindented, peano_trace({term, "--strategy", strategy}));
  }
}

TEST(TraceStyle, ThePromptTakesTheNextStepsAsItIsSet) {
  const std::string term = "mul(s(z), pred(s(z)))";
  const auto answers = [](const std::string& input) {
    return run_setjit({"repl", peano_file()}, input).out;
  };
  EXPECT_EQ(answers(":step " + term + "\n:step 2\n:step 5\n"), peano_trace({term}));
  EXPECT_EQ(run_setjit({"repl"}, "2 -> 1\n1 -> 0\n:step 7\n:print\n:step 2\n").out,
            "7\nroot\t1\t1\n");
  EXPECT_EQ(answers(":set symbol mul\n:set rules on\n:step " + term + "\n:step\n"),
            "powers off, rules off, conditions off, symbol mul\n"
            "powers off, rules on, conditions off, symbol mul\n" +
                peano_trace({term, "--symbol", "mul", "--rules"}));
  EXPECT_THAT(answers(":set conditions on\n:step half(s^4(z))\n:step\n:step\n"),
              testing::EndsWith("off\n" + peano_trace({"half(s^4(z))", "--conditions"})));
}

}  // namespace
}  // namespace setjit::test
