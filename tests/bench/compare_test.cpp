// ./dev bench, on problems so small that only its plumbing is tried.

#include <filesystem>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/environment.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

// Its names mean something to the peers, or to the naming that hides them; one result is stuck.
constexpr std::string_view awkward_rules = R"(REC-SPEC awkward
  SORTS Bool
  CONS true : -> Bool  Q : -> Bool  J41 : Bool -> Bool
  OPNS where : Bool Bool -> Bool  a-b'" : Bool -> Bool
  VARS eq main : Bool
  RULES
    where(eq, main) -> J41(eq) if eq <> main
    where(eq, main) -> a-b'"(main) if eq = main
    a-b'"(true) -> Q
  EVAL where(Q, true)  where(true, true)  where(Q, Q)
END-SPEC)";

class Comparison : public testing::Test {
protected:
  void SetUp() override {
    if (slowed) GTEST_SKIP() << "it is Python";
    folder_.write("a|b <c>.rec", awkward_rules);
    folder_.write("a|b <c>.expected", "J41(Q)\nQ\na-b'\"(Q)\n");
  }

  Outcome compare(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(),
                     {stand_ins_.path(), "python3", "-B", source_path("bench/compare"),
                      folder_.path(), "--output", folder_.path() / "out", "--build",
                      std::filesystem::path(SETJIT_PROGRAM).parent_path()});
    return run_script(R"(PATH=$1:$PATH "${@:2}")", arguments);
  }

  void stand_in_for(const std::string& program, const std::string& script) const {
    permissions(stand_ins_.write(program, "#!/bin/sh\n" + script),
                std::filesystem::perms::owner_all);
  }

  void expect_agreement(const std::string& peer, const std::string& program) const {
    if (run_script(R"(command -v "$1")", {program}).status != 0) GTEST_SKIP() << "no " << program;
    const Outcome outcome = compare({"--peers", peer});
    EXPECT_EQ(outcome.status, 0) << outcome;
    EXPECT_THAT(read_file(folder_.path() / "out/results.json"),
                HasSubstr('"' + peer + "\": \"ok\""))
        << outcome;
  }

  TempDir folder_;
  TempDir stand_ins_;
};

TEST_F(Comparison, WritesATableAndAChartAndResumes) {
  const Outcome first = compare({"--peers", "none"});
  EXPECT_EQ(first.status, 0) << first;
  EXPECT_THAT(first.out, ContainsRegex(R"(\| a\\\|b \\<c\\> \| [0-9.]+ \|)"));
  EXPECT_THAT(read_file(folder_.path() / "out/results.svg"), HasSubstr(">a|b &lt;c&gt;<"));

  const Outcome resumed = compare({"--peers", "none", "--resume"});
  EXPECT_THAT(resumed.err, testing::Not(HasSubstr("setjit: ")));
  EXPECT_THAT(resumed.out, HasSubstr(first.out.substr(0, first.out.find("## Targets"))));
}

