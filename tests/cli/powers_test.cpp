// `s^20(z)`, read and printed.
#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::HasSubstr;

Outcome with_powers(std::string_view rules, const std::string& term) {
  return run_setjit({"run", "-", term, "--powers"}, rules);
}

TEST(Powers, AreAlwaysReadAndPrintedOnRequest) {
  EXPECT_EQ(run_setjit({"run", peano_file(), "pred(s^20(z))", "s^0(s^1(z))"}).out,
            unary(19) + "\ns(z)\n");
  EXPECT_EQ(run_setjit({"run", peano_file(), "--powers", "fact(s^5(z))", "s^2(z)", "s(s^2(N))",
                        "pred^3(z)", "fact(s^9(z))"})
                .out,
            "s^120(z)\ns(s(z))\ns^3(N)\npred^3(z)\ns^362880(z)\n");
  EXPECT_EQ(run_setjit({"trace", peano_file(), "pred(s^9(z))", "--powers"}).out,
            "root\t7\ts^8(z)\n");
  EXPECT_EQ(run_setjit({"repl", peano_file()}, "s^3(z)\n:set powers on\nit\n:shared\n").out,
            unary(3) + "\npowers on, rules off, conditions off, symbol off\ns^3(z)\ns^3(z)\n");
}

TEST(Powers, ReadBackInEveryFormat) {
  const std::array<const char*, 3> cases[] = {
      {"f(s^2(x)) -> g^4(x)", "f(s^5(0))", "g^4(s^3(0))"},
      {"SORTS N CONS z : -> N s : N -> N OPNS f : N -> N VARS X : N RULES f(s^2(X)) -> X",
       "f(s^5(z))", "s^3(z)"},
      {"(VAR x) (RULES f(s(s(x))) -> x)", "f(s^5(z))", "s^3(z)"},
      {"(format TRS) (fun |1| 1) (fun f 1) (rule (f (1^2 x)) x)", "(f (|1^5| z))", "(|1^3| z)"},
      {"sort N = struct z | s(N); map f: N -> N; var x: N; eqn f(s^2(x)) = x;",
       "[f(s^5(z)), s^0(z)]", "[s^3(z), z]"},
      {"var b: Bool; l: List(Nat);", "tail^3(l) == l", "tail^3(l) == l"}};
  for (const auto& [rules, term, result] : cases) {
    EXPECT_EQ(with_powers(rules, term).out, result + std::string("\n")) << rules;
    EXPECT_EQ(with_powers(rules, result).out, result + std::string("\n")) << rules;
  }
}

TEST(Powers, GiveWayToASymbolOfThatName) {
  const char* const rules = "(VAR x) (RULES s^3(x) -> x  f(s(x)) -> x)";
  EXPECT_EQ(with_powers(rules, "s^3(z)").out, "z\n");
  EXPECT_EQ(with_powers(rules, "f(s^4(z))").out, unary(3) + '\n');
  EXPECT_THAT(with_powers(rules, "z").err, HasSubstr("'s^3' is a symbol of its own, not a power"));
}

TEST(Powers, AreCheckedAndBounded) {
  const std::pair<const char*, const char*> mistakes[] = {
      {"add^2(z)", "'add' has no powers, since it takes 2 arguments"},
      {"even^2(z)", "gives another sort than it takes"},
      {"s^2(z, z)", "takes 1 argument, but has 2 here"},
      {"s^2(true)", "needs sort Nat"},
      {"prd^2(z)", "did you mean 'pred'?"},
      {"s^2", "a power is written as in s^20(z)"},
      {"s^-1(z)", "a power is written as in s^20(z)"},
      {"s^99999999999999999999(z)", "the limit of 10000000 layers in a power"}};
  for (const auto& [term, message] : mistakes) {
    EXPECT_THAT(run_setjit({"run", peano_file(), term}).err, HasSubstr(message));
  }
  EXPECT_THAT(with_powers("s^0(x) -> a", "a").err, HasSubstr("the left-hand side is the variable"));
  EXPECT_THAT(with_powers("map n: Nat;", "n^2").err, HasSubstr("for numbers there is exp(a, b)"));
  EXPECT_THAT(with_powers("map n: Nat;", "succ^10000001(n)").err, HasSubstr("layers in a power"));
}

}  // namespace
}  // namespace setjit::test
