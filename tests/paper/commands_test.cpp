// `match`, `trace`, `check` and `show automaton`, and their verbs at the prompt.

#include <set>

#include <gmock/gmock.h>

#include "paper/study.hpp"
#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(StudyCommands, MatchPrintsPositionsAndRules) {
  const std::string term = "add(s(pred(s(z))), mul(z, half(s(s(N)))))";
  const std::string lines = "root\t2\n1.1\t7\n2\t3\n2.2\t12\n";
  EXPECT_EQ(run_setjit({"match", peano_file(), term}).out, lines);
  EXPECT_EQ(run_setjit({"match", peano_file(), term, "--relation", "outermost", "--native"}).out,
            lines);
  EXPECT_EQ(run_setjit({"match", peano_file(), "add(z)"}).status, 1);
  EXPECT_EQ(run_setjit({"match", peano_file(), "z", "--relation", "other"}).status, 2);
}

TEST(StudyCommands, TracePrintsEachStep) {
  const auto trace = [](const std::string& term, const std::string& strategy = "outermost") {
    return run_setjit({"trace", troubles_file(), term, "--strategy", strategy}).out;
  };
  EXPECT_EQ(trace("add(s(z), add(z, z))"),
            "root\t2\ts(add(z, add(z, z)))\n1\t1\ts(add(z, z))\n1\t1\ts(z)\n");
  EXPECT_EQ(trace("twin(add(z, z))"), "root\t11\tpair(add(z, z), add(z, z))\n1\t1\tpair(z, z)\n");
  for (const char* const strategy : {"innermost", "sabre"}) {
    EXPECT_EQ(trace("twin(add(z, z))", strategy), "1\t1\ttwin(z)\nroot\t11\tpair(z, z)\n");
  }
  EXPECT_EQ(trace("countdown(zero(z))"), "root\t17\tz\n");
  EXPECT_EQ(trace("z"), "");

  const Outcome stopped = run_setjit({"trace", troubles_file(), "spin(z)", "--max-steps", "2"});
  EXPECT_EQ(stopped.out, "root\t6\tspin(z)\nroot\t6\tspin(z)\n");
  EXPECT_EQ(stopped.status, 3);
  EXPECT_EQ(run_script(R"("$0" trace "$1" 'spin(z)' | head -1)", {troubles_file()}).status, 1);
}

TEST(StudyCommands, CheckReportsOnTheRules) {
  const TempDir folder;
  const std::string file = folder.write("rules.trs", R"((VAR x y)
(RULES
eq(x, x) -> true
eq(x, y) -> false
not(not(x)) -> x
not(true) -> false
))");
  const Outcome outcome = run_setjit({"check", file});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("symbols: 4 (2 with rules)\nrules: 4 (0 conditional)\n"));
  EXPECT_THAT(outcome.out, HasSubstr("overlaps that disagree: 1\n  " + file +
                                     ":4:1: rule 2 of eq waits for rule 1\n"));
  EXPECT_THAT(outcome.out, HasSubstr("non-linear rules: 1\n  " + file + ":3:1: rule 1: eq(x, x)"));
  EXPECT_THAT(outcome.out, HasSubstr("with rules: 1\n  " + file + ":5:1: rule 3"));

  const std::string model = folder.write("model.mcrl2", R"(map f: Nat -> Nat; var n: Nat;
      eqn n < 5 -> f(n) = 1; n >= 5 -> f(n) = 2; n > 9 -> f(n) = 3;)");
  EXPECT_THAT(run_setjit({"check", model}).out, HasSubstr("overlaps that disagree: 1\n"));
  EXPECT_EQ(run_setjit({"check", folder.write("bad.trs", "(VAR x y) (RULES f(x) -> y)")}).status,
            1);
}

TEST(StudyCommands, CheckSaysWhatWasProved) {
  const auto verdict = [](const char* rules) {
    const std::string report = run_setjit({"check", "-"}, rules).out;
    return report.substr(report.find("every term has one normal form: "));
  };
  EXPECT_THAT(verdict("a -> b"), HasSubstr(": proved\n"));
  EXPECT_THAT(verdict("a -> b\na -> c"), HasSubstr(": proved only given rule order"));
  EXPECT_THAT(verdict("a -> a"), HasSubstr(": not proved\n"));
}

