#include <gmock/gmock.h>

#include "mcrl2/model.hpp"

namespace setjit::test {
namespace {

constexpr std::string_view with_quantifiers = R"(
  sort Colour = struct red | green | blue; Tree = struct leaf | fork(Tree, Tree); Opaque;
  map legal, special, wins, descends, sparse: Nat -> Bool; size: Tree -> Nat; c: Bool;
      case: Colour # Bool # Bool # Bool -> Bool;
  var m, n: Nat; s, t: Tree; x, y, z: Bool;
  eqn legal(n) = n < 5000;
      special(2000) = true; special(n) = false;
      wins(n) = exists i: Pos. i <= min(n, 2) && !wins(Int2Nat(n - i));
      descends(n) = if(n == 0, true, descends(Int2Nat(n - 1)));
      (exists i: Nat. i * i == n + i) -> sparse(n) = true;
      size(leaf) = 1; size(fork(s, t)) = size(s) + size(t);
      case(red, x, y, z) = x; case(green, x, y, z) = y; case(blue, x, y, z) = z;)";

TEST(Mcrl2Quantifiers, NeedNoLimitWhereBoundsCanBeRead) {
  Engine engine = Engine::load(model(with_quantifiers), {.qlimit = 1});
  for (const std::string_view truth :
       {"forall i: Nat. i < 3000 => i mod 3001 == i", "exists i: Nat. legal(i) && i div 7 == 700",
        "!(exists i: Int. abs(i) < 50 && i * i == 2500)",
        "exists i, j: Nat. i < j && j + 1 <= 40 && i * j == 37 * 38",
        "exists a, b, d: Pos. a + b + d == 30 && a * b * d == 1000",
        "forall i: Nat. i in [3, -1, 5000] || i in {7} + {9} => i >= 3",
        "exists i: Nat. 3 * i == 3000000",
        "!(exists i: Nat. i == -1) && !(exists l: List(Pos). l == [0])",
        "forall k: Colour, i: Nat. case(k, i < 9, i == 90, false) => i != 50",
        "forall i: Nat. i < 7 / 2 => i <= 3",
        "exists g: Colour -> Bool, u: FSet(Colour). g(red) && !g(blue) && #u == 3",
        "!(exists i: Nat. i == 1 / 2) && exists i: Int. i == -4 / 2", "!wins(9) && wins(10)"}) {
    EXPECT_EQ(value_of(engine, truth), "true") << truth;
  }
  EXPECT_THAT(engine.take_warnings(), ::testing::IsEmpty());
}

TEST(Mcrl2Quantifiers, SearchOtherSorts) {
  expect_values(with_quantifiers,
                {{"exists u: Tree. size(u) == 4", "true"},
                 {"forall l: List(Bool). #l < 3 => #(l ++ l) < 6", "true"},
                 {"exists i, j: Nat. i * j == 12 && i mod 5 == j mod 5 + 1", "true"},
                 {"exists i: Int. i * i * i == -27", "true"},
                 {"forall i: Nat. exists j: Pos. i != j", "true"},
                 {"forall i: Nat. exists j: Nat. j > i && j < 3", "false"},
                 {"exists i: Nat. i > 100000 && i mod 7 == 0", "true"},
                 {"forall o: Opaque. o == o", "true"},
                 {"sparse(6)", "true"}});
}

TEST(Mcrl2Quantifiers, TakeNoMoreCasesThanTheyNeedUnderInnermost) {
  Engine engine = Engine::load(model(""), {.strategy = Strategy::innermost, .qlimit = 0});
  engine.set_limits({.max_steps = 300});
  for (const std::string_view truth : {"!(exists w: Nat. w in {5000000000} && w > 10000000000)",
                                       "exists w: Nat. w < 10000000000 && w * w == 4",
                                       "!(forall w: Pos. w <= 10000000000 => w < 3)",
                                       "exists w: Int. w in [7, 8] || 0 <= w && w < 10000000000"}) {
    EXPECT_EQ(value_of(engine, truth), "true") << truth;
  }
}

TEST(Mcrl2Quantifiers, StayOnOpenTerms) {
  expect_values(
      with_quantifiers,
      {{"exists b: Bool. b || c", "true"},
       {"forall b: Bool. b || c", "forall b: Bool. b || c"},
       {"(exists n: Nat. n < y && n > 2) whr y = n end", "exists n1: Nat. n1 < n && 2 < n1"},
       {"!(forall i: Nat. i < m => c)", "!(forall i: Nat. i < m => c)"}});
}

TEST(Mcrl2Quantifiers, GuessNothingAtTheLimit) {
  Engine engine = Engine::load(model(with_quantifiers), {.qlimit = 100});
  engine.set_limits({.max_steps = 10'000'000});
  for (const std::string_view term : {"exists i: Nat. special(i)", "forall i: Nat. descends(i)",
                                      "forall o: Opaque. exists p: Opaque. !(o == p)"}) {
    EXPECT_EQ(value_of(engine, term), term);
    EXPECT_THAT(engine.take_warnings(),
                ::testing::ElementsAre(::testing::HasSubstr(
                    "'" + std::string(term.substr(0, term.find('.'))) + "' is not decided")));
  }
  EXPECT_EQ(value_of(engine, "sparse(5)"), "sparse(5)");
  EXPECT_THAT(
      engine.take_warnings(),
      ::testing::ElementsAre(::testing::StartsWith("<text>:10:8: warning: 'exists i: Nat'")));

  for (const std::uint64_t qlimit : {0, 2001}) {
    Engine patient = Engine::load(model(with_quantifiers), {.qlimit = qlimit}).fork();
    EXPECT_EQ(value_of(patient, "exists i: Nat. special(i)"), "true");
  }
}

}  // namespace
}  // namespace setjit::test
