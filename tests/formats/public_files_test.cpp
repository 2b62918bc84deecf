// The competitions' own files: REC 2017, and the Termination Problem Database.

#include <algorithm>
#include <iostream>
#include <map>
#include <optional>
#include <sstream>

#include "engine/dice.hpp"
#include "formats/reading.hpp"
#include "paper/study.hpp"
#include "support/environment.hpp"
#include "support/naive_rewriter.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

namespace fs = std::filesystem;

/// A full run is long, so it comes in parts that can go side by side.
class PublicFiles : public testing::TestWithParam<std::size_t> {
public:
  static constexpr std::size_t parts = 12;

protected:
  static std::vector<fs::path> own_part(const std::vector<fs::path>& files) {
    std::vector<fs::path> part;
    for (std::size_t i = GetParam(); i < files.size(); i += parts) part.push_back(files[i]);
    EXPECT_FALSE(part.empty());
    return part;
  }
};
INSTANTIATE_TEST_SUITE_P(Part, PublicFiles, testing::Range(std::size_t{0}, PublicFiles::parts));

struct KnownResult {
  std::uint64_t steps = 0;
  std::string digest;
};

std::map<std::string, KnownResult> known_results() {
  std::map<std::string, KnownResult> results;
  std::istringstream table(read_file(shared_path("rec/expected.tsv")));
  std::string name;
  std::getline(table, name);
  for (std::uint64_t terms = 0, bytes = 0; table >> name >> terms >> bytes;) {
    table >> results[name].steps >> results[name].digest;
  }
  return results;
}

/// These have other terms than in 2019, each of which gives `true`.
bool is_self_checking(const std::string& name) {
  return name.starts_with("add") || name.starts_with("mul") || name.starts_with("omul") ||
         name == "intnat" || name == "maa";
}

TEST_P(PublicFiles, Rec2017GivesTheResultsOf2019) {
  SETJIT_NEED_SHARED();
  const auto known = known_results();
  const std::uint64_t most_steps = test_all() ? UINT64_MAX : slowed ? 300 : 120'000;
  std::vector<fs::path> files = files_in(shared_path("rec/2017"), ".rec");
  std::erase_if(files, [&](const fs::path& file) {
    const fs::path folder = file.parent_path().filename();
    return (folder != "REC" && folder != "REC-SIMPLE") || known.at(file.stem()).steps > most_steps;
  });
  for (const fs::path& file : own_part(files)) {
    if (is_self_checking(file.stem())) {
      const Outcome outcome = run_setjit({"run", file});
      EXPECT_TRUE(outcome.out == repeated("true\n", contents(Trs::from_file(file)).terms.size()))
          << file << '\n'
          << outcome;
    } else {
      const Outcome outcome = run_script(R"("$0" run "$1" | tr -d ' ' | sha256sum)", {file});
      EXPECT_EQ(outcome.out, known.at(file.stem()).digest + "  -\n") << file << '\n' << outcome;
    }
  }
}

TEST(Rec2017, RunsWhatTheCompetitionRejectsOrNamesTheCause) {
  SETJIT_NEED_SHARED();
  const std::map<std::string, std::string> causes{
      {"order-1", "arguments go in parentheses"}, {"order-2", "arguments go in parentheses"},
      {"order-3", "arguments go in parentheses"}, {"overloading", "cannot be overloaded"},
      {"syntax-1", "expected 'END-SPEC'"},        {"syntax-2", "unknown name 'P'"},
      {"tricky-1", "'d0' takes 1 argument"}};
  const auto files = files_in(shared_path("rec/2017/REC-BAD"), ".rec");
  EXPECT_GT(files.size(), causes.size());
  for (const fs::path& file : files) {
    const Outcome outcome =
        run_setjit({"run", "--max-steps", slowed ? "100" : "10000", "--max-memory", "64M", file});
    if (const auto cause = causes.find(file.stem()); cause != causes.end()) {
      EXPECT_EQ(outcome.status, 1) << file;
      EXPECT_THAT(outcome.err, testing::HasSubstr(cause->second));
    } else {
      EXPECT_THAT(outcome.status, testing::AnyOf(0, 3)) << file << '\n' << outcome;
    }
  }
}

/// Nothing for a system with a free variable, which is the one reason for a refusal there.
std::optional<Trs> read_problem(const fs::path& file) {
  try {
    return Trs::from_file(file);
  } catch (const InputError& error) {
    EXPECT_THAT(error.cause(), testing::StartsWith("free variable")) << file;
    EXPECT_GT(error.line(), 0U);
    return std::nullopt;
  }
}

