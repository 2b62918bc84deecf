#include <random>

#include <gmock/gmock.h>

#include "mcrl2/model.hpp"

namespace setjit::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Trs with_constants() {
  return model(R"(
    sort Tree = struct tip | fork(left: Tree, key: Nat, right: Tree)?is_fork;
    map a, b, c: Bool; i, j, k: Int; n: Nat; p: Pos; l, m: List(Int);
        twice: Nat -> Nat; twice: List(Nat) -> List(Nat);
        pick: Int -> Tree; pick: Int -> Bool;
  )");
}

TEST(Mcrl2Reading, GroupsByPrecedence) {
  const Trs trs = with_constants();
  for (const auto& [bare, bracketed] : std::vector<std::pair<std::string, std::string>>{
           {"a => b => c", "a => (b => c)"},
           {"a => b || c && a", "a => (b || (c && a))"},
           {"a && b && c", "a && (b && c)"},
           {"a == b == c && a", "((a == b) == c) && a"},
           {"i < j == j in l", "(i < j) == (j in l)"},
           {"i in j |> l <| k", "i in (j |> (l <| k))"},
           {"l ++ m <| i + j", "(l ++ m) <| (i + j)"},
           {"i - j - k", "(i - j) - k"},
           {"i + j mod 2 * p", "i + (j mod (2 * p))"},
           {"i div p div p", "(i div p) div p"},
           {"l . 0 * i", "(l . 0) * i"},
           {"#l * -i", "(#l) * (-i)"},
           {"!a == b", "(!a) == b"}}) {
    automaton::TermPool pool;
    EXPECT_EQ(read_into(pool, trs, bare), read_into(pool, trs, bracketed)) << bare;
    EXPECT_EQ(reprinted(trs, bracketed), bare);
  }
}

TEST(Mcrl2Reading, PrintsAsMcrl2Does) {
  const Trs trs = with_constants();
  EXPECT_EQ(reprinted(trs, "1|>2|>[]"), "[1, 2]");
  EXPECT_EQ(reprinted(trs, "[[],[0,-007]]"), "[[], [0, -7]]");
  EXPECT_EQ(reprinted(trs, "(1|>2|>l)++m"), "(1 |> 2 |> l) ++ m");
  EXPECT_EQ(reprinted(trs, "fork (tip,1,tip)"), "fork(tip, 1, tip)");
  EXPECT_EQ(reprinted(trs, "i != j || i > j || i >= j"), "!(i == j) || j < i || j <= i");
  EXPECT_EQ(reprinted(trs, "-(i + 1) - -0"), "-(i + 1) - 0");
  EXPECT_EQ(reprinted(trs, "Pos2Nat(p)"), "p");
}

TEST(Mcrl2Reading, EndsABinderWhereAnOperandWouldEnd) {
  const Trs trs = with_constants();
  EXPECT_EQ(reprinted(trs, "forall x: Bool. x && a => b"), "forall x: Bool. x && a => b");
  EXPECT_EQ(reprinted(trs, "a && forall x: Bool. x && b => c"),
            "a && (forall x: Bool. x && b) => c");
  EXPECT_EQ(reprinted(trs, "!exists x: Bool. x || b"), "!(exists x: Bool. x) || b");
}

TEST(Mcrl2Reading, BindsWithWhr) {
  const Trs trs = with_constants();
  EXPECT_EQ(reprinted(trs, "x * y whr x = i + 1, y = 2 end"), "(i + 1) * 2");
  EXPECT_EQ(reprinted(trs, "i - j whr i = j, j = i end"), "j - i");
  EXPECT_EQ(reprinted(trs, "x whr x = y whr y = 1 end end + 2"), "1 + 2");
  EXPECT_EQ(reprinted(trs, "x + 1 whr x = y end whr y = k end"), "k + 1");
  EXPECT_EQ(reprinted(trs, "i + i whr i = j end * 3"), "i + j * 3");
  EXPECT_EQ(reprinted(trs, "i * i whr i = j end + i"), "j * j + i");
}

