// The prompt with piped input.
#include <gmock/gmock.h>

#include "support/dialogue.hpp"
#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::MatchesRegex;
using testing::StartsWith;

Outcome converse(const std::string& rules, std::string_view input) {
  return run_setjit({"repl", rules}, input);
}

TEST(Prompt, PrintsNormalFormsAndNotesTheirCost) {
  const Outcome outcome = converse(peano_file(), "\n# a comment (\npred(\n  s(z) # here)\n)");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, "z\n");
  EXPECT_THAT(outcome.err, MatchesRegex("\\(1 step, [0-9.]+ [um]?s\\)\n"));
}

TEST(Prompt, NamesResults) {
  const Outcome outcome =
      converse(peano_file(),
               ":let two = add(s(z), s(z))\nmul(two, two)\n:let four\npred(it)\n"
               ":names\n:quit\nz\n");
  EXPECT_EQ(outcome.out, unary(4) + '\n' + unary(3) + "\nfour = " + unary(4) +
                             "\nit = " + unary(3) + "\ntwo = " + unary(2) + '\n');
}

TEST(Prompt, NamedNumbersAndListsKeepTheirSorts) {
  const TempDir folder;
  const Outcome outcome = converse(
      folder.write("model.mcrl2", "sort Colour = struct red | blue;"),
      "6 * 7\n:let row = [it,\n it + 1]\n#row + head(row)\nred in row\n!it\n[red] <| blue\n"
      "it == it\n:why 1 + head(tail([1]))");
  EXPECT_THAT(outcome.out, StartsWith("42\n44\n[red, blue]\ntrue\n"));
  EXPECT_THAT(outcome.out, HasSubstr("head([]) is stuck"));
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("<prompt>:5:"), HasSubstr("<prompt>:6:")));
}

TEST(Prompt, AMistakeIsNamedAndTheSessionGoesOn) {
  const std::pair<const char*, const char*> mistakes[] = {
      {"fcat(z)", "did you mean 'fact'?"},
      {":let answer = z\ns(anwser)", "did you mean 'answer'?"},
      {":rules evn", "did you mean 'even'?"},
      {":relaod", "did you mean ':reload'?"},
      {":let yes = even(z)\ns(yes)", "Bool"},
      {":let add = z", "'add' is a symbol"},
      {":why", "no result yet"},
      {":load", "usage: :load FILE"},
      {":undo", "nothing has been added"},
      {":declare f Nat -> Nat", "f : S S -> S"},
      {":declare f : Nta -> Nat", "did you mean 'Nat'?"},
      {":limits steps many", "whole number"},
      {"z\ns(z,\n z))", "<prompt>:3:"}};
  for (const auto& [input, message] : mistakes) {
    const Outcome outcome = converse(peano_file(), std::string(input) + "\npred(s(s(z)))\n");
    EXPECT_EQ(outcome.status, 1) << input;
    EXPECT_THAT(outcome.err, HasSubstr(message)) << input;
    EXPECT_THAT(outcome.out, testing::EndsWith("s(z)\n")) << input;
  }
}

TEST(Prompt, AddsListsAndTakesBackRules) {
  const Outcome outcome = converse(peano_file(),
                                   ":let stuck = pred(z)\n:rule pred(z) -> z\n:rule pred(z) -> N\n"
                                   ":reload\n:rules pred\nstuck\n:undo\nstuck\n");
  EXPECT_EQ(outcome.out, "rule 7: pred(s(N)) -> N\nrule 13: pred(z) -> z\nz\npred(z)\n");
}

TEST(Prompt, DeclaresWhatANewRuleNeeds) {
  EXPECT_EQ(converse(peano_file(),
                     ":declare sort Box\n:declare box : Nat Nat -> Box\n:declare K : Nat\n"
                     ":declare both : Nat -> Box\n:rule both(K) -> box(K, K)\n:reload\nboth(z)")
                .out,
            "box(z, z)\n");
  EXPECT_EQ(
      run_setjit({"repl"}, ":declare a 0\n:declare f 1\n:declare X\n:rule f(f(X)) -> X\nf(f(f(a)))")
          .out,
      "f(a)\n");
}

TEST(Prompt, ReadsRecAsAFileHasIt) {
  const Outcome outcome = converse(peano_file(),
                                   "% (\n:declare max: Nat, Nat->Nat # larger\n:declare K L: Nat\n"
                                   ":rule max(K, L) -> L % (\n:let two = s(s(z))\nmax(two;two)#");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(outcome.out, "s(s(z))\n");
}

TEST(Prompt, TakesANameAsAriPrintsIt) {
  const TempDir folder;
  const std::string file = folder.write("a.ari", "(format TRS) (fun |0| 0) (fun a 0) (rule |0| a)");
  EXPECT_EQ(converse(file, ":rules |0|\n:rules 0\n:declare |1| 1\n(1 0)").out,
            "rule 1: (rule |0| a)\nrule 1: (rule |0| a)\n(|1| a)\n");
  EXPECT_THAT(run_setjit({"show", "automaton", file, "--symbol", "|0|"}).out, HasSubstr("R1@"));
}

TEST(Prompt, AnOpaqueConstantBecomesTheSymbolThatANewRuleDeclares) {
  const TempDir folder;
  EXPECT_EQ(converse(folder.write("a.trs", "(RULES f(a) -> b)"), "f(c)\n:rule f(c) -> d\nit").out,
            "f(c)\nd\n");
}

TEST(Prompt, CtrlCEndsAPipedSession) {
  Dialogue prompt(Dialogue::Channel::pipes, {"repl", troubles_file()});
  prompt.send("z\nspin(z)\nspin(z)\n");
  prompt.await(" steps");
  prompt.interrupt();
  prompt.await("interrupted");
  EXPECT_EQ(prompt.finish(), 130);
}

