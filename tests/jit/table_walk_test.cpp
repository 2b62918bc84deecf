#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "engine/dice.hpp"
#include "library/access.hpp"

namespace setjit::test {
namespace {

std::string random_tree(Dice& dice, int depth, const std::vector<std::string>& leaves) {
  if (depth == 0 || (depth < 3 && dice.chance(30))) return dice.pick(leaves);
  const std::string first = random_tree(dice, depth - 1, leaves);
  if (dice.chance(30)) return (dice.chance(50) ? "sin(" : "log(") + first + ')';
  return (dice.chance(50) ? "add(" : "mul(") + first + ", " + random_tree(dice, depth - 1, leaves) +
         ')';
}

TEST(TableWalk, GivesTheAnswersOfNativeCodeFromFewerStates) {
  Dice dice(1);
  std::string rules = "vars x y z\nsymbols a/0 b/0 c/0\nid(x) -> x\nint(x, a) -> early if x = b\n";
  for (int i = 0; i < 60; ++i) {
    const std::string pattern = random_tree(dice, 3, {"x", "y", "z", "a", "b"});
    rules += "int(mul(x, " + pattern + "), y) -> r" + std::to_string(i) + "(x) if y <> c\n";
  }
  const Trs trs = Trs::from_text(rules);
  for (const Strategy strategy : {Strategy::outermost, Strategy::lazy}) {
    Engine walking = detail::Access::load(trs, {.strategy = strategy}, {});
    Engine compiling = detail::Access::load(trs, {.strategy = strategy}, {.table_walks = false});
    std::vector<std::string> terms;
    for (int i = 0; i < 40; ++i) {
      const std::string argument = random_tree(dice, 3, {"a", "a", "b", "c", "sin(a)", "id(a)"});
      terms.push_back("int(mul(a, " + argument + "), " + (i % 8 == 0 ? "c)" : "a)"));
    }
    // The later rounds run what the earlier ones have made worth compiling.
    for (int round = 0; round < 300; ++round) {
      for (const std::string& term : std::span(terms).first(round == 0 ? terms.size() : 3)) {
        ASSERT_EQ(walking.normalize(walking.parse(term)).to_string(),
                  compiling.normalize(compiling.parse(term)).to_string())
            << term;
      }
      if (round == 0) EXPECT_LT(walking.statistics().states, compiling.statistics().states);
    }
  }
}

}  // namespace
}  // namespace setjit::test
