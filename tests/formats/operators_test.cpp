// Plain rules with operators and literals: what they mean, how they print, and what is refused.
#include <random>
#include <thread>

#include "formats/reading.hpp"

namespace setjit::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using TermsAndAnswers = std::vector<std::pair<std::string, std::string>>;

std::string answer_of(Engine& engine, std::string_view term) {
  const Term result = engine.normalize(engine.parse(term));
  EXPECT_EQ(engine.parse(result.to_string()), result) << term;
  return result.to_string();
}

/// Under each of the strategies, in the first code and in the optimised one.
void expect_answers(const std::string& rules, const TermsAndAnswers& cases,
                    const std::vector<Strategy>& strategies = {Strategy::outermost, Strategy::lazy,
                                                               Strategy::innermost}) {
  const Trs trs = Trs::from_text(rules);
  std::vector<Options> ways{{.compilation = Compilation::complete}, {.optimisation = 0}};
  for (const Strategy strategy : strategies) ways.push_back({.strategy = strategy});
  for (const Options& options : ways) {
    Engine engine = Engine::load(trs, options);
    engine.set_limits({.max_steps = 1'000'000});
    for (const auto& [term, answer] : cases) EXPECT_EQ(answer_of(engine, term), answer) << term;
  }
}

void expect_values(const TermsAndAnswers& cases) {
  expect_answers("use builtins", cases,
                 {Strategy::outermost, Strategy::innermost, Strategy::sabre});
}

TEST(Operators, ComputeOnIntegersOfAnySize) {
  expect_values(
      {{"1 + 2 * 3 - 4", "3"},
       {"2 ^ 3 ^ 2", "512"},
       {"-2 ^ 2", "-4"},
       {"(-2) ^ 2", "4"},
       {"10 - 3 - 2", "5"},
       {"p(7 div 2, -7 div 2, 7 div -2, -7 mod 2, mod(7, -2))", "p(3, -4, -4, 1, -1)"},
       {"1152921504606846975 + 1", "1152921504606846976"},
       {"-(-1152921504606846976)", "1152921504606846976"},
       {"abs(-1152921504606846976)", "1152921504606846976"},
       {"2 ^ 64 - 2 ^ 64 + 0xFF", "255"},
       {"p(min(1, -2), max(1, -2), max(2 ^ 70, 3) > 4, gcd(12, -18))", "p(-2, 1, true, 6)"},
       {"p(1 < 1, 1 <= 1, -1 > 1, 1 >= 1, 1 == 1, 1 != 1)",
        "p(false, true, false, true, true, false)"},
       {"p(bit_and(-2, 7), bit_or(5, -8), bit_xor(5, 3), bit_not(5))", "p(6, -3, 6, -6)"},
       {"p(shift_left(3, 64), shift_right(-5, 1), shift_right(5, 2 ^ 70))",
        "p(55340232221128654848, -3, 0)"},
       {"bit_xor(2 ^ 70 + 1, 2 ^ 70)", "1"}});
}

TEST(Operators, DivideExactly) {
  expect_values(
      {{"6 / 3", "2"},
       {"1/3 + 1/6", "1/2"},
       {"(1 + 1) / -6", "-1/3"},
       {"1/3 * 3", "1"},
       {"(-2/3) ^ -3", "-27/8"},
       {"2 ^ -70 * 2 ^ 71", "2"},
       {"p(1/3 < 1/2, 1/2 == 2/4, numerator(-2/6), denominator(5))", "p(true, true, -1, 1)"},
       {"p(floor(-5/2), ceil(-5/2), round(-5/2), round(5/2), to_int(-5/2))",
        "p(-3, -2, -3, 3, -2)"},
       {"p(sqrt(4/9), sqrt(2), sqrt(-1))", "p(2/3, sqrt(2), sqrt(-1))"}});
}

