#include "formats/reading.hpp"

namespace setjit::test {
namespace {

using testing::ElementsAre;

TEST(Wst, TakesSectionsInAnyOrderAndNumber) {
  const Trs trs = Trs::from_text(R"wst((COMMENT a ")" (b))
    (RULES +(0(),x)->x  -(x, y) ->= x)
    (STRATEGY INNERMOST) (PROOF by hand)
    (VAR x) (VAR y)
    (RULES <=(x, 0) -> y | x -> s(y), x -><- y))wst");
  EXPECT_THAT(rules_of(trs),
              ElementsAre("+(0, x) -> x", "-(x, y) -> x", "<=(x, 0) -> y | x -> s(y), x -><- y"));
  EXPECT_THAT(
      trs.warnings(),
      ElementsAre(
          "<text>:3:15: warning: a file does not choose the strategy; use --strategy innermost",
          "<text>:3:27: warning: unknown section 'PROOF' is ignored"));
}

TEST(Wst, ReadsCops) {
  const Trs trs = Trs::from_text(R"((CONDITIONTYPE ORIENTED) (VAR x y) (SIG (f 1) (unused 2))
    (RULES f(x) -> y | x == f(y), y == a)
    (COMMENT see 1) and "2 )");
  EXPECT_THAT(rules_of(trs), ElementsAre("f(x) -> y | x == f(y), y == a"));
  EXPECT_EQ(contents(trs).rules.rules[0].conditions[0].kind, automaton::Condition::Kind::matches);
  EXPECT_EQ(reprinted(trs, "unused(x, fresh)"), "unused(x, fresh)");
}

TEST(Wst, DeclaresTheSymbolsOfAnAddedRuleOnlyIfItIsSound) {
  Trs trs = Trs::from_text("(VAR x y) (RULES)");
  EXPECT_THROW(trs.add_rule("g(x, x) -> y"), InputError);
  EXPECT_THAT(rules_of(trs.add_rule("g(x) -> a")), ElementsAre("g(x) -> a"));
}

TEST(Wst, RefusesByNameAndPlace) {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"(THEORY (AC plus))", "1:2: rewriting modulo an equational theory cannot run"},
      {"(STRATEGY CONTEXTSENSITIVE (f 1))", "1:11: context-sensitive rewriting cannot run"},
      {"(CONDITIONTYPE SEMI-EQUATIONAL)", "1:16: semi-equational conditions cannot run"},
      {"(SIG (f a -> b))", "1:7: a many-sorted signature cannot run; write (name arity)"},
      {"(VARS x) (RULES f(x) -> x)", "1:2: unknown section 'VARS'; did you mean 'VAR'?"},
      {"(RULES f(x) -> x) (COMMENT a) (VARS x)",
       "1:32: unknown section 'VARS'; did you mean 'VAR'?"},
      {"(VAR x)", "1:8: expected a section '(RULES'"},
      {"(RULES a -> b", "1:1: this '(' is not closed: expected ')' on line 1"},
      {"(COMMENT (a) (RULES a -> b)", "1:1: this '(' is not closed"},
      {"(RULES f(a) -> f(a, a))", "1:16: 'f' takes 1 argument, but has 2 here"},
      {"(VAR x) (RULES f(x(a)) -> a)", "1:18: 'x' is a variable, and takes no arguments"},
      {"(VAR x) (RULES a -> x)",
       "1:21: free variable 'x' on the right: it does not occur in the left-hand side"},
      {"(RULES a -> b | a == b)",
       "1:19: '==' needs (CONDITIONTYPE ORIENTED) or JOIN before it; or write '->' or '-><-'"}};
  for (const auto& [text, message] : refusals) EXPECT_EQ(refusal(text), message);
}

}  // namespace
}  // namespace setjit::test
