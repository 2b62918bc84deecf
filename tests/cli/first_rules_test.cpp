// Starting from nothing: rules at the prompt and on standard input, and keeping them in a file.
#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const std::string addition_rules = "add(0, y) -> y\nadd(s(x), y) -> s(add(x, y))\n";

/// A piped session in a folder of its own.
class FirstRules : public testing::Test {
protected:
  Outcome type(const std::string& input, const std::string& file = {},
               const std::string& editor = "false") const {
    return run_script(R"(cd "$1"; printf %s "$2" | EDITOR=$4 "$0" repl ${3:+"$3"})",
                      {folder_.path(), input, file, editor});
  }
  std::string text_of(const char* name) const { return read_file(folder_.path() / name); }

  TempDir folder_;
};

TEST_F(FirstRules, ALineWithAnArrowIsARule) {
  const Outcome outcome = type(addition_rules + "add(s(0), s(0))\na -> b\n:undo\n:rules\n");
  EXPECT_EQ(outcome.out, "s(s(0))\nrule 1: add(0, y) -> y\nrule 2: add(s(x), y) -> s(add(x, y))\n");
  EXPECT_THAT(outcome.err,
              AllOf(HasSubstr("Added as rule 1. Variable: y. New symbols: add and 0.\n"),
                    HasSubstr("Added as rule 2. Variables: x and y. New symbol: s.\n"),
                    HasSubstr("Added as rule 3. It has no variables.")));
  EXPECT_EQ(type("pred(z) -> z\npred(z)", peano_file()).out, "z\n");
  EXPECT_THAT(type("f(z) -> z", peano_file()).err, HasSubstr("unknown symbol 'f'"));
  EXPECT_EQ(type("(rule a b)\na", folder_.write("a.ari", "(format TRS) (fun a 0) (fun b 0)")).out,
            "b\n");
}

TEST_F(FirstRules, ATermDeclaresItsSymbolsUnlessTheyLookLikeSlips) {
  const char* const rule = "add(0, y) -> y\n";
  const Outcome outcome =
      type(rule + std::string("add(0, s^2(0))\n:let p = pair(it, sort(0))\np\nad(0, 0)"));
  EXPECT_EQ(outcome.out, "s(s(0))\npair(s(s(0)), sort(0))\n");
  EXPECT_THAT(outcome.err,
              AllOf(HasSubstr("New symbol: s.\n(1 step, "), HasSubstr("did you mean 'add'?")));
  EXPECT_EQ(run_setjit({"run", "-", "add(0, s(0))", "s(0, 0)"}, rule).out, "s(0)\n\n");
  EXPECT_EQ(run_setjit({"trace", "-", "add(0, s(0))"}, rule).out, "root\t1\ts(0)\n");
  EXPECT_EQ(run_setjit({"match", "-", "s(add(0, 0))"}, rule).out, "1\t1\n");
  EXPECT_EQ(run_setjit({"run", "-"}, rule + std::string("add(0, s(0))")).out, "s(0)\n");
}

TEST_F(FirstRules, TakeOnOperatorsWhenALineNeedsThem) {
  const Outcome outcome = type(
      "fact(0) -> 1\nfact(0)\nfact(n:Int) -> n * fact(n-1) if n > 0\nfact(it + 3)\nit-4\n"
      "op |-> prec 20\n\"#(\" |-> max(it, 1)\n:why fact(1.5)\n:write a.rules\n");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.out, AllOf(testing::StartsWith("1\n24\n20\n\"#(\" |-> 20\n"),
                                 HasSubstr("needs n to be of type Int, but finds 1.5")));
  EXPECT_THAT(outcome.err, HasSubstr("Added as rule 2. Variable: n.\n"));
  EXPECT_EQ(type("fact(3) |-> 1", "a.rules").out, "6 |-> 1\n");
  EXPECT_EQ(type("5-3\nmax(it, 1)").out, "2\n2\n");

  folder_.write("b.rules", "big(x) -> max(x, 5)");
  EXPECT_EQ(type("big(1)\nbig(1 + 1)\n:write\n:reload\nbig(1)", "b.rules").out,
            "max(1, 5)\n5\n5\n");
}

TEST_F(FirstRules, OperatorsWorkInEachCommand) {
  const std::string rules = "f(n:Int) -> y if g(y) := g(n + 1)\nx + 0 -> x\n";
  EXPECT_EQ(run_setjit({"trace", "-", "h(f(1))"}, rules).out,
            "1\t1\th(1 + 1)\n1\tbuilt-in\th(2)\n");
  EXPECT_EQ(run_setjit({"trace", "-", "f(1)"}, "d(x + y) -> no\nf(n) -> d(m) if m := n + 1").out,
            "root\t2\td(1 + 1)\n1\tbuilt-in\td(2)\n");
  EXPECT_EQ(run_setjit({"match", "-", "f(a + 0) * f(1)"}, rules).out, "1.1\t2\n2\t1\n");
  EXPECT_THAT(run_setjit({"check", "-"}, rules).out,
              HasSubstr("symbols: 2 (1 with rules)\nrules: 2 (1 conditional)\n"));
  EXPECT_EQ(run_setjit({"run", "-", "id(1 + 1)"}, "id(x) -> x").out, "2\n");
  const std::string file = folder_.write("a.rules", "strategy lazy\n" + rules);
  EXPECT_EQ(type(":strategy", file).out, "strategy lazy\n");
  EXPECT_EQ(
      run_setjit({"run", file, "--terms", "-"}, "sin(a) + 0\n\n# none\nh(f(1), a)\nh(a)\n").out,
      "sin(a)\n\nh(2, a)\nh(a)\n");
}