TEST(Mcrl2Reading, SaysWhatIsWrongWithATerm) {
  const Trs trs = with_constants();
  for (const auto& [term, message] : std::vector<std::pair<std::string, std::string>>{
           {"1 +", "1:4: expected an expression, found the end of the input"},
           {"[1, 2)", "1:6: expected ',' or ']', found ')'"},
           {"1 2", "1:3: expected an operator or the end of the term, found '2'"},
           {"frok(tip)", "1:1: unknown name 'frok'; did you mean 'fork'?"},
           {"fork(tip)", "1:1: 'fork' takes 3 arguments, found 1"},
           {"fork(tip, i, tip)",
            "1:11: argument 2 of 'fork': expected Nat, found Int; Int2Nat converts it"},
           {"twice(a)", "1:1: arguments of 'twice': expected Nat or List(Nat), found Bool"},
           {"tip == 1", "1:5: arguments of '==': expected S # S, found Tree # Pos"},
           {"i div n", "1:3: arguments of 'div': expected Nat # Pos or Int # Pos, found Int # Nat"},
           {"pick(1)", "1:1: 'pick' is ambiguous: its sort may be Int -> Tree or Int -> Bool"},
           {"!key", "1:1: arguments of '!': expected Bool or Set(S), found (Tree -> Nat)"},
           {"x whr x = 1, x = 2 end", "1:14: 'x' is bound twice"},
           {"y whr x = 1, y = x end", "1:18: unknown name 'x'"},
           {"forall x: Nat. x", "1:16: expected Bool, found Nat"},
           {"exists x: Tre. true", "1:11: unknown sort 'Tre'; did you mean 'Tree'?"},
           {"lambda x, x: Nat. x", "1:11: 'x' is bound twice"},
           {"(lambda x: Nat. x)(-1)",
            "1:19: a value of sort (Nat -> Nat) cannot be applied to Int"},
           {"key[1 -> 2]", "1:4: an update takes a function of one parameter"},
           {"key[tip, 2]", "1:8: expected '->', found ','"},
           {"{1, a}", "1:1: an element of sort Pos does not go with the FSet(Bool) after it"},
           {"{1: -1}", "1:5: expected Nat, found Int"},
           {"{1: 2, 3}", "1:9: expected ':', found '}'"},
           {"{ x: Nat | 1 / 2 }", "1:14: expected Bool for a set or Nat for a bag, found Real"},
           {"#{ x: Nat | x < 2 }", "1:1: arguments of '#'"},
           {"0 in { x: Pos | true }", "1:3: arguments of 'in'"},
           {"twice(1 / 2)", "1:1: arguments of 'twice': expected Nat or List(Nat), found Real"},
           {numbered("{", 200) + numbered("}", 200), "1:100: the limit of 100 levels"}}) {
    EXPECT_THAT(mistake_in([&, &text = term] { reprinted(trs, text); }),
                ::testing::StartsWith(message));
  }
}

