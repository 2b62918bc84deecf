// What the program offers to someone whose rules are slow.
#include <gmock/gmock.h>

#include "support/dialogue.hpp"
#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* racing_rules =
    "(VAR x) (RULES f(g(x)) -> outer  g(a) -> inner  spin(x) -> spin(f(g(a))))";

TEST(SlowRules, AProfileGoesToStandardErrorAndTheStatistics) {
  const Outcome outcome =
      run_setjit({"run", peano_file(), "add(s(s(z)), z)", "--profile", "-O0", "--stats", "-"});
  EXPECT_THAT(outcome.err, HasSubstr("2  fired   rule 2: add(s(M), N) -> s(add(M, N))\n"));
  // Each of the three calls has its own symbol and its first argument read.
  EXPECT_THAT(outcome.out, HasSubstr(R"("inspections": 6)"));
  EXPECT_THAT(run_setjit({"run", peano_file(), "z", "--stats", "-"}).out,
              Not(HasSubstr("inspections")));
}

TEST(SlowRules, AProfileIsShownWhenALimitStopsTheRun) {
  const Outcome outcome =
      run_setjit({"run", troubles_file(), "spin(z)", "--profile", "--max-steps", "1000"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, testing::ContainsRegex("fired +rule [0-9]+: spin"));
}

TEST(SlowRules, ThePromptProfilesAndMemoises) {
  const Outcome outcome =
      run_setjit({"repl", peano_file()}, ":profile pred(s(z))\n:memo fact\nfact(s(s(z)))\n");
  EXPECT_THAT(outcome.out + outcome.err, HasSubstr("1  fired   rule 7: pred(s(N)) -> N"));
  EXPECT_THAT(outcome.out, testing::EndsWith("s(s(z))\n"));
  EXPECT_EQ(run_setjit({"run", peano_file(), "z", "--memo", "fcat"}).status, 1);
}

TEST(SlowRules, LazyIsInEveryCommand) {
  const TempDir folder;
  const std::string file = folder.write("race.trs", racing_rules);
  EXPECT_EQ(run_setjit({"run", file, "f(g(a))", "--strategy", "lazy"}).out, "f(inner)\n");
  EXPECT_EQ(run_setjit({"trace", file, "f(g(a))", "--strategy", "lazy"}).out, "1\t2\tf(inner)\n");
  EXPECT_THAT(run_setjit({"repl", file}, "f(g(a))\n:strategy lazy\nf(g(a))\n").out,
              testing::AllOf(testing::StartsWith("outer\n"), testing::EndsWith("f(inner)\n")));
}

TEST(SlowRules, CheckNamesRulesThatNeedSingleSteps) {
  const TempDir folder;
  EXPECT_THAT(run_setjit({"check", folder.write("race.trs", racing_rules)}).out,
              HasSubstr("needs single steps: yes; if that is slow, try --strategy lazy\n"));
  EXPECT_THAT(run_setjit({"check", source_path("bench/rules/groups.rec")}).out,
              HasSubstr("needs single steps: no\n"));
}

TEST(SlowRules, ASlowRunOnATerminalSuggestsLazyOnce) {
  const TempDir folder;
  Dialogue run(Dialogue::Channel::terminal,
               {"run", folder.write("race.trs", racing_rules), "spin(a)"});
  run.await("try the strategy lazy");
  EXPECT_THAT(run.await(" steps/s, "), Not(HasSubstr("lazy")));
  run.send("\x03");
  EXPECT_EQ(run.finish(), 130);
}

}  // namespace
}  // namespace setjit::test
