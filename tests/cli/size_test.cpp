// No counter wraps below the stated limits.
#include <gmock/gmock.h>

#include "support/environment.hpp"
#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

constexpr std::size_t past_16_bits = 70'000;

constexpr std::size_t large_count = slowed ? 600 : past_16_bits;

/// Runs on a small stack, with the terms on standard input.
Outcome run_large(const std::string& rules, const std::string& terms) {
  const TempDir folder;
  return run_script(R"(ulimit -s 1024 && "$0" run "$1" --terms "$2")",
                    {folder.write("large.trs", rules), folder.write("terms", terms)});
}

TEST(Sizes, SeventyThousandSymbols) {
  const std::size_t count = large_count;
  std::string rules = "(VAR x) (RULES\n";
  for (std::size_t i = 0; i < count; ++i) {
    rules += 'f' + std::to_string(i) + "(a) -> c" + std::to_string(i) + '\n';
  }
  const std::string last = std::to_string(count - 1);
  const Outcome outcome = run_large(rules + ')', "f0(a)\nf" + last + "(a)\nf1(c" + last + ")\n");
  EXPECT_EQ(outcome.out, "c0\nc" + last + "\nf1(c" + last + ")\n") << outcome;
}

TEST(Sizes, SeventyThousandRulesForOneSymbol) {
  const std::size_t count = large_count;
  const std::string last = 'c' + std::to_string(count - 1);
  std::string rules = "(VAR x) (RULES\n";
  for (std::size_t i = 0; i + 1 < count; ++i) {
    rules += "next(c" + std::to_string(i) + ") -> c" + std::to_string(i + 1) + '\n';
  }
  const Outcome outcome = run_large(
      rules + ')', "next(c0)\nnext(c" + std::to_string(count - 2) + ")\nnext(" + last + ")\n");
  EXPECT_EQ(outcome.out, "c1\n" + last + "\nnext(" + last + ")\n") << outcome;
}

TEST(Sizes, SeventyThousandPositionsSideBySide) {
  std::string front = "f(";
  for (std::size_t i = 1; i < large_count; ++i) front += "a,";
  const Outcome outcome =
      run_large("(VAR x) (RULES " + front + "g(x)) -> x  h(f(" + front.substr(2) + "x)) -> b)",
                front + "g(a))\nh(" + front + "a))\n");
  EXPECT_EQ(outcome.out, "a\nb\n") << outcome;
}

TEST(Sizes, SeventyThousandPositionsOneBelowTheOther) {
  const std::size_t depth = large_count;
  const std::string near_miss = "f(" + unary(depth - 1) + ")\n";
  const Outcome outcome =
      run_large("(RULES f(" + unary(depth) + ") -> z)", "f(" + unary(depth) + ")\n" + near_miss);
  EXPECT_TRUE(outcome.out == "z\n" + near_miss) << outcome;
}

TEST(Sizes, ATermFiveMillionDeep) {
  const std::size_t depth = test_all() ? 5'000'000 : slowed ? 50'000 : 500'000;
  const Outcome outcome =
      run_large("(VAR x) (RULES f(s(x)) -> t(f(x))  f(z) -> z)", "f(" + unary(depth) + ")\n");
  EXPECT_TRUE(outcome.out == tower("t", depth) + '\n') << outcome;
}

TEST(Sizes, AFileOverTheLimitIsRefusedUnread) {
  const TempDir folder;
  const auto file = folder.write("huge.rec", "");
  resize_file(file, std::uintmax_t{3} << 30U);
  const Outcome outcome = run_setjit({"run", file});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, testing::HasSubstr("bytes in a file"));
  EXPECT_LT(outcome.peak_bytes, 1U << 30U);
}

}  // namespace
}  // namespace setjit::test