TEST(Mcrl2Reading, SaysWhatIsWrongWithAModel) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"f: Nat;", "1:1: expected a section such as 'sort', 'map' or 'eqn', found 'f'"},
           {"map f: Nat\neqn f = 1;", "2:1: expected ';', found 'eqn'"},
           {"map f: Nat # Nat;", "1:17: expected '->', found ';'"},
           {"map f: Boool;", "1:8: unknown sort 'Boool'; did you mean 'Bool'?"},
           {"sort A; A = Nat;", "1:9: sort 'A' is already declared as another sort"},
           {"sort Nat;", "1:6: sort 'Nat' is built in"},
           {"sort A = List(A);",
            "1:15: sort 'A' is defined by itself; only a struct may be recursive"},
           {"sort A = struct a | a;", "1:21: constructor 'a' is declared twice"},
           {"var x: Nat; x: Pos;", "1:13: variable 'x' already has sort Nat"},
           {"map f: Pos; eqn f = 0;", "1:21: expected Pos, found Nat; Nat2Pos converts it"},
           {"map f: Pos; eqn 1 -> f = 1;", "1:17: expected Bool, found Pos"},
           {"map f: Nat; var x: Nat; eqn f = x;",
            "1:33: variable 'x' does not occur in the left-hand side"},
           {"map f: Nat -> Nat; var x: Nat; eqn f(x) = x; eqn f(x) = x;", "1:52: unknown name 'x'"},
           {"var x: Nat; eqn x = 1;", "1:17: a left-hand side must be a function"},
           {"var x: Nat; eqn [x, x] = [x];", "1:17: the built-in '|>' takes no equations"},
           {"map f: List(Int) -> Bool; var l: List(Nat); eqn f(l) = true;",
            "1:51: expected List(Int), found List(Nat)"},
           {"sort A = " + std::string(1000, '(') + "Nat", "1:111: "}}) {
    EXPECT_THAT(mistake_in([&input = text] { model(input); }), ::testing::StartsWith(message));
  }
}

TEST(Mcrl2Reading, TakesEveryFormOfDeclaration) {
  const Trs trs = model(R"(
    sort Id = struct one | two; Key;
    sort Id = struct one | two; Key;
    map  f: (Id # (Key # Nat)) -> (Bool);
    var  a, b: Id, k: Key, n: Nat;
    eqn  f(a, k, n) = a == one;
  )");
  EXPECT_THAT(printed_rules(trs), ElementsAre("f(a, k, n) = a == one;"));
}

TEST(Mcrl2Reading, PassesOverProcesses) {
  const Trs trs = model(R"(
    act  tick: Real;   % a comment with sort in it
    glob g: Set(Nat);
    proc P(n: Nat) = sum t: Real. (t < 1/2) -> tick(t) @ 3 . P(n + 1) <> delta ||_ tau;
    map  f: Later;
    init allow({tick | tick}, P(0));
    sort Later = struct later;
    eqn  f = later;
  )");
  EXPECT_THAT(printed_rules(trs), ElementsAre("f = later;"));
  EXPECT_THAT(trs.warnings(), IsEmpty());
}

TEST(Mcrl2Reading, TakesTextAsPeopleSaveIt) {
  EXPECT_THAT(
      printed_rules(model("\uFEFFmap\u00A0h\u00F6he':\tNat;\r\neqn h\u00F6he'\u00A0= 1; %")),
      ElementsAre("h\u00F6he' = 1;"));
}

TEST(Mcrl2Reading, WarnsOfWhatMcrl2Refuses) {
  for (
      const auto& [text, warning] : std::vector<std::pair<std::string, std::string>>{
          {"sort G = struct shut | ajar; var shut: G;",
           "1:34: warning: variable 'shut' hides the constant"},
          {"map f: Nat -> Nat; var f: Nat;",
           "1:24: warning: variable 'f' has the name of a function"},
          {"sort C = struct link(C);", "1:17: warning: sort 'C' has no values"},
          {"sort A = struct a | b; B = struct a | b;",
           "1:24: warning: sort 'B' has the same struct as 'A'"},
          {"sort A, B; cons c: A; c: B;", "1:23: warning: constant 'c' has both sort A and sort B"},
          {"sort S = struct skip | block(S);", "1:24: warning: 'block' is a keyword"},
          {"map count: List(Nat) -> Nat;", "1:5: warning: 'count' is the name of a built-in"},
          {"sort T = struct t | f(Nat -> List(T));",
           "1:21: warning: sort 'T' is recursive through a function"},
          {"map f: Nat -> Bool; var n: Nat; eqn f(n) = exists n: Bool. n;",
           "1:51: warning: 'n' has sort Bool here, and hides the variable of sort Nat"},
          {"sort E = struct a(v: Int) | b(v: Nat); map f: E -> Int; var e: E; eqn f(e) = v(e) + 1;",
           "1:78: warning: 'v' is ambiguous: its sort may be E -> Nat or E -> Int"}}) {
    EXPECT_THAT(model(text).warnings(), ElementsAre(HasSubstr(warning))) << text;
  }
  EXPECT_THAT(model("sort T = struct t | f(FSet(T), List(T)); map g: T -> T;").warnings(),
              IsEmpty());
}

TEST(Mcrl2Reading, ReportsAllMistakesOfAFile) {
  const auto places = [](const std::string& text) {
    std::vector<std::string> found;
    try {
      model(text);
    } catch (const InputError& error) {
      std::istringstream lines(error.what());
      for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("<text>:")) found.push_back(line.substr(7, line.find(": error") - 7));
      }
    }
    return found;
  };
  EXPECT_THAT(places("map f: ;\ng: Nat;\neqn g = (1;\ng = 2 3;"),
              ElementsAre("1:8", "3:11", "4:7"));
  EXPECT_THAT(places("sort A = X;\nB = List(A);\nC = Y;"), ElementsAre("1:10", "3:5"));
  EXPECT_THAT(places("map f: X;\nvar x: Y;"), ElementsAre("1:8", "2:8"));
  EXPECT_THAT(places("map f: Nat; eqn f = x;\nf = 1;\nf = true;"), ElementsAre("1:21", "3:5"));
  EXPECT_EQ(places("map f: Nat; eqn " + numbered("f = x$;\n", 100)).size(), 20);
}