TEST(Operators, ComputeOnFloats) {
  expect_values(
      {{"0.1 + 0.2", "0.30000000000000004"},
       {"p(1 + 1.0, 1/4 * 2.0, 1e3, 1e100, -0.0, 0.0 * -1)",
        "p(2.0, 0.5, 1000.0, 1e+100, 0.0, 0.0)"},
       {"p(1 == 1.0, 1 <= 1.0, 1/3 > 1.0 / 3, 2 ^ 53 + 1 > 2.0 ^ 53)",
        "p(false, true, true, true)"},
       {"p(floor(-1.5), round(0.49999999999999994), to_int(1e20))",
        "p(-2, 0, 100000000000000000000)"},
       {"p(sqrt(2.25), exp(0.0), log(1.0), sin(0.0), cos(0.0))", "p(1.5, 1.0, 0.0, 0.0, 1.0)"},
       {"p(to_float(2 ^ -1074), to_float(2 ^ -1075), to_float(2 ^ 64 + 2049))",
        "p(5e-324, 0.0, 1.8446744073709556e+19)"},
       {"(-1.0) ^ (2 ^ 53 + 1)", "-1.0"}});
}

// Dividing two floats that are whole rounds the exact quotient once, as the conversion must.
TEST(Operators, RoundAFractionToTheNearestFloat) {
  Engine engine = Engine::load(Trs::from_text("same(x, y) -> to_float(x / y) == to_float(x) / y"));
  const Prepared same = engine.prepare("same(x, y)", {"x", "y"});
  std::mt19937_64 random(1);
  const auto number = [&] {
    const std::uint64_t bits = random();
    return engine.number(static_cast<std::int64_t>(bits >> (11 + random() % 53)) + 1);
  };
  for (int i = 0; i < 5000; ++i) {
    const Term x = number();
    const Term y = number();
    ASSERT_EQ(same({x, y}).name(), "true") << x << " / " << y;
  }
}

TEST(Operators, ComputeOnStrings) {
  expect_values(
      {{R"("a#" ++ "%é\n\u{1}\"\\")", R"("a#%é\n\u{1}\"\\")"},
       {R"(p(length("héllo"), substring("héllo", 1, 2), substring("ab", 1, 9), substring("ab", 5, 1)))",
        R"(p(5, "él", "b", ""))"},
       {R"(p(index_of("héllo", "l"), index_of("a", "b"), ord("😀"), chr(233), chr(0)))",
        R"(p(2, -1, 128512, "é", "\u{0}"))"},
       {R"(p("a" < "ab", "b" <= "ab", "a" == "a", max("a", "b")))", R"(p(true, false, true, "b"))"},
       {R"(p(to_int("-012"), to_float("1e3"), to_string(-1/3), to_string("1.5")))",
        R"(p(-12, 1000.0, "-1/3", "1.5"))"}});
}

TEST(Operators, StayWhereTheyHaveNoValue) {
  TermsAndAnswers cases;
  for (const char* term : {"1 / 0",
                           "1 div 0",
                           "0 ^ -1",
                           "2 ^ (1/2)",
                           "1.0 / 0",
                           "1e+308 * 10",
                           "x < x",
                           "1 < \"a\"",
                           "1 + \"a\"",
                           "1 ++ 2",
                           "1.5 mod 2",
                           "!1",
                           "x && true",
                           "sin(1)",
                           "log(0.0)",
                           "to_int(\"1 \")",
                           "to_float(\"nan\")",
                           "chr(55296)",
                           "ord(\"ab\")",
                           "substring(\"a\", -1, 1)",
                           "shift_left(1, -1)",
                           "to_string(x)"}) {
    cases.emplace_back(term, term);
  }
  expect_values(cases);
}

TEST(Operators, CompareAnyNormalForms) {
  expect_values({{"p(a == a, a == b, f(1 + 1) == f(2), f(1) != f(2), f(a) != f(a), 1 == a)",
                  "p(true, false, true, true, false, false)"}});
  expect_answers(
      "set(x) == set(y) -> length(x) == length(y)",
      {{R"(p(set("a") == set("b"), set("a") != set("b"), a != b))", "p(true, false, true)"}});
}

TEST(Operators, OfLogicStopEarly) {
  expect_answers("loop -> loop && true",
                 {{"false && loop", "false"}, {"1 < 2 || loop", "true"}, {"!false && x", "x"}});
}

TEST(Operators, AreMatchedByRulesAndStillCompute) {
  expect_answers(R"(x + 0 -> x
                    0 + x -> x
                    x * 1 -> x
                    -(-x) -> x
                    x - x -> 0
                    d(x + y) -> d(x) + d(y)
                    d(x * y) -> d(x) * y + x * d(y)
                    d(n:Number) -> 0
                    d(t()) -> 1)",
                 {{"(a + 0) * (3 - 2)", "a"},
                  {"--a - a", "0"},
                  {"d(t * t + 5)", "1 * t + t"},
                  {"d(sinh(2 + 2) + t)", "d(sinh(4)) + 1"}});
}

