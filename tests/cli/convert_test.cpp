#include <array>
#include <cctype>
#include <iterator>
#include <sstream>

#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

TEST(Convert, TheRulesMeanTheSameInEveryFormat) {
  const TempDir folder;
  const auto converted = [&](const char* format) {
    return folder.write(format, run_setjit({"convert", peano_file(), "--to", format}).out);
  };
  EXPECT_EQ(run_setjit({"run", converted("rec2017")}).out, run_setjit({"run", peano_file()}).out);
  EXPECT_EQ(run_setjit({"run", converted("plain")}).out, run_setjit({"run", peano_file()}).out);
  EXPECT_EQ(run_setjit({"run", converted("ari"), "(half (fact (s (s z))))"}).out, "(s z)\n");
  EXPECT_EQ(run_setjit({"run", converted("wst"), "half(fact(s(s(z))))"}).out, "s(z)\n");
}

// Each name here means something to Maude or to mCRL2, and streams have no finite value.
constexpr std::string_view reserved_names = R"(SORTS Nat Bool Stream
  CONS 0 : -> Nat  succ : Nat -> Nat  true : -> Bool  false : -> Bool  cons : Nat Stream -> Stream
  OPNS is_other : Nat Nat -> Bool  from : Nat -> Stream  head : Stream -> Nat  x0 : -> Nat
  VARS map N : Nat  S : Stream
  RULES is_other(map, N) -> true if map <> N   is_other(N, N) -> false   head(cons(N, S)) -> N
    from(succ(N)) -> from(N)
  EVAL is_other(succ(0), 0)  is_other(N, N)  head(cons(0, from(0))))";

TEST(Convert, WritesMcrl2ThatMeansTheSame) {
  const Outcome model = run_setjit({"convert", "-", "--to", "mcrl2"}, reserved_names);
  EXPECT_THAT(model.out, testing::HasSubstr("% The symbol succ is written succ_1 here.\n"));
  EXPECT_THAT(model.out, testing::HasSubstr("sort Stream;\n"));
  EXPECT_THAT(model.err, testing::HasSubstr("may be stuck, and then mCRL2 cannot decide"));
  const Outcome results = run_setjit(
      {"run", "-", "is_other(succ_1(_0), _0)", "head_1(cons_1(_0, from(_0)))"}, model.out);
  EXPECT_EQ(results.out, "true_1\n_0\n");
  EXPECT_EQ(results.err, "");
  EXPECT_EQ(run_setjit({"convert", "-"}, model.out).out, model.out);
  EXPECT_THAT(run_setjit({"convert", "-", "--to", "maude"}, model.out).err,
              testing::HasSubstr("can be written only as mCRL2"));
  EXPECT_THAT(run_setjit({"convert", "-", "--to", "mcrl2"}, "(VAR x) (RULES a -> x | b -> x)").err,
              testing::HasSubstr("no condition that binds a variable"));
}

TEST(Convert, WritesMaudeThatMeansTheSame) {
  EXPECT_THAT(run_setjit({"convert", peano_file(), "--to", "maude"}).out,
              testing::HasSubstr("  eq add(s(M:Nat), N:Nat) = s(add(M:Nat, N:Nat)) .\n"));
  if (run_script("command -v maude").status != 0) GTEST_SKIP() << "Maude is not installed";
  const TempDir folder;
  const std::string file = folder.write(
      "rules.maude", run_setjit({"convert", "-", "--to", "maude"}, reserved_names).out);
  const Outcome outcome = run_script(R"(maude -no-banner -batch "$1" | grep ^result)", {file});
  EXPECT_EQ(outcome.out, "result Bool: true\nresult Bool: false\nresult Nat: 0\n");
  EXPECT_EQ(outcome.err, "");
}

std::string warnings_for(const char* peer, const std::string& rules) {
  const Outcome outcome = run_setjit({"convert", "-", "--to", peer}, rules);
  EXPECT_EQ(outcome.status, 0) << outcome;
  return outcome.err;
}