TEST(Mcrl2Reading, SeesWhichConditionsExcludeEachOther) {
  for (const auto& [equations, conflict] : std::vector<std::pair<std::string, bool>>{
           {"f(0, c) = 1; f(n, c) = 2;", true},
           {"f(0, c) = 1; n > 0 -> f(n, c) = 2;", false},
           {"n < 5 -> f(n, c) = 1; n >= 4 -> f(n, c) = 2;", true},
           {"n < 5 -> f(n, c) = 1; m + 1 > 5 -> f(m, c) = 2;", false},
           {"n / 2 < 5 -> f(n, c) = 1; n / 2 > 4 -> f(n, c) = 2;", true},
           {"p(n) && n > 1 -> f(n, c) = 1; !p(n) || n == 0 -> f(n, c) = 2;", false},
           {"p(n) -> f(n, c) = 1; p(n + 1) -> f(n, c) = 2;", true},
           {"c == red -> f(n, c) = 1; c != red -> f(n, c) = 2;", false},
           {"c == red -> f(n, c) = 1; f(n, blue) = 2;", false},
           {"n < 5 -> f(n, c) = n; f(3, c) = 3;", false}}) {
    const Trs trs = model(
        "sort C = struct red | blue; map f: Nat # C -> Nat; p: Nat -> Bool; var m, n: Nat; c: C; "
        "eqn " +
        equations);
    const detail::Specification& read = detail::Access::specification(trs);
    EXPECT_EQ(read.syntax->may_conflict(read.rules, read.rules.rules[0], read.rules.rules[1]),
              conflict)
        << equations;
  }
}

TEST(Mcrl2Reading, GivesParametersTheSortThatTheTermDemands) {
  const Trs trs = with_constants();
  const runtime::Signature& signature = detail::Access::specification(trs).rules.signature;
  std::vector<formats::Parameter> parameters{{"t"}, {"x"}, {"y"}, {"a"}};
  automaton::TermPool pool;
  read_into(pool, trs, "key(t) + x < #y && a == a", parameters);
  std::vector<std::string> sorts;
  sorts.reserve(parameters.size());
  for (const auto& parameter : parameters) sorts.push_back(signature[parameter.sort].name);
  EXPECT_THAT(sorts, ElementsAre("Tree", "Int", "List", "any"));

  parameters = {{"x"}};
  EXPECT_EQ(mistake_in([&] { read_into(pool, trs, "x && is_fork(x)", parameters); }),
            "1:14: expected Tree, found 'x', which is also used as Bool");
}

