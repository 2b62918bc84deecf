#include "runtime/collector/heap.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>

#include <gtest/gtest.h>

namespace setjit::runtime {
namespace {

class HeapTest : public testing::Test {
protected:
  Word make(std::uint32_t head, std::initializer_list<Word> fields) {
    Node* const node = heap_.allocate(head, fields.size());
    std::ranges::copy(fields, node->data());
    return word_of(node) | (head == indirection ? thunk_tag : 0);
  }

  Registers registers_;
  Heap heap_{registers_, std::size_t{64} << 20U};
};

TEST_F(HeapTest, KeepsSharingAndRuns) {
  const Word shared = make(1, {small(-7)});
  std::array roots{make(2, {shared, shared + 3 * exponent_one})};
  heap_.collect(roots, 0);
  const auto fields = node_of(roots[0])->fields();
  EXPECT_NE(fields[0], shared);
  EXPECT_EQ(fields[1], fields[0] + 3 * exponent_one);
  EXPECT_EQ(*node_of(fields[0])->data(), small(-7));
}

TEST_F(HeapTest, DropsIndirectionsAndJoinsTheirRuns) {
  const Word zero = constant(Symbol{0});
  const Word inner = make(indirection, {zero + 2 * exponent_one});
  const Word outer = make(indirection, {inner + 3 * exponent_one});
  std::array roots{outer + exponent_one, outer, inner};
  heap_.collect(roots, 0);
  EXPECT_EQ(roots, (std::array{zero + 6 * exponent_one, zero + 5 * exponent_one,
                               zero + 2 * exponent_one}));
}

TEST_F(HeapTest, KeepsTheIndirectionOfARunTooLongForAWord) {
  const Word full = constant(Symbol{0}) + largest_exponent * exponent_one;
  std::array roots{make(indirection, {full}) + exponent_one};
  heap_.collect_all(roots);
  EXPECT_EQ(exponent_of(roots[0]), 1U);
  EXPECT_EQ(resolve(roots[0] - exponent_one), full);
}

TEST_F(HeapTest, FindsAYoungNodeThroughARememberedOldOne) {
  std::array roots{make(1, {small(0)})};
  heap_.collect_all(roots);
  *node_of(roots[0])->data() = make(2, {small(42)});
  heap_.remember(node_of(roots[0]));
  heap_.collect(roots, 1);
  make(3, {small(0)});  // Takes the place in the nursery that the young node had.
  Node* const young = node_of(*node_of(roots[0])->data());
  EXPECT_EQ(young->head, 2U);
  EXPECT_EQ(*young->data(), small(42));
}

TEST_F(HeapTest, MovesAWeakWordWithItsNodeAndClearsItAfter) {
  std::array roots{make(1, {small(1)})};
  Word to_live = 0;
  Word to_dead = 0;
  heap_.hold_weakly(&to_live, node_of(roots[0]));
  heap_.hold_weakly(&to_dead, node_of(make(2, {small(2)})));
  heap_.collect(roots, 0);
  heap_.collect(roots, 1);
  heap_.collect_all(roots);
  EXPECT_EQ(heap_.release_weak(to_dead), nullptr);
  EXPECT_EQ(heap_.release_weak(to_live), node_of(roots[0]));
}

}  // namespace
}  // namespace setjit::runtime