/// Every `stride`th problem, without the largest; all of them in a full run.
std::vector<fs::path> problems(std::size_t stride) {
  std::vector<fs::path> sample;
  std::size_t index = 0;
  for (const fs::path& file : files_in(shared_path("tpdb"), ".ari")) {
    if (test_all() || (index++ % stride == 0 && file_size(file) < 20'000)) sample.push_back(file);
  }
  return sample;
}

/// Random terms, in which instances of left-hand sides are frequent enough for rules to apply.
class ProblemTerms {
public:
  ProblemTerms(const RuleSet& rules, TermPool& pool) : rules_(rules), pool_(pool) {}

  TermId make(int depth) {
    if (depth > 0 && !rules_.rules.empty() && dice_.chance(50)) {
      const TermId lhs = rules_.rules[dice_.below(rules_.rules.size())].lhs;
      std::unordered_map<TermId, TermId> values;
      for (const TermId subterm : rules_.pool.subterms(lhs)) {
        if (rules_.pool.is_variable(subterm)) values[subterm] = make(depth - 1);
      }
      return pool_.copy(rules_.pool, lhs, values);
    }
    for (int attempt = 0; attempt < 4; ++attempt) {
      const runtime::Symbol symbol{dice_.below(rules_.signature.symbol_count())};
      std::vector<TermId> arguments(rules_.signature[symbol].arity());
      if (depth == 0 && !arguments.empty()) continue;
      for (TermId& argument : arguments) argument = make(depth - 1);
      return pool_.apply(symbol, arguments);
    }
    return pool_.variable(dice_.chance(50) ? "opaque1" : "opaque2");
  }

private:
  const RuleSet& rules_;
  TermPool& pool_;
  Dice dice_{1};
};

TEST(Tpdb, EachSystemIsRefusedWithAReasonOrReadsBack) {
  SETJIT_NEED_SHARED();
  std::size_t read = 0;
  for (const fs::path& file : problems(slowed ? 40 : 4)) {
    const std::optional<Trs> trs = read_problem(file);
    if (!trs) continue;
    ++read;
    const std::string text = trs->to_text();
    EXPECT_TRUE(Trs::from_text(text).to_text() == text) << file;
    EXPECT_EQ(Trs::from_text(trs->to_text(Format::wst)).rule_count(), trs->rule_count()) << file;
  }
  EXPECT_GT(read, test_all() ? 1600U : 20U);
}

TEST_P(PublicFiles, RandomTpdbTermsEndInNormalFormsOrAtTheLimit) {
  SETJIT_NEED_SHARED();
  std::size_t ended = 0;
  std::size_t stopped = 0;
  for (const fs::path& file : own_part(problems(slowed ? 120 : 45))) {
    const std::optional<Trs> trs = read_problem(file);
    if (!trs) continue;
    const RuleSet& rules = contents(*trs).rules;
    Engine engine = Engine::load(*trs);
    TermPool pool;
    ProblemTerms terms(rules, pool);
    std::array matchers{Matcher(engine), Matcher(engine, {Dependency::outermost_preserving})};
    // In the largest systems, each new term takes seconds to compile for.
    const int count = file_size(file) > 200'000 ? 2 : 20;
    for (int i = 0; i < count; ++i) {
      const TermId term = terms.make(1 + i % 3);
      const Term subject = detail::Access::from_pool(engine, pool, term);
      engine.set_limits({});
      EXPECT_EQ(matchers[i % matchers.size()].matches(subject),
                matches_by_definition(engine, subject))
          << file;
      // A condition can lead back to itself without a step, which only the memory limit ends.
      engine.set_limits({.max_steps = 1000, .max_memory = std::size_t{64} << 20U});
      try {
        const Term result = engine.normalize(subject);
        const auto redex = naive_redex(rules, pool, detail::Access::to_pool(result, pool));
        ++ended;
        if (!redex) continue;
        ADD_FAILURE() << file << ": rule " << redex->rule << " applies in the result of "
                      << printed(*trs, pool, term);
        break;
      } catch (const Stopped&) {
        ++stopped;
      }
    }
  }
  EXPECT_TRUE(ended > stopped || (slowed && !test_all()));
  std::cout << ended << " terms ended, " << stopped << " reached a limit\n";
}

}  // namespace
}  // namespace setjit::test
