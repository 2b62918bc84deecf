#include "automaton/rules/term_pool.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace setjit::automaton {
namespace {

TEST(TermPool, SharesEqualTermsAndListsThemBottomUp) {
  TermPool pool;
  const TermId x = pool.variable("x");
  const TermId inner = pool.apply(Symbol{0}, {x});
  const TermId outer = pool.apply(Symbol{1}, {inner, pool.apply(Symbol{0}, {pool.variable("x")})});
  EXPECT_THAT(pool.subterms(outer), testing::ElementsAre(x, inner, outer));
  EXPECT_NE(pool.variable("1"), pool.literal("1"));
}

TEST(TermPool, CopiesWithReplacement) {
  TermPool pool;
  const TermId constant = pool.apply(Symbol{1});
  std::unordered_map<TermId, TermId> replaced{{pool.variable("x"), constant}};
  const TermId copy = pool.copy(pool, pool.apply(Symbol{0}, {pool.variable("x")}), replaced);
  EXPECT_EQ(copy, pool.apply(Symbol{0}, {constant}));
}

}  // namespace
}  // namespace setjit::automaton