TEST_F(FirstRules, DeclarationsOverrideTheConvention) {
  EXPECT_EQ(type(":declare a b\n:declare N 0\nf(a, b, N) -> b\nf(1, 2, N)\nf(1, 2, 3)").out,
            "2\nf(1, 2, 3)\n");
  EXPECT_EQ(type(":declare X Y\n:declare max : Nat Nat -> Nat\nmax(X, Y) -> Y\n:write a.rec\n"
                 ":load a.rec\nmax(z, s(z))\n:info X",
                 peano_file())
                .out,
            "s(z)\nX is a variable of sort Nat\n");
  EXPECT_EQ(type(":declare sort S\n:declare a : -> S\n:declare f : S -> S\n:declare x : S\n"
                 ":rule f(x) -> x\nf(a)\n:type")
                .out,
            "a\nit : S\n");
}

TEST_F(FirstRules, RunFromAFileAndFromStandardInput) {
  const Outcome piped = run_setjit({"run", "-", "add(s(0), 0)"}, addition_rules);
  EXPECT_EQ(piped.out, "s(0)\n");
  EXPECT_EQ(piped.err, "<stdin>: note: x and y are taken as variables\n");
  EXPECT_EQ(run_setjit({"run", folder_.write("sums", addition_rules + "add(0, 0)")}).out, "0\n");
  EXPECT_EQ(run_setjit({"trace", "-", "pred(s(z))"}, read_file(peano_file())).out, "root\t7\tz\n");
  EXPECT_EQ(run_setjit({"run", "-", "--terms", "-"}, addition_rules).status, 2);
  EXPECT_EQ(run_setjit({"repl", "-"}, addition_rules).status, 2);
}

TEST_F(FirstRules, AreWrittenInTheFormatOfTheEndingAndLoadBack) {
  for (const std::string name : {"sums", "sums.rules", "sums.rec", "sums.trs"}) {
    EXPECT_EQ(type(addition_rules + ":write " + name).status, 0);
    EXPECT_EQ(type("add(s(0), 0)", name).out, "s(0)\n") << name;
  }
  EXPECT_EQ(text_of("sums.rules"), "vars x y\n" + addition_rules);
  type(addition_rules + ":write sums.ari\n:write sums.mcrl2");
  EXPECT_EQ(type("(add 0 0)", "sums.ari").out, "|0|\n");
  EXPECT_EQ(type("add(_0, _0)", "sums.mcrl2").out, "_0\n");
  EXPECT_THAT(type(addition_rules + ":write sums.maude").err, HasSubstr("would not load back"));
  EXPECT_THAT(type(addition_rules + ":write none/a").err, HasSubstr("No such file"));
}

TEST_F(FirstRules, WritingToTheirOwnFileLosesNothingAndRepeatsNothing) {
  folder_.write("a.rules", "# mine\nf(x) -> x");
  const Outcome outcome = type("g(y, Nil()) -> y\n:write\n:write\n:reload\n:rules", "a.rules");
  EXPECT_EQ(outcome.out, "rule 1: f(x) -> x\nrule 2: g(y, Nil) -> y\n");
  EXPECT_EQ(text_of("a.rules"), "# mine\nf(x) -> x\nvars y\nsymbols Nil/0\ng(y, Nil) -> y\n");

  folder_.write("a.mcrl2",
                "map f: Nat -> Nat; % mine\nvar n, unused: Nat;\neqn f(0) = 1;\ninit delta;");
  type(":rule n > 0 -> f(n) = n % more\n:rule map c: Nat; eqn c = f(7);\n:write", "a.mcrl2");
  EXPECT_THAT(text_of("a.mcrl2"),
              AllOf(HasSubstr("% mine"), HasSubstr("init delta;\n\nvar n: Nat;")));
  EXPECT_EQ(type("c + f(0)", "a.mcrl2").out, "8\n");

  folder_.write("a.rec", read_file(peano_file()));
  EXPECT_THAT(type("pred(z) -> z\n:write\n:write b.rec", "a.rec").err,
              HasSubstr("would lose its comments"));
  EXPECT_EQ(text_of("a.rec"), read_file(peano_file()));
  EXPECT_EQ(type("half(s(z)) -> z\n:write", "b.rec").status, 0);
  EXPECT_EQ(type("half(s(pred(z)))", "b.rec").out, "z\n");
}

