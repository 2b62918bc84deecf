#include <optional>
#include <sstream>

#include "library/matcher_parts.hpp"
#include "library/rewriter.hpp"
#include "paper/study.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using automaton::interpreters::Step;

/// The term on the last line of a trace. With `check_lines`, each has to name a match in the last.
Term last_of_trace(Engine& engine, const Term& start, bool check_lines = false) {
  detail::Rewriter& rewriter = detail::Access::rewriter(engine);
  Term last = start;
  const auto on_step = [&](const Step& step) {
    if (check_lines) {
      Term redex = last;
      for (const std::uint32_t index : step.position) redex = redex[index];
      TermPool pool;
      const TermId subject = detail::Access::to_pool(redex, pool);
      const automaton::Rule& rule = rules_in(engine).rules.at(step.rule.index());
      Substitution bound;
      // A condition may rewrite a subterm that the rule has matched already.
      EXPECT_TRUE(naive_match(rules_in(engine), rule.lhs, pool, subject, bound) ||
                  !rule.conditions.empty() || !naive_is_linear(rules_in(engine).pool, rule.lhs))
          << "rule " << step.rule.index() + 1 << " on " << redex;
    }
    last = rewriter.store().term(step.term);
  };
  const Term result = rewriter.trace(start, {on_step});
  EXPECT_TRUE(result == last);
  return last;
}

void expect_traces_to_end_as_runs(Strategy strategy, std::uint64_t rounds) {
  std::size_t ended = 0;
  for_random_samples(rounds, [&](const Sample& sample, const Trs& trs) {
    // An engine remembers which terms are normal, so each has its own.
    Engine running = Engine::load(trs, {.strategy = strategy});
    Engine tracing = running.fork();
    running.set_limits({.max_steps = 200, .max_memory = std::size_t{8} << 20U});
    tracing.set_limits({.max_steps = 20'000, .max_memory = std::size_t{256} << 20U});
    for (const Expr& written : sample.terms) {
      const std::string text = sample.text(written);
      std::optional<Term> result;
      try {
        Engine fresh = running.fork();
        result = tracing.adopt(fresh.normalize(fresh.parse(text)));
      } catch (const Stopped&) {
        continue;
      }
      EXPECT_TRUE(last_of_trace(tracing, tracing.parse(text), true) == *result)
          << text << " should end in " << *result;
      ++ended;
    }
  });
  EXPECT_GT(ended, 5U);
}

TEST(Trace, EndsInTheNormalFormOfNativeCode) {
  expect_traces_to_end_as_runs(Strategy::outermost, 2);
}

TEST(Trace, FollowsTheOtherStrategies) {
  expect_traces_to_end_as_runs(Strategy::innermost, 1);
  expect_traces_to_end_as_runs(Strategy::sabre, 1);
}

TEST(Trace, GivesTheValuesOfMcrl2Expressions) {
  SETJIT_NEED_SHARED();
  for (std::filesystem::path file : files_in(shared_path("mcrl2/models"), ".mcrl2")) {
    if (!test_all() && file.stem() != "builtins") continue;
    Engine engine = Engine::load(Trs::from_file(file));
    std::istringstream expressions(read_file(file.replace_extension(".expressions")));
    std::istringstream values(read_file(file.replace_extension(".expected")));
    std::string value;
    for (std::string text; std::getline(expressions, text) && std::getline(values, value);) {
      EXPECT_EQ(last_of_trace(engine, engine.parse(text)).to_string(), value)
          << file << ' ' << text;
    }
  }
}

TEST(Trace, KeepsDepthOffTheNativeStackAndHonoursTheLimits) {
  Engine engine = Engine::load(Trs::from_file(troubles_file()));
  std::string deep = tower("one", 60'000);
  deep.replace(deep.find('z'), 1, "add(z, z)");
  EXPECT_TRUE(last_of_trace(engine, engine.parse(deep)) == engine.parse(tower("one", 60'000)));
  engine.set_limits({.max_steps = 100});
  EXPECT_THROW(last_of_trace(engine, engine.parse("dive(z)")), Stopped);
  engine.set_limits({.max_memory = std::size_t{1} << 20U});
  EXPECT_THROW(last_of_trace(engine, engine.parse("spin(z)")), Stopped);
}

}  // namespace
}  // namespace setjit::test
