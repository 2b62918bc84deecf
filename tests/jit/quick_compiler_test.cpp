// The quick compiler on what random rules seldom reach. Those set it against LLVM's back end.

#include <string>

#include <gtest/gtest.h>

#include "library/rewriter.hpp"
#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

std::string quick_result(const Trs& trs, const std::string& term, int level = 1) {
  Engine engine = Engine::load(trs, {.optimisation = level});
  std::string result = engine.normalize(engine.parse(term)).to_string();
  EXPECT_EQ(detail::Access::rewriter(engine).program()->fallbacks(), 0U);
  return result;
}

/// `prefix` with each of the numbers below `count`, starting at `first` and going round.
std::string numbered(const std::string& prefix, int count, int first = 0) {
  std::string list;
  for (int i = 0; i < count; ++i)
    list += (i == 0 ? "" : ", ") + prefix + std::to_string((first + i) % count);
  return list;
}

// The loop's edge is then one cycle of moves, through registers and slots.
TEST(QuickCompiler, RotatesMoreVariablesThanThereAreRegisters) {
  for (const int count : {2, 5, 9, 14, 30}) {
    const std::string variables = numbered("x", count);
    std::string declared = variables;
    std::erase(declared, ',');
    const Trs trs = Trs::from_text("(VAR n " + declared + ") (RULES f(c(n), " + variables +
                                       ") -> f(n, " + numbered("x", count, 1) + ")  f(o, " +
                                       variables + ") -> r(" + variables + "))",
                                   {.format = Format::wst});
    EXPECT_EQ(quick_result(trs, "f(c(c(c(o))), " + numbered("k", count) + ')', 0),
              Engine::load(trs).parse("r(" + numbered("k", count, 3) + ')').to_string());
  }
}

TEST(QuickCompiler, ComputesAtTheEdgesOfSmallIntegers) {
  const Trs trs = Trs::from_text(
      "map all: Int # Pos -> List(Int); var i: Int; p: Pos;"
      "eqn all(i, p) = [i + p, i - p, i * p, i div p, i mod p, min(i, p)];",
      {.format = Format::mcrl2});
  EXPECT_EQ(quick_result(trs, "all(-7, 2)"), "[-5, -9, -14, -4, 1, -7]");
  EXPECT_EQ(quick_result(trs, "all(1152921504606846975, 3)"),
            "[1152921504606846978, 1152921504606846972, 3458764513820540925, "
            "384307168202282325, 0, 3]");
  EXPECT_EQ(quick_result(trs, "all(-1152921504606846976, 1)"),
            "[-1152921504606846975, -1152921504606846977, -1152921504606846976, "
            "-1152921504606846976, 0, -1152921504606846976]");
}

}  // namespace
}  // namespace setjit::test
