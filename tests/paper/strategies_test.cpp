#include <csignal>
#include <iostream>
#include <sstream>

#include "library/engines.hpp"
#include "paper/study.hpp"
#include "support/naive_rewriter.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

Engine sabre_engine(const Trs& trs) { return Engine::load(trs, {.strategy = Strategy::sabre}); }

/// In a full run, SETJIT_SECONDS is the processor time for a benchmark; by default a minute.
void expect_competition_results(const std::string& strategy) {
  const char* const setting = std::getenv("SETJIT_SECONDS");
  const std::string seconds = !test_all() ? "1" : setting != nullptr ? setting : "60";
  std::istringstream table(read_file(shared_path("rec/expected.tsv")));
  std::string name;
  std::getline(table, name);
  std::size_t finished = 0;
  std::string unfinished;
  std::string digest;
  for (std::uint64_t terms = 0, bytes = 0, steps = 0;
       table >> name >> terms >> bytes >> steps >> digest;) {
    if (!test_all() && steps > (slowed ? 300 : 3000)) continue;
    if (strategy == "sabre" && name.starts_with("langton")) continue;
    const Outcome outcome = run_script(
        R"(ulimit -c 0 -St "$3"; "$0" run "$1" --strategy "$2" --max-memory 3G | tr -d ' ' | sha256sum)",
        {shared_path("rec/2019/" + name + ".rec"), strategy, seconds});
    constexpr int out_of_time = 128 + SIGXCPU;
    if (outcome.status == out_of_time || outcome.status == 3) {
      unfinished += ' ' + name;
      continue;
    }
    EXPECT_EQ(outcome.status, 0) << name << '\n' << outcome;
    EXPECT_EQ(outcome.out.substr(0, digest.size()), digest) << name;
    ++finished;
  }
  EXPECT_GE(finished, 10U);
  std::cout << finished << " finished within " << seconds << " s, but not:" << unfinished << '\n';
}

TEST(Strategies, InnermostGivesTheCompetitionsResults) {
  SETJIT_NEED_SHARED();
  expect_competition_results("innermost");
}

TEST(Strategies, SabreGivesTheCompetitionsResults) {
  SETJIT_NEED_SHARED();
  expect_competition_results("sabre");
}

TEST(Sabre, EndsInNormalForms) {
  std::size_t ended = 0;
  for_random_samples(2, [&](const Sample& sample, const Trs& trs) {
    Engine engine = sabre_engine(trs);
    // Exploring a shared term as a tree, or conditions within conditions, may take no step for
    // long.
    engine.set_limits({.max_steps = 300,
                       .timeout = std::chrono::seconds(1),
                       .max_memory = std::size_t{2} << 20U});
    for (const Expr& term : sample.terms) {
      try {
        TermPool pool;
        const TermId result =
            detail::Access::to_pool(engine.normalize(engine.parse(sample.text(term))), pool);
        // A condition with several normal forms may hold for one rewriter and fail for another.
        const auto redex = naive_redex(rules_in(engine), pool, result);
        EXPECT_FALSE(redex && sample.rules[redex->rule - 1].conditions.empty())
            << sample.text(term);
        ++ended;
      } catch (const Stopped&) {
        continue;
      }
    }
  });
  EXPECT_GT(ended, 10U);
}

TEST(Sabre, FiresAtOnceUnlessARuleIsParked) {
  const auto steps = [](const char* term) {
    Engine engine = sabre_engine(Trs::from_text(R"((CONDITIONTYPE JOIN) (VAR x y) (RULES
      drop(x) -> a  copy(x) -> pair(x, x)  same(x, x) -> a  guarded(x) -> a | a == a  b -> c))"));
    engine.normalize(engine.parse(term));
    return engine.statistics().steps;
  };
  EXPECT_EQ(steps("drop(b)"), 1U);
  EXPECT_EQ(steps("copy(b)"), 2U);
  EXPECT_EQ(steps("same(b, b)"), 1U);
  EXPECT_EQ(steps("same(b, c)"), 2U);
  EXPECT_EQ(steps("guarded(b)"), 2U);
}

TEST(Sabre, TakesTheStepsOfThePapersTable) {
  SETJIT_NEED_SHARED();
  for (const auto& [name, steps] : {std::pair("quicksort10", 695U), {"mergesort100", 28'278U}}) {
    Engine engine =
        sabre_engine(Trs::from_file(shared_path(std::string("rec/2019/") + name + ".rec")));
    for (const Term& term : engine.given_terms()) engine.normalize(term);
    EXPECT_EQ(engine.statistics().steps, steps) << name;
  }
}

TEST(Sabre, HonoursTheLimits) {
  Engine engine = sabre_engine(Trs::from_file(troubles_file()));
  engine.set_limits({.max_steps = 2});
  EXPECT_EQ(rewritten(engine, "add(s(z), z)"), "s(z)");
  EXPECT_EQ(stop_reason(engine, "add(s(s(z)), z)"), StopReason::steps);
  engine.set_limits({.timeout = std::chrono::milliseconds(10)});
  EXPECT_EQ(stop_reason(engine, "spin(z)"), StopReason::timeout);
  engine.set_limits({.max_memory = std::size_t{8} << 20U});
  EXPECT_EQ(stop_reason(engine, "dive(z)"), StopReason::memory);

  std::stop_source source;
  engine.set_limits({.stop = source.get_token()});
  engine.on_progress([&](const Statistics&) {
    EXPECT_THROW(engine.parse("z"), Error);
    source.request_stop();
  });
  EXPECT_EQ(stop_reason(engine, "spin(z)"), StopReason::cancelled);
  engine.set_limits({});
  EXPECT_EQ(rewritten(engine, "add(z, z)"), "z");
}

TEST(Sabre, CollectsAndKeepsDepthOffTheNativeStack) {
  Engine engine = sabre_engine(Trs::from_file(peano_file()));
  EXPECT_TRUE(rewritten(engine, "half(" + unary(400) + ')') == unary(200));
  EXPECT_TRUE(rewritten(engine, "add(" + unary(100'000) + ", z)") == unary(100'000));
  EXPECT_GT(engine.statistics().collections, 0U);
}

TEST(Sabre, ServesPreparedTermsAndForks) {
  Engine engine = sabre_engine(Trs::from_file(peano_file())).fork();
  const Term two = engine.parse("s(s(z))");
  EXPECT_EQ(engine.prepare("add(M, pred(N))", {"M"})({two}).to_string(), "s(s(pred(N)))");
  EXPECT_EQ(engine.statistics().steps, 3U);
  EXPECT_GT(engine.statistics().states, 1U);
  EXPECT_THROW(detail::Access::ir(engine, false), Error);
}

TEST(Sabre, ComputesBuiltInOperations) {
  SETJIT_NEED_SHARED();
  const std::string model = shared_path("mcrl2/models/builtins");
  const Outcome outcome = run_setjit(
      {"run", model + ".mcrl2", "--terms", model + ".expressions", "--strategy", "sabre"});
  EXPECT_EQ(outcome.out, read_file(model + ".expected")) << outcome.err;
}

}  // namespace
}  // namespace setjit::test
