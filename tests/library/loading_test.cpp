// What `Engine::load` builds and compiles, and what `Options::profile` counts.
#include <gmock/gmock.h>

#include "library/engines.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

TEST(Loading, TheFirstRewriteWaitsForNoCompilation) {
  std::string log;
  Engine engine = Engine::load(Trs::from_file(peano_file()),
                               {.log = [&](std::string_view line) { log += line; }});
  EXPECT_THAT(log, testing::HasSubstr("compiled at load"));
  const Statistics loaded = engine.statistics();
  EXPECT_GT(loaded.states, 0U);

  log.clear();
  EXPECT_EQ(rewritten(engine, "fact(" + unary(3) + ')'), unary(6));
  EXPECT_EQ(log, "");
  EXPECT_EQ(engine.statistics().states, loaded.states);
  EXPECT_EQ(engine.statistics().load_seconds, loaded.load_seconds);
}

TEST(Loading, StatesPastTheBudgetComeOnFirstUse) {
  std::string rules = "(VAR x) (RULES";
  for (int i = 0; i < 1000; ++i) {
    rules += " f" + std::to_string(i) + "(c(x)) -> d(f" + std::to_string(i) + "(x))";
  }
  Engine engine = Engine::load(Trs::from_text(rules + ')', {.format = Format::wst}));
  const std::size_t at_load = engine.statistics().states;
  EXPECT_GT(at_load, 0U);
  EXPECT_EQ(rewritten(engine, "f999(c(x))"), "d(f999(x))");
  EXPECT_GT(engine.statistics().states, at_load);
}

TEST(Loading, EveryCommandCompilesWhatItsTermsReach) {
  const std::string rules =
      "vars x\nused(x) -> helper(x, x)\nhelper(s(x), x) -> a\nunused(x) -> b\n";
  const std::string log = run_setjit({"run", "-", "used(c)", "-v"}, rules).err;
  EXPECT_THAT(log, testing::ContainsRegex("compiled at load thunk.used[^\n]* [0-9]+ instructions"));
  EXPECT_THAT(run_setjit({"run", "-", "-v"}, rules + "unused(c)").err,
              testing::HasSubstr("compiled at load thunk.unused"));
  EXPECT_THAT(run_setjit({"explore", source_path("docs/examples/dining.mcrl2"), "-v"}).err,
              testing::HasSubstr("compiled at load"));
}

TEST(Loading, EitherCompilerCanBeChosenAtThePrompt) {
  const Outcome outcome =
      run_setjit({"repl", peano_file()}, ":compiler llvm\nadd(s(z), s(z))\n:compiler gcc\n");
  EXPECT_EQ(outcome.out, "compiler llvm\ns(s(z))\n");
  EXPECT_THAT(outcome.err, testing::HasSubstr("quick"));
  EXPECT_EQ(run_setjit({"run", peano_file(), "z", "--compiler", "quick"}).status,
            default_compiler() == Compiler::quick ? 0 : 1);
}

TEST(Loading, CompleteCodeNeverPauses) {
  std::string log;
  Engine engine =
      Engine::load(Trs::from_file(troubles_file()), {.log = [&](auto line) { log += line; },
                                                     .compilation = Compilation::complete,
                                                     .background_thread = false});
  const Prepared count_down = engine.prepare("countdown(N)", {"N"});
  log.clear();
  EXPECT_EQ(count_down({engine.parse(tower("one", 20))}).to_string(), "z");
  EXPECT_EQ(log, "");
}

TEST(Loading, TheLogMayAskForStatistics) {
  std::optional<Engine> engine;
  std::size_t states = 0;
  const auto log = [&](std::string_view) { states = engine ? engine->statistics().states : 0; };
  engine = Engine::load(Trs::from_file(peano_file()),
                        {.log = log, .compilation = Compilation::on_demand});
  EXPECT_EQ(rewritten(*engine, "add(s(z), z)"), "s(z)");
  EXPECT_GT(states, 0U);
}

TEST(Loading, AProfileCountsRulesAndConditions) {
  const Trs trs = Trs::from_text(R"(
      SORTS N  CONS z : -> N  s : N -> N  OPNS f : N -> N  VARS M : N
      RULES f(s(M)) -> z if M = z
            f(s(M)) -> f(M))");
  Engine engine = Engine::load(trs, {.profile = true});
  EXPECT_EQ(rewritten(engine, "f(s(s(s(z))))"), "z");
  const Profile profile = engine.profile();
  ASSERT_EQ(profile.rules.size(), 2U);
  EXPECT_EQ(profile.rules[0].fired, 1U);
  EXPECT_THAT(profile.rules[0].failed, testing::ElementsAre(2U));
  EXPECT_EQ(profile.rules[1].fired, 2U);
  EXPECT_EQ(profile.inspections, 4U) << "the root, and the argument of each call";
  EXPECT_EQ(engine.fork().profile().inspections, 0U);
  EXPECT_THROW(Engine::load(trs).profile(), Error);
}

}  // namespace
}  // namespace setjit::test