TEST(Operators, ConditionsTypesAndLiteralsInPatterns) {
  expect_answers(
      R"(split(n) -> pair(n div 2, n mod 2)
                    ones(0) -> 0
                    ones(n:Int) -> y + ones(x) if n > 0, pair(x, y) := split(n)
                    odd(n) -> rest if pair(x, rest:Int) := split(n), rest = 1
                    half(n) -> h if h := n / 2, h <> 0
                    kind(-1) -> minus
                    kind(1/2) -> middle
                    kind("a") -> letter
                    kind(x:Int) -> int
                    kind(x:Rat) -> rat
                    kind(x:Float) -> float
                    kind(x:String) -> string
                    kind(x:Bool) -> bool
                    kind(x) -> other)",
      {{"p(ones(255), ones(-1), ones(a), odd(3), odd(2))", "p(8, ones(-1), ones(a), 1, odd(2))"},
       {"new(half(3), half(0))", "new(3/2, half(0))"},
       {R"(p(kind(1 - 2), kind(1 - 1/2), kind("" ++ "a"), kind(2 ^ 99), kind(1/3)))",
        "p(minus, middle, letter, int, rat)"},
       {R"(q(kind(1.0), kind(""), kind(1 < 2), kind(a + 1)))", "q(float, string, bool, other)"}});
}

TEST(Operators, AMatchingConditionGivesNormalForms) {
  const std::string rules = R"(g(x) -> b
                               f(g(x)) -> early
                               f(x + y) -> early
                               whole(x) -> f(y) if y := g(x)
                               part(x) -> f(y) if box(y) := box(x + 1)
                               deep(x) -> open(y) if y := box(g(x))
                               open(box(x)) -> f(x))";
  const TermsAndAnswers cases{
      {"whole(1)", "f(b)"}, {"part(1)", "f(2)"}, {"new(deep(1))", "new(f(b))"}};
  expect_answers(rules, cases);
}

TEST(Operators, PrintWithTheFewestBracketsThatReadBack) {
  Engine engine = Engine::load(Trs::from_text(
      "op &\nop :: prec 45 groups right\nop @ prec 75\nop ~ prec 70\nop xor prec 45\nop ;"));
  const std::vector<std::string> leaves{"a", "2", "(-3)", "(1/2)", "(-1/2)", "(-1.5)", "\"-/\""};
  const std::vector<std::string> infixes{"&", "::", "@", "~", "xor", ";", "+",
                                         "-", "*",  "/", "^", "<",   "||"};
  std::mt19937 random(1);
  const auto any_of = [&](const std::vector<std::string>& all) {
    return all[random() % all.size()];
  };
  for (int round = 0; round < 400; ++round) {
    std::vector<std::string> parts = leaves;
    for (int i = 0; i < 10; ++i) {
      std::string text =
          random() % 4 == 0 ? any_of({"-", "!"}) : parts.back() + ' ' + any_of(infixes);
      text.append(" (").append(any_of(parts)).append(")");
      parts.push_back('(' + text + ')');
    }
    const Term term = engine.parse(parts.back());
    const std::string printed = term.to_string();
    ASSERT_EQ(engine.parse(printed), term) << printed;
    std::vector<std::size_t> open;
    for (std::size_t at = 0; at < printed.size(); ++at) {
      if (printed[at] == '(') open.push_back(at);
      if (printed[at] != ')') continue;
      const std::string without = std::string(printed).erase(at, 1).erase(open.back(), 1);
      open.pop_back();
      try {
        ASSERT_NE(engine.parse(without), term) << printed << " could be " << without;
      } catch (const InputError& error) {
        ASSERT_THAT(error.what(), HasSubstr("without brackets"));
      }
    }
  }
}

