// The checks of mCRL2's own tests, and its example models.
#include <gmock/gmock.h>

#include "mcrl2/model.hpp"

namespace setjit::test {
namespace {

/// Checks every `stride`th row of an expression and its value. `error` asks for a refusal or a
/// warning, `*` for any value, and `?` for nothing.
void check_rows(const std::filesystem::path& file, std::size_t stride) {
  SCOPED_TRACE(file.string());
  std::optional<Engine> engine;
  bool has_warning = false;
  const std::vector<std::string> rows = lines_of(beside(file, ".tsv"));
  for (std::size_t i = 0; i < rows.size(); i += stride) {
    const std::string term = rows[i].substr(0, rows[i].find('\t'));
    const std::string expected = rows[i].substr(term.size() + 1);
    try {
      if (!engine) {
        const Trs trs = Trs::from_file(file);
        has_warning = !trs.warnings().empty();
        engine = Engine::load(trs);
      }
      const std::string value = value_of(*engine, term);
      const bool is_warned_of = !engine->take_warnings().empty() || has_warning;
      if (expected == "error") {
        EXPECT_TRUE(is_warned_of) << term;
      } else if (expected == "*") {
        EXPECT_EQ(value_of(*engine, value), value) << term;
      } else if (expected != "?") {
        EXPECT_EQ(value, expected) << term;
      }
    } catch (const InputError& error) {
      EXPECT_TRUE(expected == "error" || expected == "?") << error.what();
    }
  }
}

/// Most of the time goes into compiling, so the usual run takes a sample.
std::size_t sample_stride(std::size_t usual) { return test_all() ? 1 : slowed ? 6 * usual : usual; }

TEST(Mcrl2Suite, HoldsTheChecksOfMcrl2) {
  SETJIT_NEED_SHARED();
  const auto files = files_in(shared_path("mcrl2/suite"), ".mcrl2");
  for (std::size_t i = 0; i < files.size(); i += sample_stride(3)) check_rows(files[i], 1);
}

TEST(Mcrl2Suite, GivesTheValuesOverTheWholeLanguage) {
  SETJIT_NEED_SHARED();
  check_rows(shared_path("mcrl2/whole/whole.mcrl2"), sample_stride(7));
}

TEST(Mcrl2Suite, LoadsTheHigherOrderModelsWithoutAWarning) {
  SETJIT_NEED_SHARED();
  const auto files = files_in(shared_path("mcrl2/higher"), ".mcrl2");
  for (std::size_t i = 0; i < files.size(); i += sample_stride(3)) {
    const Trs trs = Trs::from_file(files[i]);
    EXPECT_THAT(trs.warnings(), ::testing::IsEmpty()) << files[i];
    Engine engine = Engine::load(trs);
    EXPECT_EQ(value_of(engine, "true"), "true");
  }
}

}  // namespace
}  // namespace setjit::test
