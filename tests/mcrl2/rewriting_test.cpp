#include <gmock/gmock.h>

#include "mcrl2/model.hpp"

namespace setjit::test {
namespace {

TEST(Mcrl2Rewriting, ComputesExactlyAtAnySize) {
  expect_values("", {{"-7 div 2", "-4"},
                     {"-7 mod 2", "1"},
                     {"exp(2, 62) - 1 + 1", "4611686018427387904"},
                     {"exp(-2, 63) - 1", "-9223372036854775809"},
                     {"exp(2, 64) - exp(2, 64) == 0", "true"},
                     {"4294967296 * 4294967296 div 3", "6148914691236517205"},
                     {"sqrt(exp(10, 40) div 1 + 1)", "100000000000000000000"},
                     {"[exp(0, 0), abs(-3), pred(0), succ(-1), min(2, -2), max(2, -2)]",
                      "[1, 3, -1, 0, -2, 2]"},
                     {"Int2Pos(3 - 2) + Int2Nat(2 - 3)", "1 + Int2Nat(-1)"}});
}

TEST(Mcrl2Rewriting, MatchesNumeralsAndNarrowVariables) {
  expect_values(R"(map f: Int -> Nat; var p: Pos; n: Nat; i: Int;
                   eqn f(-1) = 10; f(18446744073709551616) = 20; f(p) = 30; f(n) = 40; f(i) = 50;)",
                {{"[f(0 - 1), f(exp(2, 64)), f(1), f(0), f(-2)]", "[10, 20, 30, 40, 50]"}});
}

TEST(Mcrl2Rewriting, HasAllOperationsOnLists) {
  expect_values("", {{"0 |> [1] ++ [2] <| 3", "[0, 1, 2, 3]"},
                     {"[#[], head([4, 5]), rhead([4, 5]), [4, 5, 6] . 2]", "[0, 4, 5, 6]"},
                     {"[tail([1, 2]), rtail([1, 2])]", "[[2], [1]]"},
                     {"[2 in [1, 2], 3 in {1, 2}, [] < [0], [1, 5] < [2], [1] >= [1, 0]]",
                      "[true, false, true, true, false]"},
                     {"head(tail([1]))", "head([])"}});
}

TEST(Mcrl2Rewriting, LeavesAnUnneededSideAlone) {
  const Values values{{"false && loop(0)", "false"},         {"loop(0) && false", "false"},
                      {"loop(0) || true", "true"},           {"loop(0) => true", "true"},
                      {"1 < 2 || loop(0)", "true"},          {"2 < 1 => loop(0)", "true"},
                      {"if(1 < 2, false, loop(0))", "false"}};
  const std::string loop =
      "map loop: Nat -> Bool; var n: Nat; b, c: Bool; eqn loop(n) = loop(n + 1);";
  expect_values(loop, values);
  // The model's own equations for them take nothing of that away.
  expect_values(loop + "if(b, c, false) = b && c; b || b = b;", values);
}

TEST(Mcrl2Rewriting, SimplifiesOpenTerms) {
  expect_values(R"(sort T = struct tip?is_tip | fork(left: T, key: Nat);
                   map f, g: Nat -> Nat;
                   var b, c: Bool; x, y: Nat; p: Pos; t: T; l: List(Nat);
                   eqn x != 0 -> f(x) = 1; x == y -> g(x + y) = 2;)",
                {{"b && false", "false"},
                 {"!!b == true || false", "b"},
                 {"x == x", "true"},
                 {"x < x", "false"},
                 {"x != y", "!(x == y)"},
                 {"if(c, x, x + 0)", "x"},
                 {"if(c, x, y)", "if(c, x, y)"},
                 {"f(x)", "f(x)"},
                 {"g(pred(p))", "g(pred(p))"},
                 {"fork(t, x) == fork(t, y)", "x == y"},
                 {"fork(t, 1) == fork(tip, 2)", "false"},
                 {"fork(t, 1) <= fork(tip, 2)", "t < tip || t == tip"},
                 {"fork(t, x) == tip", "false"},
                 {"[is_tip(t), is_tip(fork(t, x))]", "[is_tip(t), false]"},
                 {"key(tip)", "key(tip)"},
                 {"x in [1, y]", "x == 1 || x == y"},
                 {"(1 |> l) ++ []", "1 |> l"}});
}

TEST(Mcrl2Rewriting, KeepsEquationsOnABuiltInToTheirSort) {
  expect_values(R"(sort Coin; Purse = struct purse(List(Coin)); Other;
                   cons penny, cent, dime: Coin; one, two: Other;
                   map worth: Coin -> Nat;
                   var x, y: Coin; n: Nat; i: Int;
                   eqn worth(penny) = 1; worth(cent) = 1; worth(dime) = 10;
                       x == y = worth(x) == worth(y);
                       n >= 0 = true;)",
                {{"[penny == cent, penny != dime, cent in [dime, penny]]", "[true, true, true]"},
                 {"purse([dime, penny]) == purse([dime, cent])", "true"},
                 {"one == two", "one == two"},
                 {"[n >= 0, i >= 0, -1 >= 0]", "[true, 0 <= i, false]"}});
}