TEST(StudyCommands, CheckFindsRulesThatCanNeverFire) {
  const auto report = [](const char* rules) { return run_setjit({"check", "-"}, rules).out; };
  EXPECT_THAT(report("f(x) -> a\nf(y) -> d\nf(b) -> c"),
              HasSubstr("rules that can never fire: 2\n"
                        "  <stdin>:2:1: rule 2: f(y) -> d (rule 1 always applies first)\n"
                        "  <stdin>:3:1: rule 3: f(b) -> c (rule 1 always applies first)\n"));
  for (const char* rules : {"f(x, x) -> a\nf(s(y), s(y)) -> b",
                            "f(x) -> a if g(x) = b\nf(s(y)) -> b if y = c, g(s(y)) = b"}) {
    EXPECT_THAT(report(rules), HasSubstr("never fire: 1\n")) << rules;
  }
  for (const char* rules :
       {"f(b) -> c\nf(x) -> a", "f(x, x) -> a\nf(x, y) -> b", "f(x) -> a if x = c\nf(b) -> c",
        "f(x) -> a if x = c\nf(x) -> b if x <> c",
        "map f: Nat -> Nat; var p: Pos; n: Nat; eqn f(p) = 1; f(n) = 0;"}) {
    EXPECT_THAT(report(rules), HasSubstr("never fire: 0\n")) << rules;
  }
}

TEST(StudyCommands, CheckWarnsOfARuleThatOnlyPermutes) {
  const auto warnings = [](const std::string& rules) {
    return run_setjit({"check", "-"}, "vars x y w\n" + rules).err;
  };
  EXPECT_EQ(
      warnings("f(x, y) -> f(y, x)"),
      "<stdin>:2:1: warning: rule 1 only permutes its arguments, so it loops wherever it fires\n");
  for (const char* rules : {"f(x, y, w) -> f(y, w, x)", "f(x, f(y, w)) -> f(y, f(x, w))",
                            "g(f(s(x), s(y)), a) -> g(f(s(y), s(x)), a)", "f(x) -> f(x)"}) {
    EXPECT_THAT(warnings(rules), HasSubstr("loops wherever it fires")) << rules;
  }
  EXPECT_THAT(warnings("f(s(x), y) -> f(y, s(x))"), HasSubstr("loops on some terms"));
  EXPECT_THAT(warnings("f(0, y) -> y\nf(x, y) -> f(y, x)"), HasSubstr("unless an earlier rule"));
  EXPECT_THAT(
      run_setjit({"check", "-"}, "map f: Nat # Nat -> Nat; var m, n: Nat; eqn f(m, n) = f(n, m);")
          .err,
      HasSubstr("rule 1 only permutes"));
  for (const char* rules :
       {"f(f(x, y), w) -> f(x, f(y, w))", "f(a, b) -> f(b, a)", "f(x, y) -> g(y, x)",
        "f(s(x), y) -> f(y, x)", "f(x, y) -> f(y, x) if less(y, x) = true",
        "f(s(x), y) -> s(f(x, y))\nf(x, s(y)) -> f(s(y), x)"}) {
    EXPECT_EQ(warnings(rules), "") << rules;
  }
}

