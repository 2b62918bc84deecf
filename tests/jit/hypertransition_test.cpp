// The paper's running example, `+(+(x, s(y)), s(z))`, in native code.
#include <regex>
#include <string>

#include <gmock/gmock.h>

#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

constexpr const char* papers_rule = "+(+(x, s(y)), s(z)) -> x  unused(a, b) -> a";

/// A left-nested sum, whose right arguments repeat `summands`.
std::string left_nested(int sums, const std::vector<std::string>& summands) {
  std::string text;
  for (int i = 0; i < sums; ++i) text += "+(";
  text += 'a';
  for (int i = 0; i < sums; ++i) text += ", " + summands[i % summands.size()] + ')';
  return text;
}

std::uint64_t inspections_in_normal_form(const std::string& text, const jit::Tuning& tuning) {
  Engine engine = detail::Access::load(unsorted(papers_rule), {.profile = true}, tuning);
  EXPECT_EQ(engine.normalize(engine.parse(text)).to_string(), text);
  return engine.profile().inspections;
}

TEST(Hypertransition, EachSymbolOfANormalFormIsReadOnce) {
  for (const int level : {0, 1, 2}) {
    const jit::Tuning tuning = jit::Tuning::for_level(level);
    // Both terms have 1,000 symbols or one fewer.
    EXPECT_THAT(inspections_in_normal_form(left_nested(499, {"b"}), tuning),
                testing::AllOf(testing::Ge(499U), testing::Le(1000U)));
    EXPECT_LE(inspections_in_normal_form(left_nested(399, {"s(b)", "b"}), tuning), 1000U);
  }
}

TEST(Hypertransition, WithoutSharingInnerGoalsReadAgain) {
  jit::Tuning apart;
  apart.shared_inspections = false;
  EXPECT_GT(inspections_in_normal_form(left_nested(499, {"b"}), apart), 1000U);
}

TEST(Hypertransition, StoresOneTargetInItsThunkAndBranchesToTheOther) {
  const std::string ir = detail::Access::ir(Engine::load(unsorted(papers_rule)), false);
  const std::regex two_targets(
      R"(\nsuspend\.(s\d+)\.at\.1:.*\n(?:  %.*\n)*  store i32 \d+, .*\n  br label %(s\d+)\n)");
  const std::string around = ir.substr(ir.find("\nsuspend."), 1000);
  std::smatch found;
  ASSERT_TRUE(std::regex_search(around, found, two_targets)) << around;
  const std::string inner = found[1];
  const std::string outer = found[2];
  EXPECT_NE(inner, outer);
  EXPECT_THAT(ir, testing::HasSubstr('\n' + outer + ':'));
  // The inner target has an entry of its own, which starts in the lifted state.
  EXPECT_THAT(ir, testing::HasSubstr("@\"resume.+." + inner + '.'));
  EXPECT_THAT(ir, testing::HasSubstr('\n' + inner + ':'));
}

}  // namespace
}  // namespace setjit::test