TEST(Convert, WarnsWhereTheOrderOfRulesOrStepsMayShow) {
  const char* const root = "rules 1 and 2 disagree";
  for (const auto& [rules, warning] : std::vector<std::pair<std::string, const char*>>{
           {"f(a) -> b\nf(x) -> c", root},
           {"f(x, x) -> b\nf(x, y) -> c", root},
           {"f(a, y) -> b if y = a\nf(x, y) -> c if y = a", root},
           {"f(x) -> b if g(x) = a\nf(x) -> c if h(x) = b\ng(x) -> a\nh(x) -> b", root},
           {"f(x) -> b if x <> a\nf(x) -> c if x <> b", root},
           {"f(x) -> b if x = d\nf(x) -> c if x = a\nd -> a", root},
           {"f(g(x)) -> a\ng(x) -> b", "rule 2 applies inside the pattern of rule 1"},
           {"f(s(s(d))) -> a\nd -> b if a = a", "rule 2 applies inside the pattern of rule 1"},
           {"f(f(x)) -> g(x)", "rule 1 applies inside the pattern of rule 1"},
           {"f(d, d) -> a\nd -> b\nf(b, d) -> a\nf(x, b) -> c", "inside the pattern of rule 1"}}) {
    for (const char* peer : {"maude", "mcrl2"})
      EXPECT_THAT(warnings_for(peer, "vars x y\n" + rules), testing::HasSubstr(warning)) << rules;
  }
}

TEST(Convert, DoesNotWarnWhereOverlapsAreHarmless) {
  for (const std::string rules :
       {"or(t, x) -> t\nor(x, t) -> t", "f(g(a)) -> a\ng(b) -> b", "f(x, x) -> a\nf(x, s(x)) -> b",
        "f(x) -> a if g(x) = t\nf(y) -> b if g(y) = u\ng(a) -> t\nloop -> loop",
        "f(x, y) -> a if x = y\nf(x, y) -> b if y <> x", "eq(x, x) -> t\neq(x, y) -> u if x <> y",
        "f(x) -> a if p(x) = t\nf(x) -> b if not(p(x)) = t\nnot(t) -> u\np(a) -> t",
        "f(x) -> a if x = 0\nf(x) -> b if pos(x) = t\npos(0) -> u",
        "f(0) -> a\nf(x) -> b if pos(x) = t\npos(0) -> u", "f(x, y) -> x if x = y\nf(x, y) -> y",
        "add(0, y) -> y\nadd(s(x), y) -> s(add(x, y))\nadd(x, s(y)) -> s(add(x, y))",
        "not(not(x)) -> x\nnot(t) -> u\nnot(u) -> t", "p(s(x)) -> x\ns(p(x)) -> x\nloop -> loop"}) {
    EXPECT_EQ(warnings_for("maude", "vars x y\nuntrue -> u()\n" + rules), "") << rules;
  }
}

TEST(Convert, WarnsWhereMcrl2MayHaveToTellAStuckCallApart) {
  const std::string partial = R"(SORTS N B CONS z : -> N  s : N -> N  t : -> B  u : -> B
      OPNS p : N -> N  big : N -> B  other : N N -> B  VARS X Y : N
      RULES other(X, Y) -> t if X <> Y  other(X, Y) -> u if X = Y  big(z) -> u  big(s(X)) -> t
        p(s(s(X))) -> s(X)  p(z) -> z  p(s(z)) -> z if big(z) = t )";
  EXPECT_THAT(warnings_for("mcrl2", partial), testing::HasSubstr("a call of 'p' may be stuck"));
  EXPECT_EQ(warnings_for("maude", partial), "");
  EXPECT_EQ(warnings_for("mcrl2", partial + "p(s(z)) -> s(z) if big(z) = u"), "");
}

