// Maude's answers on random rule sets, against ours wherever `convert` gives no warning.

#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <setjit/setjit.hpp>

#include "conversion/peers/peers.hpp"
#include "engine/random_rules.hpp"
#include "library/access.hpp"
#include "support/environment.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

/// Rules that end, and that overlap, repeat variables and have conditions in turn.
Sample sample_for_maude(Dice& dice, std::uint64_t seed) {
  if (seed % 6 == 0) return confluent_sample(dice);
  if (seed % 6 == 1) return finite_sample(dice);
  return random_sample(dice, {.overlaps = dice.pick<std::size_t>({10, 30, 60}),
                              .defined_in_patterns = dice.pick<std::size_t>({0, 60}),
                              .repeats = 20,
                              .conditions = dice.pick<std::size_t>({0, 30}),
                              .gaps = 20});
}

/// One for each term, up to the first on which Maude does not end.
std::vector<std::string> answers_of_maude(const Trs& trs) {
  const std::string commands = "set show command off .\n" + trs.to_text(Format::maude);
  std::istringstream lines(
      run_command(
          {"sh", "-c", "ulimit -t 1; ulimit -c 0; maude -no-prelude -no-banner -no-wrap -batch"},
          commands)
          .out);
  std::vector<std::string> answers;
  for (std::string line; std::getline(lines, line) && !lines.eof();) {
    if (line.starts_with("result ")) answers.push_back(line.substr(line.find(": ") + 2));
  }
  return answers;
}

TEST(RandomRules, MaudeAgreesWhereConvertDoesNotWarn) {
  if (run_script("command -v maude").status != 0) GTEST_SKIP() << "Maude is not installed";
  int silent = 0;
  int compared = 0;
  const std::uint64_t cases = test_all() ? 1000 : slowed ? 12 : 40;
  for (std::uint64_t seed = 1; seed <= cases; ++seed) {
    Dice dice(seed);
    Sample sample = sample_for_maude(dice, seed);
    // Maude prints a variable with its sort, and has no command for one that stands alone.
    std::erase_if(sample.terms, [](const Expr& term) {
      bool is_open = false;
      term.visit([&](const Expr& part) { is_open = is_open || part.is_variable(); });
      return is_open;
    });
    const Trs trs = Trs::from_text(sample.text());
    if (!conversion::differences(detail::Access::specification(trs), Format::maude).empty())
      continue;
    ++silent;
    Engine engine = Engine::load(trs, {.optimisation = 0, .compilation = Compilation::on_demand});
    engine.set_limits({.max_steps = 100'000});
    for (std::size_t i = 0; const std::string& answer : answers_of_maude(trs)) {
      const std::string term = sample.text(sample.terms.at(i++));
      try {
        ASSERT_EQ(engine.normalize(engine.parse(term)), engine.parse(answer))
            << "seed " << seed << ": " << term << '\n'
            << sample.text();
        ++compared;
      } catch (const Stopped&) {
        break;
      }
    }
  }
  RecordProperty("without_warning", silent);
  RecordProperty("terms_compared", compared);
  EXPECT_GE(silent, cases / 5);
  EXPECT_GE(compared, 3 * silent);
}

}  // namespace
}  // namespace setjit::test
