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
  EXPECT_THAT(model.err, testing::HasSubstr("rules 1 and 2 disagree, and mCRL2 does not promise"));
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
