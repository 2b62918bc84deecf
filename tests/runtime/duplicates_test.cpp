// Hash-consing in the collector, on a bare heap and under native code.
#include "runtime/collector/duplicates.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "library/engines.hpp"

namespace setjit::runtime {
namespace {

class Duplicates : public testing::Test {
protected:
  Word make(std::uint32_t head, const std::vector<Word>& fields, Word tag = 0) {
    Word* const words = std::exchange(top_, top_ + node_words(fields.size()));
    words[0] = header(head, fields.size());
    std::ranges::copy(fields, words + 1);
    return reinterpret_cast<Word>(words) | tag;
  }
  Word list(std::int64_t length) {
    Word rest = constant(Symbol{0});
    while (length-- > 0) rest = make(1, {small(length), rest});
    return rest;
  }
  Merged merge(std::span<Word> roots, std::size_t credit = 1'000'000) {
    return merge_duplicates(roots, {space_.data(), top_},
                            {.credit = credit, .most_nodes = SIZE_MAX});
  }

private:
  std::vector<Word> space_ = std::vector<Word>(1'000'000);
  Word* top_ = space_.data();
};

TEST_F(Duplicates, EqualTermsBecomeOneHoweverDeep) {
  std::array roots{list(100'000), list(100'000) + exponent_one, list(99'999)};
  EXPECT_EQ(merge(roots).dropped, 100'000U);
  EXPECT_EQ(roots[1], roots[0] + exponent_one);
  EXPECT_NE(roots[2], roots[0]);
}

TEST_F(Duplicates, AreFoundBehindIndirections) {
  const Word inner = make(indirection, {list(3) + exponent_one}, thunk_tag);
  const Word outer = make(indirection, {inner + exponent_one}, thunk_tag);
  std::array roots{make(2, {list(3) + 3 * exponent_one}), make(2, {outer + exponent_one}), outer};
  merge(roots);
  EXPECT_EQ(roots[1], roots[0]);
  EXPECT_EQ(roots[2] + exponent_one, *node_of(roots[0])->data());
}

TEST_F(Duplicates, ThunksStayApartButShareTheirArguments) {
  std::array roots{make(2, {list(3)}, thunk_tag), make(2, {list(3)}, thunk_tag),
                   make(2, {list(3)})};
  const std::array before = roots;
  merge(roots);
  EXPECT_EQ(roots, before);
  EXPECT_EQ(*node_of(roots[1])->data(), *node_of(roots[0])->data());
}

TEST_F(Duplicates, LimbsAreComparedButNotFollowed) {
  const Word first = list(1);
  const Word second = list(1);
  std::array roots{make(big_positive, {first}), make(big_positive, {second}),
                   make(big_positive, {first}), make(big_negative, {first})};
  EXPECT_EQ(merge(roots).dropped, 1U);
  EXPECT_EQ(roots[2], roots[0]);
  EXPECT_EQ(*node_of(roots[1])->data(), second);
}

TEST_F(Duplicates, EachReferenceToAWideDuplicateIsRedirected) {
  const std::vector<Word> fields(100, small(1));
  const Word first = make(2, fields);
  const Word second = make(2, fields);
  std::array roots{first, second, second + exponent_one, first};
  merge(roots);
  EXPECT_EQ(roots, (std::array{first, first, first + exponent_one, first}));
}

TEST_F(Duplicates, TheSearchEndsWhereItFindsNone) {
  std::array roots{list(100'000)};
  EXPECT_LE(merge(roots, 100).kept, 101U);
}

constexpr const char* equal_subtrees = R"((VAR N X Y) (RULES
  t(z) -> leaf  t(s(N)) -> node(t(N), u(N))
  u(z) -> leaf  u(s(N)) -> node(t(N), u(N))
  and(true, X) -> X
  walk(leaf) -> true  walk(node(X, Y)) -> and(walk(X), walk(Y))
  back(leaf) -> true  back(node(X, Y)) -> and(back(Y), back(X))
  twice(X) -> and(walk(X), back(X))))";

// Unshared, a tree of depth 22 takes 96 MiB.
TEST(HashConsing, ALiveTreeOfEqualSubtreesTakesLittleMemory) {
  if (test::slowed) GTEST_SKIP() << "it takes a large heap to start the search";
  Engine engine = Engine::load(Trs::from_text(equal_subtrees));
  EXPECT_EQ(test::rewritten(engine, "twice(t(" + test::unary(22) + "))"), "true");
  EXPECT_LT(engine.statistics().peak_bytes, 48U << 20U);
}

TEST(HashConsing, ComesBeforeGivingUpAtTheLimit) {
  Engine engine = Engine::load(Trs::from_text(equal_subtrees));
  engine.set_limits({.max_memory = 2U << 20U});
  EXPECT_EQ(test::rewritten(engine, "twice(t(" + test::unary(17) + "))"), "true");
}

}  // namespace
}  // namespace setjit::runtime
