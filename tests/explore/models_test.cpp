// mCRL2's example models, against what its own `lps2lts` made of them.

#include <sstream>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "support/environment.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

struct ExpectedSpace {
  std::string model;
  std::size_t states = 0;
  std::size_t transitions = 0;
  std::size_t deadlocks = 0;
  std::string digest;  ///< `*` where mCRL2 prints a label in a form of its own.
};

std::vector<ExpectedSpace> expected_spaces(const char* file = "explore/expected.tsv") {
  std::istringstream table(read_file(shared_path(file)));
  std::string heading;
  std::getline(table, heading);
  std::vector<ExpectedSpace> rows;
  for (ExpectedSpace row;
       table >> row.model >> row.states >> row.transitions >> row.deadlocks >> row.digest;) {
    rows.push_back(row);
  }
  return rows;
}

/// The digest is worked out in Python, which takes far longer than the search.
void expect_digest(const std::string& aut, const ExpectedSpace& row) {
  const bool is_quick = row.transitions < 40'000;
  if (row.digest == "*" || (!is_quick && !test_all())) return;
  EXPECT_THAT(run_command({"python3", shared_path("explore/fingerprint.py"), aut}).out,
              testing::EndsWith(row.digest + '\n'));
}

void expect_counts(const std::string& printed, const ExpectedSpace& row) {
  ExpectedSpace found;
  std::string word;
  std::istringstream(printed) >> word >> found.states >> word >> found.transitions >> word >>
      found.deadlocks;
  EXPECT_EQ(found.deadlocks, row.deadlocks);
  // mCRL2 has several forms for one set or bag, and keeps 3,173 states apart that are 986 here.
  const bool has_several_forms = row.model == "sets_bags";
  EXPECT_EQ(found.states, has_several_forms ? 986 : row.states);
  EXPECT_EQ(found.transitions, has_several_forms ? 11859 : row.transitions);
}

/// For a model as text and as an `.lps` file, with no tool on PATH. Either may be empty.
void expect_space(const ExpectedSpace& row, const std::string& text, const std::string& binary) {
  const TempDir folder;
  for (const auto& [model, jobs] : {std::pair{text, "1"}, {text, "2"}, {binary, "2"}}) {
    if (model.empty()) continue;
    SCOPED_TRACE(model);
    const std::string aut = folder.path() / (model == text ? jobs : "binary");
    const Outcome outcome =
        run_script(R"(PATH= "$0" explore "$1" "$2" --jobs "$3")", {model, aut, jobs});
    ASSERT_EQ(outcome.status, 0) << outcome;
    expect_counts(outcome.out, row);
    if (model == text && *jobs == '2') {
      EXPECT_TRUE(read_file(folder.path() / "1") == read_file(aut));
    } else {
      expect_digest(aut, row);
    }
  }
}

/// Empty where there is no such public file.
std::string model_if_any(const std::string& relative) {
  return exists(shared_path(relative)) ? shared_path(relative) : "";
}

/// The models come in parts, which ctest runs side by side.
constexpr std::size_t model_parts = 4;
class ExploredModels : public testing::TestWithParam<std::size_t> {};

TEST_P(ExploredModels, HaveTheStateSpaceThatMcrl2Finds) {
  SETJIT_NEED_SHARED();
  const std::vector<ExpectedSpace> rows = expected_spaces();
  ASSERT_GT(rows.size(), 100U);
  const std::size_t stride = slowed && !test_all() ? 10 * model_parts : model_parts;
  const std::size_t most_transitions = test_all() ? SIZE_MAX : slowed ? 10'000 : 1'000'000;
  for (std::size_t i = GetParam(); i < rows.size(); i += stride) {
    if (rows[i].transitions > most_transitions) continue;
    expect_space(rows[i], shared_path("explore/models/" + rows[i].model + ".mcrl2"),
                 model_if_any("explore/binary/" + rows[i].model + ".lps"));
  }
}

INSTANTIATE_TEST_SUITE_P(Part, ExploredModels, testing::Range<std::size_t>(0, model_parts));

TEST(AwkwardModels, HaveTheStateSpaceThatMcrl2Finds) {
  SETJIT_NEED_SHARED();
  const std::vector<ExpectedSpace> rows = expected_spaces("explore/faults/expected.tsv");
  ASSERT_GT(rows.size(), 8U);
  for (const ExpectedSpace& row : rows) {
    if (slowed && row.transitions > 10'000) continue;
    const std::string stem = "explore/faults/" + row.model;
    const std::string binary = model_if_any(stem + ".lps");
    const std::string text = shared_path(stem + ".mcrl2");
    const bool is_linear =
        run_script(R"(PATH= "$0" explore "$1" --max-states 1)", {text}).err.find("mcrl22lps") ==
        std::string::npos;
    ASSERT_TRUE(is_linear || !binary.empty()) << row.model;
    expect_space(row, is_linear ? text : "", binary);
  }
}

TEST(RefusedModels, TimeAndProbabilityAreNamedWithTheirPlace) {
  SETJIT_NEED_SHARED();
  const auto models = files_in(shared_path("explore/refused"), ".mcrl2");
  ASSERT_FALSE(models.empty());
  for (const auto& model : models) {
    const Outcome outcome = run_setjit({"explore", model});
    EXPECT_EQ(outcome.status, 1) << outcome;
    EXPECT_THAT(outcome.err, testing::ContainsRegex(
                                 "mcrl2:[0-9]+:[0-9]+: error: .*'(@|dist)'. is not supported"));
  }
}

}  // namespace
}  // namespace setjit::test
