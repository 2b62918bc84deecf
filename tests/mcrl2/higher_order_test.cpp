// Functions, sets, bags and reals, by example. Each value is also read back.
#include <thread>

#include <gmock/gmock.h>

#include "library/rewriter.hpp"
#include "mcrl2/model.hpp"

namespace setjit::test {
namespace {

constexpr std::string_view with_functions = R"(
  sort Colour = struct red | green | blue; Table = Nat -> Nat; Op = struct op(run: Table);
  map inc, square, blank, opaque: Table; add, scale: Nat -> Table; twice: Table -> Table;
      plus: Nat # Nat -> Nat; rank: Colour -> Nat; k: Nat; fill: Nat # Table -> Table;
      loop: Nat -> Nat;
  var m, n: Nat; f: Table;
  eqn inc(n) = n + 1; square = lambda n: Nat. n * n; blank(n) = 0; plus(m, n) = m + n;
      add(m)(n) = m + n; scale(m) = lambda n: Nat. m * n; twice(f)(n) = f(f(n));
      rank(red) = 0; rank(green) = 1; rank(blue) = 2; loop(n) = loop(n + 1);
      fill(n, f) = if(n == 0, f, fill(Int2Nat(n - 1), f[n -> n * n]));)";

TEST(Mcrl2Functions, AreValues) {
  expect_values(
      with_functions,
      {{"[square(3), twice(twice(add(2)))(1), run(op(scale(3)))(2), (inc)(0)]", "[9, 9, 6, 1]"},
       {"[inc, add(1 + 1), square]", "[inc, add(2), lambda n: Nat. n * n]"},
       {"(lambda h: Nat # Nat -> Nat. h(1, 2))(plus)", "3"},
       {"(lambda g: Int -> Int. g(1))(pred)", "0"},
       {"(lambda a, b: Nat. a)(1, loop(0))", "1"},
       {"lambda a: Bool. if(a, 1, loop(0))", "lambda a: Bool. if(a, 1, loop(0))"},
       {"twice(opaque)(1)", "opaque(opaque(1))"},
       {"f(1) + twice(f)(2)", "f(1) + f(f(2))"}});
}

TEST(Mcrl2Functions, CaptureNoVariable) {
  expect_values(with_functions,
                {{"scale(n + 1)", "lambda n1: Nat. (n + 1) * n1"},
                 {"scale(n)(2)", "n * 2"},
                 {"(lambda k: Nat. k + y) whr y = k end", "lambda k1: Nat. k1 + k"},
                 {"(lambda a: Nat. lambda m: Nat. a + m)(m)", "lambda m1: Nat. m + m1"}});
}

TEST(Mcrl2Functions, AreUpdatedToOneForm) {
  expect_values(with_functions, {{"inc[5 -> 0][2 -> 0][7 -> 8]", "inc[2 -> 0][5 -> 0]"},
                                 {"inc[2 -> 0][2 -> 3]", "inc"},
                                 {"opaque[1 -> 2][1 -> opaque(1)]", "opaque"},
                                 {"inc[1 -> 5](n)", "if(n == 1, 5, n + 1)"},
                                 {"inc[m -> 5][n -> 6](n)", "6"},
                                 {"inc[m -> 5][n -> 6]", "inc[m -> 5][n -> 6]"}});
}

TEST(Mcrl2Functions, AreEqualWhereTheyAgreeEverywhere) {
  expect_values(with_functions,
                {{"[inc == add(1), inc == square, inc[9 -> 0] == inc, op(add(0)) == op(scale(1))]",
                  "[true, false, false, true]"},
                 {"rank == (lambda c: Colour. 1)[red -> 0][blue -> 2]", "true"},
                 {"plus == (lambda a, b: Nat. a + a)", "false"},
                 {"blank == (lambda a: Nat. if(a == 5000, 1, 0))",
                  "blank == (lambda a: Nat. if(a == 5000, 1, 0))"},
                 {"#{rank, rank[red -> 1], rank[red -> 0]}", "2"}});
}

TEST(Mcrl2Functions, ServePreparedTermsAndOtherEngines) {
  const Trs trs = model(with_functions);
  Engine engine = Engine::load(trs);
  Engine earlier = Engine::load(trs);
  const Term triple = engine.normalize(engine.parse("lambda a: Nat. 3 * a"));
  EXPECT_EQ(engine.prepare("twice(g)(a)", {"g", "a"})({triple, engine.number(2)}),
            engine.number(18));
  EXPECT_EQ(engine.prepare("exists d: Pos. d < a && d * d == a", {"a"})({engine.number(49)}),
            engine.parse("true"));
  EXPECT_EQ(
      engine.prepare("a / 2 + a", {"a"})({engine.normalize(engine.parse("1 / 3"))}).to_string(),
      "1 / 2");
  EXPECT_EQ(engine.apply(triple.symbol(), {engine.number(4)}).to_string(), "lambda a: Nat. 4 * a");
  EXPECT_EQ(engine.symbol("inc"), engine.parse("inc(1)").symbol());

  Engine later = Engine::load(trs);
  Engine unrelated = Engine::load(model(with_functions));
  for (Engine* other : {&earlier, &later, &unrelated}) {
    EXPECT_EQ(other->prepare("g(5)", {"g"})({other->adopt(triple)}), other->number(15));
  }
}

TEST(Mcrl2Functions, ShareTheSymbolsOfLambdasThatAreWrittenAlike) {
  const Trs trs = model(with_functions);
  Engine engine = Engine::load(trs);
  const auto symbols_after = [&](int number) {
    const std::string n = std::to_string(number);
    EXPECT_EQ(value_of(engine, "(lambda a: Nat. a + " + n + ")(0)"), n);
    EXPECT_EQ(value_of(engine, "exists a: Nat. a < " + n + " && a == 1"), "true");
    return detail::Access::specification(trs).rules.signature.symbol_count();
  };
  const std::uint32_t first = symbols_after(2);
  for (int number = 3; number < 50; ++number) EXPECT_EQ(symbols_after(number), first);
}

TEST(Mcrl2Functions, GiveTheSameValuesInEveryStrategyThatKeepsRuleOrder) {
  const std::string term =
      "[twice(lambda a: Nat. a + 2)[1 -> 0](3), #({1, 2} + {2, 3}), floor(7 / 2), "
      "if(exists a: Nat. a < 4 && a * a == 9, 1, 0)]";
  for (const Strategy strategy : {Strategy::outermost, Strategy::lazy, Strategy::innermost}) {
    Engine engine = Engine::load(model(with_functions), {.strategy = strategy});
    engine.set_limits({.max_steps = 100'000});
    EXPECT_EQ(value_of(engine, term), "[7, 3, 3, 1]");
  }
  Engine sabre = Engine::load(model(with_functions), {.strategy = Strategy::sabre});
  EXPECT_EQ(value_of(sabre, "twice(lambda a: Nat. a + 2)(3)"), "7");
  EXPECT_THROW(value_of(sabre, "{1, 2} + {2, 3}"), Error);

  Engine engine = Engine::load(model(with_functions));
  const auto traced = [&](std::string_view text) {
    return detail::Access::rewriter(engine)
        .trace(engine.parse(text), {[](const auto&) {}})
        .to_string();
  };
  EXPECT_EQ(traced("inc(1)"), "2");
  EXPECT_EQ(traced(term), "[7, 3, 3, 1]");
}

TEST(Threads, ForksReadNewLambdasAtOnce) {
  const Engine engine = Engine::load(model(with_functions));
  std::vector<std::jthread> threads;
  threads.reserve(3);
  for (int thread = 0; thread < 3; ++thread) {
    threads.emplace_back([thread, fork = engine.fork()]() mutable {
      for (int round = 0; round < 4; ++round) {
        const std::string x = "x" + std::to_string(round * thread);
        const std::string lambda = "lambda " + x + ": Nat. " + x + " + 1";
        EXPECT_EQ(value_of(fork, lambda), lambda);
        EXPECT_EQ(value_of(fork, "twice(" + lambda + ")(1)"), "3");
      }
    });
  }
}

TEST(Mcrl2Collections, HaveAllTheirOperations) {
  expect_values(
      "sort Colour = struct red | green | blue; Box = struct box(FSet(Nat), Real); map s: "
      "Set(Nat); var m, n: Nat;",
      {{"[{3, 1, 3} + {2}, {1, 2} * {2, 3}, {1, 2} - {2}, {}]", "[{1, 2, 3}, {2}, {1}, {}]"},
       {"[{1} < {1, 2}, {1} <= {2}, {1} < {1}, 2 in !{1}]", "[true, false, false, true]"},
       {"[!{1} * !{2}, !{1} + {1}, !(!{1}), {0} - !{1}]", "[!{1, 2}, !{}, {1}, {}]"},
       {"{ c: Colour | c != green }", "{red, blue}"},
       {"Bag2Set(Set2Bag(!{green}))", "{red, blue}"},
       {"{ a: Nat | a < 3 } * {2, 3}", "{2}"},
       {"{ a: Nat | a < 3 } + {7}", "{ a: Nat | (lambda a: Nat. a < 3)[7 -> true](a) }"},
       {"{ a: Nat | a < 3 } - { a: Nat | a == 1 } == {0, 2}", "true"},
       {"{{2}, {1, 2}, {}, {1}, {2, 1}}", "{{}, {1}, {2}, {1, 2}}"},
       {"{box({2}, 1), box({1}, 1 / 2), box({1}, 1 / 3)}",
        "{box({1}, 1 / 3), box({1}, 1 / 2), box({2}, 1)}"},
       {"{[{2}], [{1}, {2}], [{1}], []}", "{[], [{1}], [{1}, {2}], [{2}]}"},
       {"[{1: 2, 0: 0, 1: 1} + {2: 1}, {1: 3} * {1: 2, 2: 1}, {1: 1} - {1: 5}]",
        "[{1: 3, 2: 1}, {1: 2}, {:}]"},
       {"[#{1: 2, 5: 3}, pick({5: 1, 4: 1}), count(3, { a: Nat | 2 * a })]", "[5, 4, 6]"},
       {"Bag2Set({1: 2}) == {1} && Set2Bag({1}) == {1: 1} && count(2, Set2Bag(!{1})) == 1", "true"},
       {"[{m, n}, {m} + {1}, s * {}, {n, n}]", "[{m, n}, {m} + {1}, {}, {n}]"},
       {"pick({1} - {1})", "pick({})"}});
}

TEST(Mcrl2Collections, MatchInEquations) {
  expect_values(R"(map size: Set(Nat) -> Int; var f: FSet(Nat); s: Set(Nat);
                   eqn size({}) = 100; size(f) = #f; size(s) = -1;)",
                {{"[size({1} - {1}), size({4, 5}), size(!{4})]", "[100, 2, -1]"}});
}

TEST(Mcrl2Collections, TakeLogarithmicStepsAtAnySize) {
  const int size = slowed ? 5'000 : 100'000;
  Engine engine = Engine::load(model(std::string(with_functions) + R"(
      map upto: Nat # FSet(Nat) -> FSet(Nat); var n: Nat; s: FSet(Nat);
      eqn upto(n, s) = if(n == 0, s, upto(Int2Nat(n - 1), s + {n}));)"));
  const Term set = engine.prepare("upto(a, {})", {"a"})({engine.number(size)});
  const Term table = engine.prepare("fill(a, blank)", {"a"})({engine.number(size)});
  engine.set_limits({.max_steps = 2'000});
  EXPECT_EQ(engine.prepare("#(t + {0} - {7}) + if(9 in t * {9}, 1, 0)", {"t"})({set}),
            engine.number(size + 1));
  EXPECT_EQ(engine.prepare("twice(t)[3 -> 1](5)", {"t"})({table}), engine.number(625));
}

TEST(Mcrl2Reals, AreExact) {
  expect_values("map f: Real -> Nat; var r: Real; i: Int; eqn f(i) = 1; f(r) = 2;",
                {{"[1 / 2 * 3, 1 / 3 + 1 / 6, 3 / -2, 4 / 2, exp(2, -1), exp(-2 / 3, -3)]",
                  "[1 / 6, 1 / 2, -3 / 2, 2, 1 / 2, -27 / 8]"},
                 {"[floor(-7 / 2), ceil(-7 / 2), round(5 / 2), round(-5 / 2), Real2Int(6 / 3)]",
                  "[-4, -3, 3, -2, 2]"},
                 {"[abs(-1 / 2), min(1 / 2, 1 / 3), max(1, 3 / 2), succ(1 / 2)]",
                  "[1 / 2, 1 / 3, 3 / 2, 3 / 2]"},
                 {"exp(2, 70) / exp(6, 30)", "1099511627776 / 205891132094649"},
                 {"[1 / 0, Real2Int(1 / 2), exp(0, -1), (1 / 2) * r]",
                  "[1 / 0, Real2Int(1 / 2), exp(0, -1), (1 / 2) * r]"},
                 {"[f(4 / 2), f(1 / 2)]", "[1, 2]"}});
}

}  // namespace
}  // namespace setjit::test