TEST(Operators, TakeTermsOfAnyDepth) {
  Engine engine = Engine::load(Trs::from_text("op :: groups right"));
  constexpr std::size_t depth = 100'000;
  std::string sum = "x";
  std::string list = "x";
  for (std::size_t i = 0; i < depth; ++i) {
    sum += "-x";
    list += " :: x";
  }
  EXPECT_EQ(engine.parse(sum).to_string().size(), 1 + 4 * depth);
  EXPECT_EQ(engine.parse(list).to_string(), list);
  EXPECT_EQ(engine.parse(std::string(depth, '!') + "x").to_string().size(), depth + 1);
  EXPECT_EQ(engine.parse(std::string(depth, '(') + "x" + std::string(depth, ')')).name(), "x");
}

TEST(Operators, AHyphenSubtractsBesideAVariableOrANumber) {
  const Trs trs = Trs::from_text(
      "vars acc\nf(n, acc) -> g(n-1, 2-n, acc-f(n, n), is-empty(n), not-found, n-queens(n))\n"
      "n-queens(n) -> n*-n");
  EXPECT_THAT(
      rules_of(trs),
      ElementsAre(
          "f(n, acc) -> g(n - 1, 2 - n, acc - f(n, n), is-empty(n), not-found, n-queens(n))",
          "n-queens(n) -> n * -n"));
  EXPECT_THAT(rules_of(Trs::from_text("pred(N) -> N-1")), ElementsAre("pred(N) -> N - 1"));
}

TEST(Operators, AnItemGoesOnWhereItsNextLineCannotStartAnother) {
  const Trs trs = Trs::from_text(
      "(x + y) * 0 -> 0\nf(x) -> x\n  - 1\n+ 2\n  if (x > 0) && x < 9\n-x -> x\nif(true, x) -> "
      "x\n(1 + 2)\n-3");
  EXPECT_THAT(rules_of(trs), ElementsAre("(x + y) * 0 -> 0", "f(x) -> x - 1 + 2 if x > 0 && x < 9",
                                         "-x -> x", "if(true, x) -> x"));
  EXPECT_THAT(terms_of(trs), ElementsAre("1 + 2", "-3"));
}

TEST(Operators, AFileWithoutThemKeepsItsNames) {
  const std::string rules = "f(n) -> p(n-1, 007, max(1, 2))\n2 -> s(1)\nmin(x, y) -> x";
  expect_answers(rules, {{"f(0)", "p(n-1, 007, max(1, s(1)))"}, {"min(5, 3)", "5"}});
  EXPECT_THAT(Trs::from_text(rules).warnings(),
              ElementsAre(HasSubstr("1:11: warning: 'n-1' is a name")));
  EXPECT_THAT([&] { Engine::load(Trs::from_text(rules)).parse("f(1 + 1)"); },
              testing::ThrowsMessage<InputError>(HasSubstr("'use builtins'")));
}

TEST(Operators, AFunctionThatTheRulesDefineOrMatchIsTheirOwn) {
  expect_answers("symbols gcd/2\nf(x) -> min(x, 0) + 1\nmin(x, y) -> 7\nrun(abs(x)) -> x",
                 {{"p(f(1), run(abs(-1)), gcd(4, 6), max(1, 2))", "p(8, -1, gcd(4, 6), 2)"}});
}

TEST(Operators, ComeWithTheFirstAddedRuleThatHasThem) {
  Trs trs = Trs::from_text("fact(0) -> 1\nbig(x) -> max(x, 5)\nfact(3)");
  EXPECT_THROW(trs.add_rule("fact(n) -> n * y"), InputError);
  trs.add_rule("fact(n) -> n * fact(n-1)").add_rule("op & prec 5");
  Engine engine = Engine::load(trs);
  EXPECT_EQ(answer_of(engine, "fact(5) & big(1)"), "120 & 5");
  EXPECT_EQ(engine.normalize(engine.given_terms().front()), engine.number(6));
  EXPECT_EQ(trs.rule_count(), 3U);
  EXPECT_THAT([] { Trs::from_text("1 -> s(0)").add_rule("f(x) -> x + 1"); },
              testing::ThrowsMessage<InputError>(HasSubstr("give '1' a meaning of their own")));
}

