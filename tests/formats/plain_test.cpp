#include "formats/reading.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// The names that the convention takes as variables.
std::string taken_in(std::string_view text) {
  const Trs trs = Trs::from_text(text);
  if (contents(trs).notes.empty()) return "";
  const std::string note = contents(trs).notes.front().substr(std::size("<text>: note:"));
  return note.substr(0, std::min(note.find(" is taken"), note.find(" are taken")));
}

TEST(Plain, ReadsRulesConditionsTermsAndComments) {
  const Trs trs = Trs::from_text(
      "# sums\nadd(0, y) -> y\nadd(s(x),\n    y) ->\n  s(add(x, y))  % two\n"
      "same(x, y) -> yes\n  if x = y, x <> 0\nadd(s(0), unknown)\nyes");
  EXPECT_THAT(rules_of(trs), ElementsAre("add(0, y) -> y", "add(s(x), y) -> s(add(x, y))",
                                         "same(x, y) -> yes if x = y and-if x <> 0"));
  EXPECT_THAT(terms_of(trs), ElementsAre("add(s(0), unknown)", "yes"));
  EXPECT_THAT(trs.warnings(), IsEmpty());
}

TEST(Plain, TellsVariablesByConvention) {
  EXPECT_EQ(taken_in("f(X, Rest, m, n, u, x1, y', xs, zs, z2) -> a"),
            "Rest, X, m, n, u, x1, xs, y', z2 and zs");
  EXPECT_EQ(taken_in("f(a, 0, nil, s, yes, xss, z) -> a"), "");
  EXPECT_EQ(taken_in("add(z, y) -> y\nf(x, y, z) -> z"), "x and y");
  EXPECT_EQ(taken_in("add(add(x, y), z) -> add(x, add(y, z))"), "x, y and z");
  EXPECT_EQ(taken_in("add(S(x), Z()) -> Z\nf(Z) -> S(Z)\nN -> Z"), "x");
  EXPECT_EQ(taken_in("vars x, rest\nsymbols Nil/0\nf(x, rest, Nil) -> rest"), "");
}

TEST(Plain, IsDetectedWhereItStartsWithAKeywordOfAnotherFormat) {
  const TempDir folder;
  for (const char* text : {"map(f, nil) -> nil", "sort (nil) -> nil", "init -> a", "a->b",
                           "mod(x, 0) -> x", "vars -> a", "symbols(x) -> x"}) {
    for (const char* name : {"rules", "a.rules", "a.trs", "a.rec"}) {
      const Trs trs = Trs::from_file(folder.write(name, text));
      EXPECT_EQ(contents(trs).syntax->format(), Format::plain) << text;
      EXPECT_EQ(trs.rule_count(), 1U) << text;
    }
  }
}

TEST(Plain, NamesEachMistake) {
  const std::pair<const char*, const char*> mistakes[] = {
      {"f(x) = x", "1:6: expected '->', found '='; a rule is written 'left -> right'"},
      {"f(x) => x", "a rule is written 'left -> right'"},
      {"f(x) \u2192 x", "a rule is written 'left -> right'"},
      {"a -> b\nadd x y -> y", "2:5: expected '->', found 'x'; arguments go in parentheses"},
      {"a -> b c -> d", "1:8: expected the end of the line, found 'c'; write one rule a line"},
      {"a -> b .", "leave the full stop out"},
      {"even(0) -> True", "1:12: 'True' is taken as a variable, but does not occur"},
      {"f(x) -> a\ng(y) -> x", "2:9: free variable 'x'"},
      {"f(_) -> a", "there is no wildcard"},
      {"f(x) -> x()", "'x' is a variable, and takes no arguments"},
      {"f(x) -> a\nf(x, y) -> a", "2:1: 'f' takes 1 argument, but has 2 here"},
      {"f(a) -> b\nvars a", "2:6: 'a' is already declared as a symbol"},
      {"symbols f 2", "expected '/' and the number of arguments"},
      {"add(x) -> x\nad(a)", "2:1: unknown symbol 'ad'; did you mean 'add'?"},
      {"fmod PEANO is\n  sort Nat .\nendfm", "1:1: Maude is written by 'setjit convert', but not"},
      {"*** Peano\nfmod PEANO is endfm", "Maude is written"}};
  for (const auto& [text, message] : mistakes) EXPECT_THAT(refusal(text), HasSubstr(message));
}

TEST(Plain, ARefusedRuleDeclaresNothing) {
  Trs trs = Trs::from_text("f(x) -> x");
  EXPECT_THROW(trs.add_rule("g(y, c) -> f(y, y)"), InputError);
  EXPECT_EQ(trs.to_text(), "vars x\nf(x) -> x\n");
}

TEST(Plain, IsWrittenSoThatEachNameKeepsItsMeaning) {
  const std::string text =
      Trs::from_text("(VAR a) (SIG (unused 2)) (RULES +(a, X) -> z  f(0) -> _)")
          .to_text(Format::plain);
  EXPECT_EQ(text, "vars a\nsymbols unused/2 X/0 z/0 _/0\n_2B(a, X) -> z\nf(0) -> _\n");
  EXPECT_EQ(Trs::from_text(text).to_text(), text);
  EXPECT_THAT(terms_of(Trs::from_text(Trs::from_text("a -> if\nif()\na").to_text())),
              ElementsAre("if", "a"));
}

TEST(Wst, WarnsOfAVariableThatWasNotDeclared) {
  const auto warnings = [](std::string_view text) { return Trs::from_text(text).warnings(); };
  EXPECT_THAT(warnings("(RULES add(0, y) -> y  add(s(X), y) -> s(add(X, y)))"),
              ElementsAre("<text>:1:15: warning: y and X are constants, since no section (VAR ...) "
                          "lists them"));
  EXPECT_THAT(warnings("(VAR x) (RULES f(x, y) -> y)"), ElementsAre(HasSubstr("y is a constant")));
  for (const char* text : {"(RULES f(a, z) -> b)", "(VAR x y) (RULES f(K, x, y, z) -> x)",
                           "(SIG (x 0)) (RULES f(x) -> x)", "(RULES f(x()) -> x)"}) {
    EXPECT_THAT(warnings(text), IsEmpty()) << text;
  }
}

}  // namespace
}  // namespace setjit::test
