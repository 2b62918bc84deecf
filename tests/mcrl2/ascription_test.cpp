// `(e : Sort)`, which says at which sort an expression is read.

#include <gmock/gmock.h>

#include "mcrl2/model.hpp"

namespace setjit::test {
namespace {

TEST(Mcrl2Ascription, ChoosesAmongOverloads) {
  expect_values(
      "map f: Pos -> Nat; f: Nat -> Nat; f: List(Nat) -> Nat; f: List(Bool) -> Nat; c: Nat; c: Int;"
      "var p: Pos; n: Nat; l: List(Nat); m: List(Bool);"
      "eqn f(p) = 1; f(n) = 2; f(l) = 3; f(m) = 4; (c : Nat) = 5; (c : Int) = -6;",
      {{"f(1)", "1"},
       {"f((1 : Nat))", "2"},
       {"f(([] : List(Nat)))", "3"},
       {"f(([] : List(Bool)))", "4"},
       {"(c : Nat) + (c : Int)", "-1"},
       {"0 in !({1} : Set(Nat))", "true"}});
}

TEST(Mcrl2Ascription, LeavesAVariableOfAPatternToItsOwnValues) {
  expect_values("map f: Int -> Bool; var n: Nat; eqn f((n : Nat)) = true;",
                {{"f(1)", "true"}, {"f(-1)", "f(-1)"}});
}

TEST(Mcrl2Ascription, NeverNarrows) {
  EXPECT_THAT(mistake_in([] { model("map c: Nat; eqn c = (-1 : Nat);"); }),
              testing::StartsWith("1:22: expected Nat, found Int"));
}

}  // namespace
}  // namespace setjit::test