TEST(Operators, TheFileChoosesAStrategyUnlessTheHostDoes) {
  const Trs trs = Trs::from_text("strategy lazy\nf(g(x)) -> a\ng(x) -> b\nf(g(c))");
  const auto answer = [&](const Options& options) {
    Engine engine = Engine::load(trs, options);
    return engine.normalize(engine.given_terms().front()).to_string();
  };
  EXPECT_EQ(answer({.optimisation = 1}), "f(b)");
  EXPECT_EQ(answer({.strategy = Strategy::outermost}), "a");
}

TEST(Operators, AreWrittenBackAsPlainRules) {
  const std::string text =
      "strategy lazy\nvars k x y\nsymbols abs/1 x-axis/0\nop & prec 45 groups right\n"
      "f(abs(k:Int) & k) -> max(y, x-axis) if pair(x:String, y) := g(k), !y, x <> \"a\"\nf(-1/2)\n";
  EXPECT_EQ(Trs::from_text(text).to_text(), text);
  EXPECT_EQ(Trs::from_text("use builtins\nf(x) -> max(x, 1)").to_text(),
            "use builtins\nvars x\nf(x) -> max(x, 1)\n");
}

TEST(Operators, AreConvertedOnlyWhereNothingIsBuiltIn) {
  const Trs trs = Trs::from_text("op &\nf(x & y) -> x if g(y)\ng(1) -> true");
  Engine engine = Engine::load(Trs::from_text(trs.to_text(Format::wst)));
  EXPECT_EQ(answer_of(engine, "f(&(a, 1))"), "a");
  const std::pair<const char*, const char*> refused[] = {
      {"a -> b\nf(x) -> x + 1", "2:1: error: the built-in '+'"},
      {"f(x:Int) -> x", "the type 'Int'"},
      {"a -> 1.5", "the literal '1.5'"},
      {"a -> b\n-1", "the literal '-1'"},
      {"strategy lazy\na -> b", "the line 'strategy'"}};
  for (const auto& one : refused) {
    for (const Format format :
         {Format::rec, Format::ari, Format::wst, Format::maude, Format::mcrl2}) {
      EXPECT_THAT([&] { Trs::from_text(one.first).to_text(format); },
                  testing::ThrowsMessage<Error>(HasSubstr(one.second)));
    }
  }
}

TEST(Operators, NameEachMistake) {
  const std::pair<const char*, const char*> mistakes[] = {
      {"op + assoc comm", "1:6: equational theories ('assoc') are not supported"},
      {"op & prec 3 id nil", "1:13: equational theories ('id')"},
      {"a -> b\nx + 1 => x", "2:7: transitions ('=>') are not supported"},
      {"[go] a => b", "1:1: transitions"},
      {"op + prec 3", "1:4: '+' is an operator already"},
      {"op & prec 0", "1:11: expected a precedence"},
      {"op := prec 3", "cannot be declared"},
      {"f(x) -> x & x", "1:11: unknown operator '&'"},
      {"f(x) -> 0 < x < 9", "1:15: '<' cannot follow '<'"},
      {"f(x) -> x +", "expected a term"},
      {"f(x) -> (x + 1", "1:9: this '(' is not closed"},
      {"f(x) -> (x, x)", "a tuple needs a symbol"},
      {"f(x) -> \"a", "1:9: this string is not closed"},
      {R"(f(x) -> "a\q")", "1:11: unknown escape"},
      {"f(x) -> 2x + 1", "1:9: '2x' is no number"},
      {"f(x) -> \u201Ca\u201D ++ x", "write quotes and operators in ASCII"},
      {"f(x) -> x + 1 // more", "a comment starts with '#'"},
      {"f(x) -> 007 + 1", "starts with a zero"},
      {"f(x) -> 1e999 + 1", "out of range"},
      {"f(x:Nat) -> x", "1:5: unknown type 'Nat'"},
      {"f(x:Int, x:Float) -> x", "another type"},
      {"f(x) -> x:Int", "a type stands only in a pattern"},
      {"1 -> 2 + 2", "1:1: '1' is a value"},
      {"true -> !false", "'true' is a value"},
      {"x:Int -> 1", "the left-hand side is the variable 'x'"},
      {"g(y) -> 1\nf(x) -> 1 if y > 0, y := x", "2:14: free variable 'y' in a condition"},
      {"f(x) -> if x > 0 then 1 else 0", "write a rule for each case"},
      {"strategy eager", "expected outermost, lazy, innermost or sabre"},
      {"strategy lazy\nstrategy innermost", "2:10: an earlier line"},
      {"fib(n) -> n + 1\nfb(1)", "did you mean 'fib'?"}};
  for (const auto& [text, message] : mistakes) EXPECT_THAT(refusal(text), HasSubstr(message));
}