TEST(StudyCommands, CheckCountsOnlyTheModelsOwnNames) {
  EXPECT_THAT(run_setjit({"check", "-"}, R"(sort T = struct leaf | fork(left: T, T); Row = List(T);
      map size: T -> Nat; var t: T; eqn size(leaf) = #[1 / 2];  t < t = false;)")
                  .out,
              testing::StartsWith("sorts: 2\nsymbols: 4 (1 with rules)\nrules: 2 (0 conditional)\n"
                                  "overlaps"));
}

TEST(StudyCommands, EachStateOfThePictureIsInTheIr) {
  const TempDir folder;
  const std::string nested = folder.write("if.rec", if_rules);
  for (const std::string& file : {peano_file(), troubles_file(), nested}) {
    const std::string level = file == nested ? "-O0" : "-O2";
    const std::string picture = run_setjit({"show", "automaton", file, level}).out;
    const std::string ir = run_setjit({"show", "ir", file, level}).out;
    std::set<std::string> states;
    for (std::size_t at = 0; (at = picture.find(R"("right"><b>)", at)) != std::string::npos;) {
      at = picture.find("<b>", at) + 3;
      const std::string name = picture.substr(at, picture.find('<', at) - at);
      EXPECT_NE(ir.find('\n' + name + ':'), std::string::npos) << name << " of " << file;
      states.insert(name);
    }
    EXPECT_GT(states.size(), 8U);
    EXPECT_THAT(picture, HasSubstr("< " + std::to_string(states.size()) + " states >"));
  }
}

TEST(StudyCommands, ThePictureCanBeCutDown) {
  const std::string part = run_setjit({"show", "automaton", peano_file(), "--symbol", "add"}).out;
  EXPECT_THAT(part, HasSubstr("s(M)@1 ↪ R2@ε"));
  EXPECT_THAT(part, Not(HasSubstr("R3@")));
  EXPECT_THAT(run_setjit({"show", "automaton", peano_file(), "--max-states", "2"}).out,
              HasSubstr("The first 2 states"));
  EXPECT_THAT(run_setjit({"show", "automaton", peano_file(), "--symbol", "s"}).err,
              HasSubstr("'s' has no rules"));

  const TempDir folder;
  const std::string full = run_setjit({"show", "automaton", folder.write("plus.rec", plus_rules),
                                       "--relation", "direct"})
                               .out;
  EXPECT_THAT(full, HasSubstr("plus(x, s(y))@1, s(z)@2 ↪ R1@ε"));
  EXPECT_THAT(full, HasSubstr(" 4 states "));
}

TEST(StudyCommands, NamesStayTextInAnImage) {
  if (run_script("command -v dot").status != 0) GTEST_SKIP() << "Graphviz is not installed";
  const TempDir folder;
  const std::string file = folder.write("odd.ari", R"((format TRS)
(fun |<b>&"| 1) (fun |\N]| 0) (rule (|<b>&"| |\N]|) |\N]|))");
  const std::string image = folder.path() / "a $(b).svg";
  for (const bool full : {false, true}) {
    std::vector<std::string> words{"show", "automaton", file, "-o", image};
    if (full) words.insert(words.end(), {"--relation", "outermost"});
    const Outcome outcome = run_setjit(words);
    ASSERT_EQ(outcome.status, 0) << outcome;
    EXPECT_THAT(read_file(image), HasSubstr("&lt;b&gt;&amp;&quot;"));
    EXPECT_THAT(read_file(image), HasSubstr(R"(\N])"));
  }
  const Outcome without =
      run_script(R"(PATH=/nowhere "$0" show automaton "$1" -o "$2")", {file, image});
  EXPECT_THAT(without.err, HasSubstr("cannot run Graphviz's dot"));
  EXPECT_THAT(read_file(image), HasSubstr("</svg>"));
}

TEST(StudyCommands, ThePromptTracesStepsMatchesAndChecks) {
  const auto answers = [](const std::string& input) {
    return run_setjit({"repl", troubles_file()}, input).out;
  };
  const std::string trace = "root\t11\tpair(add(z, z), add(z, z))\n1\t1\tpair(z, z)\n";
  EXPECT_EQ(answers(":trace twin(add(z, z))\n:print\n"), trace + "pair(z, z)\n");
  EXPECT_EQ(answers(":step twin(add(z, z))\n:step\n:step\n"), trace);
  EXPECT_THAT(answers(":step twin(add(z, z))\n:matches\n"), HasSubstr("\n1\t1\n2\t1\n"));
  EXPECT_THAT(answers(":check\n"), HasSubstr("non-linear rules: 1\n"));
}

TEST(Check, WarnsOfAPatternThatNoValueOfMcrl2Has) {
  const auto warnings = [](const std::string& pattern) {
    return run_setjit({"check", "-", "--format", "mcrl2"},
                      "map f: FSet(Nat) # List(Nat) -> Nat; var t: FSet(Nat); j: Nat; l: List(Nat);"
                      "eqn f(" +
                          pattern + ") = 1;")
        .err;
  };
  for (const char* pattern : {"t + {j}, l", "t, l ++ [j]", "t, l <| j", "t, tail(l)"})
    EXPECT_THAT(warnings(pattern), testing::HasSubstr("can match no value")) << pattern;
  for (const char* pattern : {"{}, j |> l", "t, [j, 0]"})
    EXPECT_EQ(warnings(pattern), "") << pattern;
}

}  // namespace
}  // namespace setjit::test
