#include "runtime/term/term_table.hpp"

#include <array>

#include <gtest/gtest.h>

namespace setjit::runtime {
namespace {

Word pair(TermTable& table, Word left, Word right) {
  return table.node(0, std::array{left, right}, true);
}

TEST(TermTable, FindsALaterParentAfterTheFirstHasDied) {
  TermTable table;
  const Word child = pair(table, small(1), small(2));
  pair(table, small(3), child);
  const Word second = pair(table, small(4), child);
  TermTable::hold(second);
  table.collect();
  EXPECT_EQ(pair(table, small(1), small(2)), child);
  EXPECT_EQ(pair(table, small(4), child), second);
  EXPECT_NE(pair(table, small(3), child), second);
}

TEST(TermTable, GivesALongRunOneForm) {
  TermTable table;
  const Word zero = constant(Symbol{0});
  Word in_parts = zero;
  for (const Word layers : {40'000, 25'535, 1, 134'464})
    in_parts = table.wrap(in_parts, layers, true);
  EXPECT_EQ(in_parts, table.wrap(zero, 200'000, true));
  EXPECT_NE(in_parts, table.wrap(zero, 200'000 - largest_exponent, true));
}

TEST(TermTable, ReusesTheMemoryOfTermsThatNobodyHolds) {
  TermTable table;
  const Word kept = table.variable("kept");
  TermTable::hold(kept);
  for (std::int64_t i = 0; i < 200'000; ++i) {
    pair(table, small(i), kept);
    if (table.wants_collection()) table.collect();
  }
  EXPECT_LT(table.bytes(), 2U << 20U);
  EXPECT_EQ(TermTable::variable_name(kept), "kept");
}

}  // namespace
}  // namespace setjit::runtime
