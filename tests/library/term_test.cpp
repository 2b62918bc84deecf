#include <sstream>
#include <unordered_set>

#include <gmock/gmock.h>

#include "library/engines.hpp"

namespace setjit::test {
namespace {

TEST(Terms, EqualTermsAreEqualAndHashAlikeHoweverTheyCameAbout) {
  Engine engine = peano_engine();
  const Symbol s = engine.symbol("s");
  const Term two = engine.normalize(engine.parse("add(s(z), s(z))"));
  const Term built = engine.apply(s, {engine.apply(s, {engine.apply(engine.symbol("z"))})});
  const std::unordered_set<Term> set{two, built, engine.parse("s(s(z))"),
                                     engine.parse(unary(3))[0]};
  EXPECT_EQ(set.size(), 1U);
  EXPECT_NE(two, engine.parse("add(s(z), s(z))"));
  EXPECT_EQ((std::ostringstream() << two).str(), "s(s(z))");
}

TEST(Terms, AreTakenApartAndBuilt) {
  Engine engine = peano_engine();
  const Term sum = engine.parse("add(s(z), N)");
  EXPECT_EQ(sum.symbol(), engine.symbol("add"));
  EXPECT_EQ(sum.name(), "add");
  ASSERT_EQ(sum.arity(), 2U);
  EXPECT_TRUE(sum[1].is_variable());
  EXPECT_EQ(sum[1], engine.variable("N"));
  const std::vector arguments{sum[1], sum[0]};
  EXPECT_EQ(engine.apply(sum.symbol(), arguments).to_string(), "add(N, s(z))");
  EXPECT_EQ(engine.normalize(sum).to_string(), "s(N)");
}

TEST(Terms, MisuseIsAnErrorAfterWhichTheEngineWorks) {
  Engine engine = peano_engine();
  const Term zero = engine.parse("z");
  const Symbol s = engine.symbol("s");
  EXPECT_THROW(zero[0], Error);
  EXPECT_THROW(engine.variable("N").symbol(), Error);
  EXPECT_THROW(engine.symbol("nothing"), Error);
  EXPECT_THROW(engine.apply(s), Error);
  EXPECT_THROW(engine.apply(s, {zero, zero}), Error);
  EXPECT_THROW(engine.apply(s, {engine.parse("true")}), Error);
  EXPECT_THROW(engine.apply(s, {Term()}), Error);
  EXPECT_THROW(engine.apply(Symbol()), Error);
  EXPECT_THROW(engine.number(1), Error);
  EXPECT_THROW(engine.normalize(Term()), Error);
  EXPECT_THROW(engine.adopt(Term()), Error);
  EXPECT_THROW(Term().arity(), Error);
  EXPECT_THROW(Term().to_string(), Error);
  EXPECT_EQ(rewritten(engine, "pred(s(z))"), "z");
}

TEST(Terms, AMistakeInTextHasItsPlace) {
  try {
    peano_engine().parse("add(z,\n  fcat(z))", "query", 10);
    FAIL();
  } catch (const InputError& error) {
    EXPECT_EQ(error.file(), "query");
    EXPECT_EQ(error.line(), 11U);
    EXPECT_EQ(error.column(), 3U);
  }
}

TEST(Terms, TheWrongEngineRefusesThemAndCanAdoptThem) {
  Engine engine = peano_engine();
  const Term term = engine.parse("add(s(z), N)");
  std::vector<Engine> others;
  others.push_back(engine.fork());
  others.push_back(troubles_engine());
  for (Engine& other : others) {
    EXPECT_THROW(other.normalize(term), Error);
    EXPECT_THROW(other.apply(other.symbol("s"), {term}), Error);
    EXPECT_THROW(other.prepare("s(M)", {"M"})({term}), Error);
    EXPECT_NE(other.parse("z"), engine.parse("z"));
    EXPECT_EQ(other.adopt(term), other.parse("add(s(z), N)"));
  }
  EXPECT_EQ(others[0].apply(engine.symbol("z")), others[0].parse("z"));
  EXPECT_THROW(others[1].apply(engine.symbol("z")), Error);
  EXPECT_THROW(others[1].adopt(engine.parse("fact(z)")), Error);
}

TEST(Terms, AdoptingKeepsSharing) {
  Engine engine = troubles_engine();
  Engine other = engine.fork();
  const std::string tree = "tree(" + unary(200) + ')';
  EXPECT_TRUE(other.adopt(engine.normalize(engine.parse(tree))) ==
              other.normalize(other.parse(tree)));
}

TEST(Terms, OutliveTheirEngine) {
  std::optional<Engine> engine = peano_engine();
  const Term term = engine->normalize(engine->parse("add(s(z), pred(N))"));
  engine.reset();
  EXPECT_EQ(term.to_string(), "s(pred(N))");
  EXPECT_EQ(term[0][0].name(), "N");
  EXPECT_EQ(peano_engine().adopt(term).to_string(), "s(pred(N))");
}

TEST(Terms, StayValidAcrossCollections) {
  Engine engine = troubles_engine();
  const Term part = engine.normalize(engine.parse("pair(tree(s(s(z))), z)"))[0];
  const std::size_t hash = std::hash<Term>()(part);
  engine.set_limits({.max_memory = 32U << 20U});
  ASSERT_EQ(stop_reason(engine, "grow(z)"), StopReason::memory);
  ASSERT_GT(engine.statistics().collections, 0U);
  EXPECT_EQ(part, engine.parse("pair(pair(z, z), pair(z, z))"));
  EXPECT_EQ(std::hash<Term>()(part), hash);
}

TEST(Terms, NoVariablePrintsAsAnotherTerm) {
  Engine engine = peano_engine();
  for (const char* name : {"", "z", "add", "s(z)", "a b"}) {
    EXPECT_THROW(engine.variable(name), Error) << name;
  }
  Engine other = Engine::load(Trs::from_text("(VAR x) (RULES pred(s(x)) -> x)"));
  EXPECT_EQ(engine.adopt(other.parse("s(z)")), engine.parse("s(z)"));
  EXPECT_EQ(engine.adopt(other.parse("s(N)")), engine.parse("s(N)"));
  EXPECT_THROW(engine.adopt(other.parse("s(add)")), Error);
}

}  // namespace
}  // namespace setjit::test