TEST(Prompt, NoticesAChangedFileAndKeepsItsRulesWhereReloadingFails) {
  const TempDir folder;
  const std::string file = folder.write("rules.trs", "(RULES f(a) -> b)");
  const auto edit = [&](std::string_view text) {
    const auto before = std::filesystem::last_write_time(file);
    last_write_time(folder.write("rules.trs", text), before + std::chrono::seconds(1));
  };
  Dialogue prompt(Dialogue::Channel::pipes, {"repl", file});
  const auto answer = [&](const std::string& input) {
    prompt.send(input + "\n");
    return prompt.await(" step");
  };
  answer(":let kept = f(a)");

  edit("(RULES f(a) -> ");
  EXPECT_THAT(answer("f(a)"), HasSubstr("the file has changed; :reload reads it again\nb\n"));
  EXPECT_THAT(answer(":reload\nf(a)"), AllOf(HasSubstr("rules.trs:1:"), HasSubstr("^\nb\n")));

  edit("(RULES f(a) -> c)");
  EXPECT_THAT(answer(":reload\nkept\nf(a)"),
              AllOf(HasSubstr("'kept' does not fit the present rules"), HasSubstr("\nc\n")));
  edit("(RULES f(b) -> d)");
  EXPECT_THAT(answer(":reload\nf(kept)"), HasSubstr("\nd\n"));
}

TEST(Prompt, SetsLimitsAndTheStrategy) {
  const Outcome outcome = converse(troubles_file(),
                                   ":limits memory 64M\n:limits steps 1000\nempty(one(spin(z)))\n"
                                   ":strategy innermost\nempty(one(spin(z)))\n:limits steps off\n");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.out,
            "steps off, time off, memory 64.0 MiB\nsteps 1,000, time off, memory 64.0 MiB\ns(z)\n"
            "strategy innermost\nsteps off, time off, memory 64.0 MiB\n");
  EXPECT_THAT(outcome.err, HasSubstr("the step limit was reached"));
}

TEST(Prompt, ShowsHelpAndStatistics) {
  EXPECT_THAT(converse(peano_file(), "help\n").out, HasSubstr(":reload"));
  EXPECT_THAT(converse(peano_file(), "pred(s(z))\n:stats\n").out,
              AllOf(HasSubstr("rules      12\n"), HasSubstr("rewriting  1 step in ")));
}

TEST(Prompt, TheManualHasEveryCommand) {
  const std::string manual = read_file(source_path("docs/command-line.md"));
  std::istringstream help(converse(peano_file(), ":help\n").out);
  for (std::string word; help >> word;) {
    if (!word.starts_with(':')) continue;
    EXPECT_THAT(manual, HasSubstr('`' + word));
  }
}

TEST(Prompt, SaysWhyEachRuleFailsAndFollowsTheCause) {
  EXPECT_EQ(converse(peano_file(), ":why even(s(pred(z)))").out,
            "even(s(pred(z))) is stuck:\n"
            "  rule 8: even(z) -> true\n"
            "    needs z at 1, but finds s(pred(z))\n"
            "  rule 9: even(s(z)) -> false\n"
            "    needs z at 1.1, but finds pred(z)\n"
            "  rule 10: even(s(s(N))) -> even(N)\n"
            "    needs s(N) at 1.1, but finds pred(z)\n"
            "pred(z) is stuck:\n"
            "  rule 7: pred(s(N)) -> N\n"
            "    needs s(N) at 1, but finds z\n");
  EXPECT_THAT(converse(peano_file(), "s(half(s(s(s(z)))))\n:why").out,
              HasSubstr("    matches, but even(N) is false, not true\n"));
  EXPECT_THAT(converse(troubles_file(), ":why same(z, add(s(z), z))").out,
              HasSubstr("    needs N to be both z and s(z)\n"));
  EXPECT_THAT(converse(troubles_file(), ":why tree(" + unary(90) + ')').out,
              StartsWith("Nothing is stuck"));
}

TEST(Prompt, AbbreviatesAHugeResultAndSavesItWhole) {
  const TempDir folder;
  const std::string file = folder.write("a result", "old");
  const Outcome outcome =
      converse(troubles_file(), "exp(" + unary(12) + ")\n:save " + file + "\n:save /dev/full\n");
  EXPECT_THAT(outcome.out, MatchesRegex("(s\\(){150}\\.\\.\\.\n"));
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("4,097 symbols"), HasSubstr("No space left")));
  EXPECT_EQ(read_file(file), unary(4096) + '\n');
}

TEST(Prompt, TheSharedFormOfAnAstronomicTermReadsBack) {
  EXPECT_EQ(converse(troubles_file(), ":shared tree(s(s(s(z))))").out,
            ":let t1 = pair(z, z)\n:let t2 = pair(t1, t1)\npair(t2, t2)\n");

  const TempDir folder;
  const std::string file = folder.path() / "shared";
  const std::string tree = "tree(" + unary(200) + ')';
  const Outcome saving =
      converse(troubles_file(), tree + "\n:save-shared " + file + "\n:save " + file + '\n');
  EXPECT_THAT(saving.err, AllOf(HasSubstr("3.21e+60 symbols, 201 when shared"),
                                HasSubstr("would fill the disk")));
  EXPECT_THAT(converse(troubles_file(), read_file(file) + "same(it, " + tree + ")\n").out,
              testing::EndsWith("...\nz\n"));
}

}  // namespace
}  // namespace setjit::test
