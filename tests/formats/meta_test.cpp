#include "formats/rec/meta.hpp"

#include "formats/reading.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// The first line of `awk` is line 3.
std::string with_meta(const std::string& awk) {
  return naturals + "EVAL zero META\n" + awk + "\n  END-META\ntrue";
}

std::string meta_refusal(const std::string& awk) {
  return refusal(with_meta(awk), {.run_meta = true});
}

std::string mistake_within(formats::MetaBudget budget, const std::string& awk) {
  const formats::Source source("META" + awk, "<text>");
  return mistake_in([&] { run_meta(source, {formats::TokenKind::name, 0, 4}, awk, budget); });
}

TEST(Meta, PutsItsOutputAmongTheTerms) {
  const std::string text = with_meta(R"awk(
    count = 4 / 2  # Neither this function { nor the next: "function {".
    function numeral(n) { return n == 0 ? "zero" : "succ(" numeral(n - 1) ")" }
    if ("}" ~ /}"?/) for (i = 1; i <= count; ++i) print numeral(i))awk");
  const Trs trs = Trs::from_text(text, {.run_meta = true});
  EXPECT_THAT(terms_of(trs), ElementsAre("zero", "succ(zero)", "succ(succ(zero))", "true"));
  EXPECT_FALSE(contents(trs).meta_skipped);
}

TEST(Meta, RunsOnlyWhenAskedTo) {
  const Trs trs = Trs::from_text(with_meta("exit 1"));
  EXPECT_THAT(terms_of(trs), ElementsAre("zero", "true"));
  EXPECT_TRUE(contents(trs).meta_skipped);
  EXPECT_THROW(trs.to_text(), Error);
}

TEST(Meta, PlacesItsMistakes) {
  EXPECT_EQ(meta_refusal("x = 1\n  x = = 2"), "4:3: the META block failed: 'syntax error'");
  EXPECT_EQ(meta_refusal("exit 1"), "2:11: the META block failed");
  EXPECT_EQ(meta_refusal(R"(print "zero\nzeor")"),
            "2:1: unknown name 'zeor'; did you mean 'zero'?");
  EXPECT_EQ(refusal(naturals + "EVAL META\nprint"), "2:6: this META block has no line 'END-META'");
}

TEST(Meta, ReachesNoFileCommandOrEnvironment) {
  const TempDir folder;
  const std::string written = (folder.path() / "written").string();
  const std::string present = folder.write("present", "zero").string();
  for (const std::string& awk :
       {"print 1 > \"" + written + '"', "system(\"touch " + written + "\")",
        "getline x < \"" + present + '"'}) {
    EXPECT_THAT(meta_refusal(awk), HasSubstr("sandbox")) << awk;
  }
  EXPECT_FALSE(std::filesystem::exists(written));
  EXPECT_EQ(meta_refusal("} @include \"" + present + "\"\nBEGIN {"),
            "3:3: a META block may not use '@include'");
  EXPECT_EQ(meta_refusal(R"(if ("PATH" in ENVIRON) exit 1)"), "no mistake");
}

TEST(Meta, IsBoundedInTimeAndOutput) {
  EXPECT_EQ(mistake_within({.time = std::chrono::milliseconds(50)}, " while (1) {}"),
            "1:1: the META block was stopped at its time limit");
  EXPECT_EQ(mistake_within({.output = 10'000}, " while (1) print 1"),
            "1:1: the META block was stopped at its limit on output");
}

}  // namespace
}  // namespace setjit::test