TEST(Mcrl2Reading, AddsRulesAndKeepsTheModelAfterAMistake) {
  Trs trs = model("map f: Nat -> Nat; var n: Nat; eqn f(0) = 1;");
  trs.add_rule("n > 0 -> f(n) = n").add_rule("map g: Bool -> Bool; var n: Bool; eqn g(n) = !n;");
  EXPECT_EQ(mistake_in([&] { trs.add_rule("g(n) = 1"); }), "1:8: expected Bool, found Pos");
  EXPECT_THAT(printed_rules(trs),
              ElementsAre("f(0) = 1;", "var n: Nat; eqn 0 < n -> f(n) = n;", "g(n) = !n;"));
}

TEST(Mcrl2Reading, HasRulesInStepWithTheConstructors) {
  const Trs trs = model("sort S = struct " + numbered("c$(p$: Nat)?is_c$ | ", 1000) + "last;");
  EXPECT_LT(detail::Access::specification(trs).rules.rules.size(), 7'200);
}

TEST(Mcrl2Reading, TakesAMegabyteOfChainedOperators) {
  const Trs trs = with_constants();
  const int links = test_all() ? 250'000 : 20'000;
  for (const std::string& term :
       {numbered("i + ", links) + "i", numbered("a && ", links) + "a",
        numbered("1 |> ", links) + "l", numbered("!", links) + "a",
        "[" + numbered("1, ", links) + "1]", numbered("[", links) + numbered("]", links),
        numbered("twice(", links) + "1" + numbered(")", links)}) {
    EXPECT_TRUE(reprinted(trs, term) == term) << term.substr(0, 20);
  }
}

/// Fully bracketed, of sort Bool ('b'), Int ('i') or List(Int) ('l').
std::string random_expression(std::mt19937& random, char sort, int depth) {
  static const std::map<char, std::vector<std::string_view>> shapes{
      {'b',
       {"a", "true", "!B", "B && B", "B || B", "B => B", "B == B", "L < L", "T in L", "T >= T"}},
      {'i', {"j", "0", "-T", "T + T", "T - T", "T * T", "T mod 3", "#L", "L . 1", "if(B, T, -2)"}},
      {'l', {"m", "[]", "[T, T]", "T |> L", "L <| T", "L ++ L", "tail(L)"}}};
  const auto& choices = shapes.at(sort);
  std::string text = "(";
  for (const char c : choices[random() % (depth == 0 ? 2 : choices.size())]) {
    const std::size_t hole = std::string_view("BTL").find(c);
    text += hole == std::string_view::npos ? std::string(1, c)
                                           : random_expression(random, "bil"[hole], depth - 1);
  }
  return text + ")";
}

TEST(Mcrl2Reading, ReadsBackWhatItPrints) {
  const Trs trs = with_constants();
  std::mt19937 random(1);
  for (int i = 0; i < 1000; ++i) {
    const std::string term = random_expression(random, "bil"[i % 3], 4);
    automaton::TermPool pool;
    ASSERT_EQ(read_into(pool, trs, term), read_into(pool, trs, reprinted(trs, term))) << term;
  }
}

TEST(Mcrl2Reading, ReadsTheExampleModelsAndTheirValues) {
  SETJIT_NEED_SHARED();
  for (const auto& file : files_in(shared_path("mcrl2/models"), ".mcrl2")) {
    SCOPED_TRACE(file.string());
    const Trs trs = Trs::from_file(file);
    for (const std::string& term : lines_of(beside(file, ".expressions"))) reprinted(trs, term);
    for (const std::string& value : lines_of(beside(file, ".expected"))) {
      EXPECT_EQ(reprinted(trs, value), value);
    }
    if (!trs.warnings().empty() || trs.rule_count() == 0) continue;
    const std::string last = printed_rules(trs).back();
    EXPECT_EQ(printed_rules(Trs(trs).add_rule(last)).back(), last);
  }
}

}  // namespace
}  // namespace setjit::test