TEST_F(FirstRules, WritingKeepsTheTermsOfMeta) {
  folder_.write("a.rec", "SORTS S CONS a : -> S EVAL\nMETA\nprint \"a\"\nEND-META\n");
  type(":write b.rec", "a.rec");
  EXPECT_THAT(text_of("b.rec"), HasSubstr("EVAL\n  a\n"));
}

TEST_F(FirstRules, EditOpensTheFileAndReadsItAgain) {
  EXPECT_EQ(type("a -> b\n:write it's $(x).rules\n:edit\na", "", "sed -i s/b/c/").out, "c\n");
  EXPECT_EQ(type(":edit new.rules\na", "", "echo 'a -> d' >").out, "d\n");
  const Outcome failed = type(":edit\na", "new.rules");
  EXPECT_THAT(failed.err, HasSubstr("the editor 'false' failed"));
  EXPECT_EQ(failed.out, "d\n");
  EXPECT_THAT(type("a -> b\n:edit").err, HasSubstr("try :write FILE"));
  EXPECT_THAT(type("a -> b\n:edit new.rules").err, HasSubstr("would drop what has been added"));
}

TEST_F(FirstRules, InfoAndTypeShowDeclarationsAndSorts) {
  EXPECT_EQ(type(":info even\n:info N\n:info Bool\n:type even(z)\n:let two = s(s(z))\n:type two\n"
                 ":info two",
                 peano_file())
                .out,
            "even : Nat -> Bool\n  defined by rules 8, 9 and 10\nN is a variable of sort Nat\n"
            "sort Bool\n  true : -> Bool\n  false : -> Bool\n  even : Nat -> Bool\n"
            "even(z) : Bool\ntwo : Nat\ntwo = s(s(z))\n");
  EXPECT_THAT(type(":info evn", peano_file()).err, HasSubstr("did you mean 'even'?"));
  EXPECT_EQ(type(addition_rules + ":info s\n:info 0\n:info x").out,
            "s is a symbol with 1 argument\n0 is a constant\nx is a variable\n");
  EXPECT_THAT(type(addition_rules + ":type s(0)").err, HasSubstr("has no sort"));

  folder_.write("a.mcrl2",
                "sort T = struct leaf % one\n | fork(T, T);\nmap f: T -> Nat; var t: T;");
  EXPECT_EQ(type(":info T\n:info fork\n:info f\n:info t\n:info head\n:type [f(t) - 1]\n:type f",
                 "a.mcrl2")
                .out,
            "sort T = struct leaf | fork(T, T);\ncons fork: T # T -> T;\nmap f: T -> Nat;\n"
            "var t: T;\nbuilt in: head: List(S) -> S\n[f(t) - 1] : List(Int)\nf : T -> Nat\n");
}

TEST_F(FirstRules, ANearMissGetsTheRightHint) {
  const std::string model = folder_.write("a.mcrl2", "map f: Nat -> Nat;");
  const std::array<std::string, 3> misses[] = {
      {peano_file(), "let x = s(z)", "did you mean ':let x = s(z)'?"},
      {"", "load peano.rec", "did you mean ':load peano.rec'?"},
      {peano_file(), "red pred(s(z)) .", "did you mean 'pred(s(z))'?"},
      {peano_file(), "pred(s(z)) .", "leave the full stop out"},
      {"", "add(0, y) = y", "did you mean 'add(0, y) -> y'?"},
      {"", "eq add(0, Y) = Y .", "did you mean 'add(0, Y) -> Y'?"},
      {peano_file(), "two = s(s(z))", "did you mean ':let two = s(s(z))'"},
      {peano_file(), ":rule pred(z) = z", "a rule is written 'left -> right'"},
      {"", "map f: Nat -> Nat;", "this is mCRL2"},
      {peano_file(), "op f : Nat -> Nat .", "':declare f : S S -> S'"},
      {"", "fmod PEANO is", "Maude is not read"},
      {model, "map g: Nat -> Nat", "did you mean ':rule map g: Nat -> Nat;'?"},
      {model, "f(0) = 1;", "did you mean ':rule f(0) = 1;'?"},
      {model, "f(0) -> 1", "did you mean ':rule f(0) = 1'?"},
      {model, "g(x) whr x = 1 end", "'g'"},
      {folder_.write("a.ari", "(format TRS) (fun a 0)"), "a -> a", "(rule LEFT RIGHT)"}};
  for (const auto& [file, input, hint] : misses) {
    const Outcome outcome = type(input, file);
    EXPECT_EQ(outcome.status, 1) << input;
    EXPECT_THAT(outcome.err, HasSubstr(hint));
  }
}

TEST_F(FirstRules, WhySaysThatAnUndeclaredVariableIsAConstant) {
  const Outcome outcome = type(":why f(a)", folder_.write("a.trs", "(RULES f(x) -> x)"));
  EXPECT_THAT(outcome.err, HasSubstr("warning: x is a constant"));
  EXPECT_THAT(outcome.out, HasSubstr("needs x at 1, but finds the variable a; x is a constant"));
  EXPECT_THAT(type("head(cons(h, t)) -> h\n:why head(cons(0, 0))").out,
              HasSubstr("; h is a constant"));
}

}  // namespace
}  // namespace setjit::test
