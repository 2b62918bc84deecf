// Tree compression of states (Laarman, van de Pol and Weber, "Parallel Recursive State Compression
// for Free", 2011).
//
// The state vector is cut into parts, and those again. Each part is stored once, as the numbers of
// its own parts. Most of a new state's parts have been seen before, so it costs little more than
// its root. A node here has four children where the paper's has two. That halves the height of the
// tree, and so the number of lookups for a transition.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "search/hash_index.hpp"
#include "search/memory.hpp"
#include "search/successor_function.hpp"

namespace setjit::search {

/// A node of the tree. Each child is a value, the number of another node, or unused and zero.
struct TreeNode {
  static constexpr std::uint32_t width = 4;

  std::array<std::uint32_t, width> children{};

  /// Two children as one word.
  std::uint64_t pair(std::size_t first) const {
    return std::uint64_t{children[first + 1]} << 32U | children[first];
  }
  std::uint32_t hash() const {
    return runtime::hash_combine(runtime::hash_combine(1, pair(0)), pair(2));
  }
  friend bool operator==(const TreeNode& left, const TreeNode& right) {
    return left.pair(0) == right.pair(0) && left.pair(2) == right.pair(2);
  }
};

/// Numbers nodes from 0, in the order in which they are first seen. Threads may share it.
class NodeTable {
  auto is(const TreeNode& node) const {
    return [&](std::uint32_t number) { return (*this)[number] == node; };
  }

public:
  explicit NodeTable(MemoryBudget& budget)
      : nodes_(budget, HashIndex::number_limit * sizeof(TreeNode)), index_(budget) {}

  const TreeNode& operator[](std::uint32_t number) const { return nodes_.data<TreeNode>()[number]; }
  std::uint32_t number(const TreeNode& node) {
    return index_.find_or_add(node.hash(), is(node), [&] { return append(node); });
  }
  /// For a table in which one thread at a time looks up nodes. Calls `admit()` before it adds one,
  /// and adds none if that throws.
  template <class Admit>
  std::uint32_t number_alone(const TreeNode& node, std::uint32_t hash, const Admit& admit) {
    return index_.find_or_add_alone(hash, is(node), [&] {
      admit();
      return append(node);
    });
  }
  /// A lookup misses the cache twice: at its slot, and then at the node that the slot names.
  void prefetch_slot(std::uint32_t hash) const { index_.prefetch(hash); }
  void prefetch_node(std::uint32_t hash) const {
    if (const auto number = index_.guess(hash)) __builtin_prefetch(&(*this)[*number]);
  }

private:
  std::uint32_t append(const TreeNode& node) {
    *nodes_.extend<TreeNode>(1) = node;
    return static_cast<std::uint32_t>(nodes_.size<TreeNode>() - 1);
  }

  Arena nodes_;
  HashIndex index_;
};

/// One state, unpacked. Each thread has its own, over a table of inner nodes that they share.
class StateTree {
public:
  StateTree(std::size_t slot_count, NodeTable& inner_nodes);

  /// The root for a whole state vector.
  TreeNode pack(std::span<const Value> state) const { return pack(0, state); }
  /// Makes this the state with that root. It reads only the parts that differ from the last one.
  void unpack(const TreeNode& root);
  std::span<const Value> values() const { return values_; }
  /// The root for this state after `changes`. It looks up only the parts that they touch.
  TreeNode changed(std::span<const Change> changes) const { return changed(0, changes); }

private:
  /// A range of slots. A child that covers just one slot is that slot's value.
  struct Part {
    /// Child `i` covers the slots from `bounds[i]` up to `bounds[i + 1]`.
    std::array<std::uint32_t, TreeNode::width + 1> bounds{};
    /// The part of each child that is a node, and otherwise 0.
    std::array<std::uint32_t, TreeNode::width> parts{};
    TreeNode node;  ///< In the unpacked state.
  };

  std::uint32_t add_part(std::uint32_t first, std::uint32_t end);
  TreeNode pack(std::uint32_t index, std::span<const Value> state) const;
  void unpack(std::uint32_t index, const TreeNode& node);
  /// Takes the changes that fall in the part off the front of `changes`.
  TreeNode changed(std::uint32_t index, std::span<const Change>& changes) const;

  NodeTable& inner_nodes_;
  std::vector<Part> parts_;  ///< The first is the whole vector.
  std::vector<Value> values_;
  bool holds_a_state_ = false;
};

}  // namespace setjit::search
