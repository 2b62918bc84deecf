#include "formats/reading.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

TEST(Rec, ReadsWhatTheCompetitionForbids) {
  const Trs trs = Trs::from_text(naturals + R"(RULES
    plus(N, N) -> N
    succ(succ(N)) -> N if N <> zero and-if plus(N; N) = zero()
    EVAL plus (zero,
               M))");
  EXPECT_THAT(
      rules_of(trs),
      ElementsAre("plus(N, N) -> N", "succ(succ(N)) -> N if N <> zero and-if plus(N, N) = zero"));
  EXPECT_THAT(terms_of(trs), ElementsAre("plus(zero, M)"));
  EXPECT_EQ(contents(trs).rules.rules[1].place.line, 4U);
  EXPECT_EQ(contents(trs).rules.rules[1].place.column, 5U);
}

TEST(Rec, KeepsTheConditionsOf2017) {
  const std::string rule = "succ(N) -> N if N -><- zero and-if N ->/<- N";
  const Trs trs = Trs::from_text(naturals + "RULES % a comment\n" + rule);
  EXPECT_EQ(contents(trs).syntax->format(), Format::rec2017);
  EXPECT_THAT(rules_of(trs), ElementsAre(rule));
}

TEST(Rec, LetsASymbolBeCalledIf) {
  const Trs trs = Trs::from_text(naturals + "OPNS if : Nat -> Nat RULES succ(N) -> N if(N) -> N");
  EXPECT_THAT(rules_of(trs), ElementsAre("succ(N) -> N", "if(N) -> N"));
}

TEST(Rec, TakesTermsFromAfterTheEndAndWarnsOfOtherText) {
  const Trs trs = Trs::from_text(naturals + "END-SPEC\nget normal form for: zero\nis it?");
  EXPECT_THAT(terms_of(trs), ElementsAre("zero"));
  EXPECT_THAT(trs.warnings(), ElementsAre("<text>:4:1: warning: text after END-SPEC is ignored"));
}

TEST(Rec, PlacesAndNamesEachMistake) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"RULES plsu(N, M) -> N", "2:7: unknown symbol 'plsu'; did you mean 'plus'?"},
      {"RULES succ(n) -> zero", "2:12: unknown name 'n'; did you mean 'N'?"},
      {"OPNS f : nat -> Nat", "2:10: unknown sort 'nat'; did you mean 'Nat'?"},
      {"RULES plus(N) -> N", "2:7: 'plus' takes 2 arguments, but has 1 here"},
      {"EVAL succ", "2:6: 'succ' takes 1 argument, but has none here"},
      {"EVAL N(zero)", "2:6: 'N' is a variable, and takes no arguments"},
      {"EVAL succ(true)", "2:11: 'true' has sort Bool, but argument 1 of 'succ' needs sort Nat"},
      {"RULES zero -> true", "2:15: 'true' has sort Bool, but the left-hand side has sort Nat"},
      {"RULES zero -> zero if zero = true",
       "2:30: 'true' has sort Bool, but the other side has sort Nat"},
      {"RULES succ(N) -> M",
       "2:18: free variable 'M' on the right: it does not occur in the left-hand side"},
      {"RULES zero -> zero if M = zero",
       "2:23: free variable 'M' in a condition: it does not occur in the left-hand side"},
      {"RULES N -> zero",
       "2:7: the left-hand side is the variable 'N', so no term would have a normal form"},
      {"RULES succ(N -> N", "2:14: expected ',' or ')', found '->'"},
      {"EVAL succ(zero\nzero", "2:10: this '(' is not closed: expected ',' or ')' on line 2"},
      {"RULES zero ->\nEVAL", "3:1: expected a term, found 'EVAL'"},
      {"EVAL \x1B[0m", "2:6: expected a term, found the control character 27"},
      {"RULES zero = zero", "2:12: expected '->', found '='; a rule is written 'left -> right'"},
      {"OPNS f : Nat\ng : -> Nat", "2:6: expected '->' before the result sort of 'f'"},
      {"RULE zero -> zero", "2:1: expected ':' and a sort after 'RULE'; did you mean 'RULES'?"},
      {"CONS zero : -> Bool",
       "2:6: 'zero' is already declared with other sorts, and a symbol cannot be overloaded"},
      {"VARS zero : Nat", "2:6: 'zero' is already declared as a symbol"},
      {"VARS N : Bool", "2:6: 'N' is already declared as a variable of sort Nat"}};
  for (const auto& [text, message] : mistakes) EXPECT_EQ(refusal(naturals + text), message);
  EXPECT_EQ(refusal("REC-SPEC Cut\nSORTS S\n"),
            "2:8: expected 'END-SPEC', found the end of the text");
}

TEST(Rec, ShowsTheLineAndACaret) {
  EXPECT_THAT([] { Trs::from_text(naturals + "EVAL\n\tsucc(één)"); },
              testing::ThrowsMessage<InputError>(
                  testing::StrEq("<text>:3:7: error: unknown name 'één'\n\tsucc(één)\n\t     ^")));
}