/// What Maude or mCRL2 reserves, or reads as something else than a name.
std::vector<std::string> awkward_names() {
  std::istringstream words(R"(assoc attr ceq class cmb comm config cq crl csd ctor ditto endfm endm
    endv eq ex extending fmod format from frozen gather id-hook idem if in inc including is iter jbo
    label latex left load mb memo metadata mod msg nonexec obj op ops owise poly pr prec print
    protecting q quit red right rl sd sort sorts special strat strategy strats subsort to us var vars
    variant view BOOL RULES Universal Term Qid @yes @Answer 0 007 -1 1/2 1.5 1e3 s^2 'x ' x' _ a_b _+_
    -> => ~> = =/= := : :: < /\ . s.t. x. x:Term --- *** ---> [ ] { } ` " % $ é λ Bag Bool FBag FSet
    Int List Nat Pos Real Set act allow block condeq condsm cons delay delta dist div end eqinf eqn
    eqninf exists false forall form glob hide inf init lambda map mu nu pbes pres proc rename struct
    sum sup tau true val whr yaled Bag2Set Int2Nat Int2Pos Int2Real Nat2Int Nat2Pos Nat2Real Pos2Int
    Pos2Nat Pos2Real Real2Int Real2Nat Real2Pos Set2Bag abs ceil count exp floor head max min pick
    pred rhead round rtail sqrt succ tail)");
  return {std::istream_iterator<std::string>(words), {}};
}

TEST(Convert, AnyNameSurvivesInMaudeAndMcrl2) {
  if (run_script("command -v maude").status != 0) GTEST_SKIP() << "Maude is not installed";
  // Each name in each role. `start` leads through them all to `done`.
  const std::vector<std::string> names = awkward_names();
  std::array<std::string, 3> unsorted;
  unsorted.fill("(format TRS) (fun done 0) (fun start 0)");
  auto& [constants, functions, variables] = unsorted;
  std::string constant = "done";
  std::string call = "done";
  std::string nest = "done";
  for (int number = 0; const std::string& name : names) {
    const std::string quoted = '|' + name + '|';
    const std::string own = "own" + std::to_string(number++);
    constants += "(fun " + quoted + " 0)";
    functions += "(fun " + quoted + " 1)";
    variables += "(fun " + own + " 1)";
    nest = '(' + own + ' ' + nest + ')';
    call = '(' + quoted + ' ' + call + ')';
  }
  for (int number = 0; const std::string& name : names) {
    const std::string quoted = '|' + name + '|';
    constants += "(rule " + quoted + ' ' + std::exchange(constant, quoted) + ')';
    functions += "(rule (" + quoted + " done) done)";
    variables += "(rule (own" + std::to_string(number++) + ' ' + quoted + ") " + quoted + ')';
  }
  constants += "(rule start " + constant + ')';
  functions += "(rule start " + call + ')';
  variables += "(rule start " + nest + ')';

  std::string sorts;
  std::string declarations;
  std::string sort_variables;
  std::string rules;
  for (int number = 0; const std::string& name : names) {
    const bool is_word = std::ranges::all_of(name, [](unsigned char c) { return std::isalnum(c); });
    if (!is_word || name == "RULES" || name == "if") continue;  // REC has no such sort.
    const std::string own = "own" + std::to_string(number++);
    sorts += ' ' + name;
    declarations += ' ' + own + " : " + name + " -> " + name;
    sort_variables += " X" + own + " : " + name;
    rules += ' ' + own + "(X" + own + ") -> X" + own;
  }
  const std::string sorted =
      "REC-SPEC Names SORTS Answer" + sorts + " CONS done : -> Answer OPNS start : -> Answer" +
      declarations + " VARS" + sort_variables + " RULES start -> done" + rules + " END-SPEC";

  for (const std::string& file : {constants, functions, variables, sorted}) {
    const Outcome module = run_setjit({"convert", "-", "--to", "maude"}, file);
    ASSERT_EQ(module.status, 0) << module;
    const Outcome answer =
        run_command({"maude", "-no-banner", "-batch"}, module.out + "red start .\n");
    EXPECT_THAT(answer.out, testing::HasSubstr(": done\n"));
    EXPECT_EQ(answer.err, "");
    const Outcome model = run_setjit({"convert", "-", "--to", "mcrl2"}, file);
    const Outcome result = run_setjit({"run", "-", "-O0", "start"}, model.out);
    EXPECT_EQ(result.out, "done\n") << result;
  }
}

TEST(Convert, WritesOutImportsAndTheTermsOfMeta) {
  const TempDir folder;
  folder.write("base.rec", "SORTS S CONS a : -> S  b : -> S RULES a -> b");
  const std::string file =
      folder.write("main.rec", "REC-SPEC Main : Base EVAL\nMETA\nprint \"a\"\nEND-META\nEND-SPEC");
  EXPECT_EQ(run_setjit({"convert", file}).out,
            "REC-SPEC Rules\nSORTS\n  S\nCONS\n  b : -> S\nOPNS\n  a : -> S\nVARS\n"
            "RULES\n  a -> b\nEVAL\n  a\nEND-SPEC\n");
}

TEST(Convert, PrintsNothingWhereTheFormatLacksACondition) {
  const Outcome outcome = run_setjit({"convert", troubles_file(), "--to", "ari"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, testing::HasSubstr("no condition that terms differ"));
}

}  // namespace
}  // namespace setjit::test
