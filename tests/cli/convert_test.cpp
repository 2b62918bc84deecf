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
  EXPECT_EQ(run_setjit({"run", converted("ari"), "(half (fact (s (s z))))"}).out, "(s z)\n");
  EXPECT_EQ(run_setjit({"run", converted("wst"), "half(fact(s(s(z))))"}).out, "s(z)\n");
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