TEST_F(Comparison, GivesAWrongResultNoFigure) {
  folder_.write("a|b <c>.expected", "true\n");
  const Outcome outcome = compare({"--peers", "none"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("| wrong result |"));
}

TEST_F(Comparison, SaysWhereTimeRanOut) {
  folder_.write("loop.rec", "REC-SPEC loop SORTS S OPNS a : -> S RULES a -> a EVAL a END-SPEC");
  const Outcome outcome = compare({"--peers", "none", "--time-limit", "0.3"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("| loop | over 0.3 |"));
}

TEST_F(Comparison, GoesOnPastPeersThatNeverLoad) {
  for (const char* const program : {"mcrl2rewrite", "maude", "ghc"}) {
    stand_in_for(program, R"([ "$1" = --version ] && echo 1.0 || sleep 600)");
  }
  const Outcome outcome = compare({"--load-limit", "0.2"});
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.out, HasSubstr("| load over 0.2 | load over 0.2 | load over 0.2 |"));
}

// The stand-in for jittyc answers `b`, as one that tries the last rule first would.
TEST_F(Comparison, ExcusesAWrongResultOnlyWhereRuleOrderMatters) {
  stand_in_for("mcrl2rewrite", R"([ "$1" = --version ] && echo 1.0 && exit
                                  echo 'parsing: 1 rewriting: 5' >&2; echo Qb)");
  const auto compare_on = [&](const std::string& rules) {
    folder_.write("a|b <c>.rec",
                  "REC-SPEC order SORTS S CONS a : -> S  b : -> S OPNS f : S -> S VARS X : S "
                  "RULES " +
                      rules + " EVAL f(a) END-SPEC");
    return compare({"--peers", "jittyc"});
  };
  folder_.write("a|b <c>.expected", "a\n");
  const Outcome agreeing = compare_on("f(a) -> a  f(X) -> X");
  EXPECT_EQ(agreeing.status, 1) << agreeing;
  EXPECT_THAT(agreeing.out, HasSubstr("| wrong result |"));

  for (const bool has_expected : {true, false}) {
    if (!has_expected) remove(folder_.path() / "a|b <c>.expected");
    const Outcome ordered = compare_on("f(a) -> a  f(X) -> b");
    EXPECT_EQ(ordered.status, 0) << ordered;
    EXPECT_THAT(ordered.out, ContainsRegex(R"(\| [0-9.]+ \| ignores rule order \|)"));
  }

  folder_.write("a|b <c>.expected", "b\n");
  EXPECT_EQ(compare_on("f(a) -> a  f(X) -> b").status, 1) << "setjit itself is never excused";
}

TEST_F(Comparison, TheTableOfIntegralsHasOneResultUnderEveryEngine) {
  const Outcome table = run_script(
      R"sh(cd "$1" && python3 -B -c 'import many_rules; print(many_rules.products(300, 30))')sh",
      {source_path("bench/compare")});
  ASSERT_EQ(table.status, 0) << table;
  const auto file = folder_.write("a|b <c>.rec", table.out);
  // A profile is taken in native code alone, with no walk through the table.
  const Outcome native =
      run_command({SETJIT_PROGRAM, "run", file, "--strategy", "innermost", "--profile"});
  EXPECT_THAT(native.out, ContainsRegex(R"(^(sum\(m[0-6], ){30}done)"));
  EXPECT_THAT(native.out, ContainsRegex("m[1-6]"));
  folder_.write("a|b <c>.expected", native.out);
  EXPECT_EQ(compare({"--peers", "none"}).status, 0);
  expect_agreement("maude", "maude");
}

TEST_F(Comparison, AgreesWithMaude) { expect_agreement("maude", "maude"); }

TEST_F(Comparison, AgreesWithGhc) {
  if (!test_all()) GTEST_SKIP() << "only under ./dev test --all";
  expect_agreement("ghc", "ghc");
}

TEST_F(Comparison, AgreesWithJittyc) {
  if (!test_all()) GTEST_SKIP() << "only under ./dev test --all";
  expect_agreement("jittyc", "mcrl2rewrite");
}

TEST_F(Comparison, TeachesJittycToTellSymbolsWithRulesApart) {
  folder_.write("a|b <c>.rec", R"(REC-SPEC apart
    SORTS S Box Other
    CONS z : -> S  box : S -> Box  o : -> Other
    OPNS neg : S -> S  f : Box -> S  flip : Other -> Other
    VARS B : Box  X : S  Y : Other
    RULES neg(neg(X)) -> X  flip(flip(Y)) -> Y  f(B) -> z if B <> box(z)
    EVAL f(box(neg(z)))  f(box(neg(neg(z))))
  END-SPEC)");
  folder_.write("a|b <c>.expected", "z\nf(box(z))\n");
  const auto translate = std::filesystem::path(SETJIT_PROGRAM).replace_filename("setjit_translate");
  const Outcome outcome =
      run_command({translate, "mcrl2", folder_.path() / "a|b <c>.rec", folder_.path()});
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(read_file(folder_.path() / "rules.dataspec"),
              testing::AllOf(HasSubstr("Qneg(x0) == Qz = false;"),
                             HasSubstr("Qneg(x0) == Qneg(y0) = true && x0 == y0;"),
                             testing::Not(HasSubstr("Qflip(x0) =="))));
  if (test_all()) expect_agreement("jittyc", "mcrl2rewrite");
}

}  // namespace
}  // namespace setjit::test