TEST(Rec, GivesAParameterTheSortOfItsPosition) {
  const Trs trs = Trs::from_text(naturals + "OPNS pick : Bool Nat -> Nat");
  std::vector<formats::Parameter> parameters{{"zero"}, {"unused"}};
  EXPECT_EQ(reprinted(trs, "pick(zero, N)", parameters), "pick(zero, N)");
  EXPECT_EQ(contents(trs).rules.signature[parameters[0].sort].name, "Bool");
  EXPECT_EQ(parameters[1].sort, runtime::any_sort);
  EXPECT_EQ(mistake_in([&] { reprinted(trs, "pick(unused, unused)", parameters); }),
            "1:14: 'unused' has sort Bool, but argument 2 of 'pick' needs sort Nat");
}

TEST(RecModules, AreReadOnceEachIntoOneNameSpace) {
  const TempDir folder;
  folder.write("base.rec",
               "REC-SPEC Other SORTS A CONS a : -> A OPNS f : A -> B VARS X : A "
               "RULES f(X) -> b EVAL a END-SPEC");
  folder.write("lib/middle.rec", "REC-SPEC Middle : Base END-SPEC");
  const auto main = folder.write("main.rec",
                                 "REC-SPEC Main : Base Middle SORTS B CONS b : -> B "
                                 "OPNS g : B -> B VARS X : B RULES g(X) -> X EVAL g(b) END-SPEC");
  Trs trs = Trs::from_file(main, {.include_paths = {folder.path() / "lib", folder.path()}});
  EXPECT_THAT(rules_of(trs), ElementsAre("f(X) -> b", "g(X) -> X"));
  EXPECT_THAT(terms_of(trs), ElementsAre("g(b)"));
  EXPECT_EQ(contents(trs).files.size(), 3U);
  EXPECT_THAT(rules_of(Trs::from_text(trs.to_text())), ElementsAre("f(X_1) -> b", "g(X) -> X"));
  EXPECT_EQ(trs.add_rule("f(X) -> f(X)").add_rule("g(X) -> b").rule_count(), 4U);
}

TEST(RecModules, AreIncludedFromBesideTheLibraryAndThePath) {
  const TempDir folder;
  folder.write("REC/sorts.rec", "SORTS S CONS");
  folder.write("REC-LIB/a.rec", "a : -> S");
  folder.write("more/b.rec", "b : -> S");
  const auto main = folder.write("REC/main.rec", R"(REC-SPEC Main
    #include "sorts.rec"
    #include "a.rec"
    #include "b.rec"
    RULES a -> b
    END-SPEC)");
  EXPECT_THAT(rules_of(Trs::from_file(main, {.include_paths = {folder.path() / "more"}})),
              ElementsAre("a -> b"));
  EXPECT_THAT(mistake_in([&] { Trs::from_file(main); }),
              StartsWith("4:15: cannot include 'b.rec': there is no file 'b.rec' in "));
}

TEST(RecModules, AreRefusedWhenMissingOrCircular) {
  const TempDir folder;
  const auto mistake = [&](std::string_view text) {
    return mistake_in([&] { Trs::from_file(folder.write("a.rec", text)); });
  };
  folder.write("b.rec", "\nREC-SPEC B : A END-SPEC");
  EXPECT_EQ(mistake("REC-SPEC A : B END-SPEC"), "2:14: circular import: a.rec -> b.rec -> a.rec");
  EXPECT_EQ(mistake("#include \"a.rec\""), "1:11: circular include: a.rec -> a.rec");
  EXPECT_THAT(mistake("REC-SPEC A : C END-SPEC"),
              StartsWith("1:14: cannot import 'C': there is no file 'c.rec' in "));
  EXPECT_THAT(refusal("REC-SPEC A : B END-SPEC"), EndsWith("since no include path is given"));
}

TEST(RecModules, DoNotMultiplyWithoutEnd) {
  const TempDir folder;
  folder.write("20.rec", "");
  for (int i = 0; i < 20; ++i) {
    folder.write(std::to_string(i) + ".rec",
                 repeated("#include \"" + std::to_string(i + 1) + ".rec\"\n", 2));
  }
  EXPECT_THAT(mistake_in([&] { Trs::from_file(folder.path() / "0.rec"); }),
              HasSubstr("the limit of 10000 imported or included files is exceeded"));
}

TEST(Rec, SuggestsAKeywordAfterARule) {
  const std::string rule = naturals + "RULES plus(M, N) -> N if M = N\n";
  EXPECT_EQ(refusal(rule + "EVALS zero"),
            "3:1: expected a rule, found 'EVALS'; did you mean 'EVAL'?");
  EXPECT_EQ(refusal(rule + "and N = M"),
            "3:1: expected a rule, found 'and'; did you mean 'and-if'?");
  EXPECT_EQ(refusal(rule + "END_SPEC"),
            "3:1: expected a rule, found 'END_SPEC'; did you mean 'END-SPEC'?");
}

}  // namespace
}  // namespace setjit::test