TEST(Operators, WarnOfWhatIsReadOtherwiseThanItIsMeant) {
  const auto warnings = [](std::string_view text) { return Trs::from_text(text).warnings(); };
  EXPECT_THAT(warnings("g(a, b) -> g(b, a mod b)"),
              ElementsAre(HasSubstr("1:3: warning: a and b are constants, unless 'vars a b'")));
  EXPECT_THAT(warnings("even(n) -> n % 2 == 0"), ElementsAre(HasSubstr("'a mod b'")));
  EXPECT_THAT(warnings("symbols t/0\nd(t) -> t + 1 % 2 cases\nf(nil) -> nil ++ nil"), IsEmpty());
}

TEST(Operators, StringsAndNumbersPassThroughTheLibrary) {
  Engine engine = Engine::load(Trs::from_text("twice(x) -> x ++ x"));
  const std::string text("\"\\\n\0é", 6);
  const Term twice = engine.prepare("twice(x)", {"x"})({engine.string(text)});
  EXPECT_TRUE(twice.is_string() && twice.is_literal() && !twice.is_number());
  EXPECT_EQ(twice.characters(), text + text);
  EXPECT_THROW(engine.string("\xFF"), Error);
  EXPECT_THROW(engine.number(1).characters(), Error);
  EXPECT_EQ(
      engine.normalize(engine.apply(engine.symbol("*"), {engine.number(6), engine.number(7)})),
      engine.number(42));

  Engine other = Engine::load(Trs::from_text("use builtins"));
  EXPECT_EQ(other.normalize(other.adopt(engine.parse("new(max(1/2, 0.25), \"a\")"))).to_string(),
            "new(1/2, \"a\")");
  Engine model = Engine::load(Trs::from_text("map f: Nat;"));
  EXPECT_THROW(model.adopt(twice), Error);
}

TEST(Operators, AValueThatIsTooLargeMeetsTheLimit) {
  Engine engine = Engine::load(Trs::from_text("grow(x) -> grow(x ++ x) if length(x) > 0"));
  engine.set_limits({.max_memory = 16 << 20});
  for (const char* term : {"grow(\"ab\")", "shift_left(1, 2 ^ 80)", "(2/3) ^ 2 ^ 40"}) {
    EXPECT_THROW(engine.normalize(engine.parse(term)), Stopped) << term;
  }
  EXPECT_EQ(answer_of(engine, "1 + 1"), "2");
}

// The second rules have a convergent part with code of its own, and the third have hidden symbols.
TEST(Threads, EachTermOfPlainRulesMayBringNewSymbols) {
  for (const char* rules : {"id(x) -> x", "id(x) -> x\nid(id(x)) -> id(x)\nloop -> loop",
                            "id(x) -> y if box(y) := box(x)"}) {
    const Trs trs = Trs::from_text(rules);
    const Engine first = Engine::load(trs);
    std::vector<std::jthread> threads;
    for (const char* more : {"", ", a"}) {
      threads.emplace_back([more, engine = first.fork()]() mutable {
        for (int i = 0; i < 200; ++i) {
          const std::string call = "fresh" + std::to_string(i) + '(';
          EXPECT_EQ(answer_of(engine, "id(" + call + "id(a)" + more + "))"),
                    call + 'a' + more + ')');
        }
      });
    }
    threads.clear();
    EXPECT_EQ(trs.to_text(), Trs::from_text(rules).to_text());
    Engine later = Engine::load(Trs(trs).add_rule("fresh1(x) -> done"));
    EXPECT_EQ(answer_of(later, "id(fresh170(fresh1(a), a))"), "fresh170(done, a)");
  }
}

}  // namespace
}  // namespace setjit::test