TEST(Mcrl2Rewriting, PicksTheExactOverloadOrElseTheFirst) {
  const std::string text = R"(map f: Nat -> Nat; f: Int -> Nat; g: Int -> Nat; g: Nat -> Nat;
                              var n: Nat; i: Int;
                              eqn f(n) = 1; f(i) = 2; g(n) = 1; g(i) = 2;)";
  expect_values(text, {{"[f(0), f(2 - 1), f(1), g(0), g(1)]", "[1, 2, 1, 1, 2]"}});
  Engine engine = Engine::load(model(text));
  EXPECT_EQ(engine.prepare("f(k) + k", {"k"})({engine.number(-5)}), engine.parse("-3"));
}

TEST(Mcrl2Rewriting, RefusesANumberBelowItsSort) {
  Engine engine =
      Engine::load(model("map f: Nat # Pos -> Nat; var n: Nat; p: Pos; eqn f(n, p) = n;"));
  const auto refusal = [](const std::string& message) {
    return ::testing::ThrowsMessage<Error>(::testing::StrEq(message));
  };
  const Term zero = engine.number(0);
  const Term one = engine.number(1);
  const Term huge = engine.parse("-18446744073709551616");
  const Symbol f = engine.symbol("f");
  EXPECT_EQ(engine.apply(f, {zero, engine.parse("p + 1")}), engine.parse("f(0, p + 1)"));
  EXPECT_THAT(([&] { engine.apply(f, {huge, one}); }),
              refusal("argument 1 of 'f' must have sort Nat, but is less than 0"));
  EXPECT_THAT(([&] { engine.apply(engine.symbol("div"), {huge, zero}); }),
              refusal("argument 2 of 'div' must have sort Pos, but is less than 1"));

  const Prepared sum = engine.prepare("f(a + 1, b) + c", {"a", "b", "c"});
  EXPECT_EQ(sum({zero, one, engine.number(-3)}), engine.number(-2));
  EXPECT_THAT(([&] { sum({engine.number(-2), one, one}); }),
              refusal("the parameter a must have sort Nat, but is less than 0"));
  EXPECT_THAT(([&] { sum({one, zero, one}); }),
              refusal("the parameter b must have sort Pos, but is less than 1"));
}

TEST(Mcrl2Rewriting, AdoptsTheSameOverload) {
  const std::string text =
      R"(map f: Int -> Nat; f: Nat -> Nat; f: List(Nat) -> Nat; f: List(Bool) -> Nat;
                              var i: Int; n: Nat; l: List(Nat); m: List(Bool);
                              eqn f(i) = 1; f(n) = 2; f(l) = 3; f(m) = 4;)";
  const Term term = Engine::load(model(text)).parse("[f(-1), f(0), f([0]), f([true])]");
  Engine other = Engine::load(model(text));
  EXPECT_EQ(other.normalize(other.adopt(term)).to_string(), "[1, 2, 3, 4]");
}

TEST(Mcrl2Rewriting, ComparesAndRecognisesAThousandConstructors) {
  expect_values("sort S = struct " + numbered("c$(Nat)?is_c$ | ", 1000) + "last; var s: S;",
                {{"[c7(1) < c900(0), c7(1) == c7(2), last <= c0(0)]", "[true, false, false]"},
                 {"[is_c7(c7(1)), is_c7(last), is_c7(s)]", "[true, false, is_c7(s)]"}});
}

TEST(Mcrl2Rewriting, TakesTheOverloadWhoseResultFitsExactly) {
  Engine engine = Engine::load(model(R"(sort Entry = struct debit(amount: Int) | stock(amount: Nat);
      map signed: Entry -> Int; var e: Entry; eqn signed(e) = amount(e);)"));
  EXPECT_EQ(value_of(engine, "[signed(debit(-5)), signed(stock(5))]"), "[-5, amount(stock(5))]");
  EXPECT_THAT(engine.take_warnings(), ::testing::IsEmpty());
  EXPECT_EQ(value_of(engine, "amount(stock(5))"), "5");
  EXPECT_THAT(engine.take_warnings(),
              ::testing::ElementsAre(::testing::HasSubstr("1:1: warning: 'amount' is ambiguous")));
}

TEST(Mcrl2Rewriting, KeepsAModelsOwnMeaningForABuiltInName) {
  expect_values(R"(map floor: Nat -> Nat; pick: List(Nat) -> Nat; var n: Nat; l: List(Nat);
                   eqn floor(n) = 10 * (n div 10); pick(n |> l) = n;)",
                {{"[floor(37), pick([7, 1]), floor(7 / 2), pick({7, 1})]", "[30, 7, 3, 1]"}});
}

TEST(Mcrl2Rewriting, GivesTheValuesOfTheExampleModels) {
  SETJIT_NEED_SHARED();
  int count = 0;
  for (const auto& file : files_in(shared_path("mcrl2/models"), ".mcrl2")) {
    if (slowed && !test_all() && count++ % 5 != 0) continue;
    Engine engine = Engine::load(Trs::from_file(file));
    std::vector<std::string> values;
    for (const std::string& term : lines_of(beside(file, ".expressions"))) {
      values.push_back(value_of(engine, term));
    }
    EXPECT_THAT(values, ::testing::ElementsAreArray(lines_of(beside(file, ".expected")))) << file;
  }
}

}  // namespace
}  // namespace setjit::test
