#include "search/state_tree.hpp"

#include <algorithm>

namespace setjit::search {

StateTree::StateTree(std::size_t slot_count, NodeTable& inner_nodes)
    : inner_nodes_(inner_nodes), values_(slot_count) {
  add_part(0, static_cast<std::uint32_t>(slot_count));
}

// The root always splits in four, since small parts repeat more often than large ones. Below it, a
// part has no more children than it needs to hold its slots in leaves of four.
std::uint32_t StateTree::add_part(std::uint32_t first, std::uint32_t end) {
  constexpr std::uint32_t width = TreeNode::width;
  const auto index = static_cast<std::uint32_t>(parts_.size());
  const std::uint32_t size = end - first;
  const std::uint32_t children =
      std::min(index == 0 || size <= width ? size : (size + width - 1) / width, width);
  parts_.emplace_back().bounds.fill(end);
  for (std::uint32_t i = 0; i < children; ++i) {
    const std::uint32_t from = first + size * i / children;
    const std::uint32_t to = first + size * (i + 1) / children;
    const std::uint32_t part = to - from > 1 ? add_part(from, to) : 0;
    parts_[index].bounds[i] = from;
    parts_[index].parts[i] = part;
  }
  return index;
}

TreeNode StateTree::pack(std::uint32_t index, std::span<const Value> state) const {
  const Part& part = parts_[index];
  TreeNode node;
  for (std::uint32_t i = 0; i < TreeNode::width && part.bounds[i] < part.bounds.back(); ++i) {
    node.children[i] = part.parts[i] == 0 ? state[part.bounds[i]].index()
                                          : inner_nodes_.number(pack(part.parts[i], state));
  }
  return node;
}

void StateTree::unpack(const TreeNode& root) {
  unpack(0, root);
  holds_a_state_ = true;
}

void StateTree::unpack(std::uint32_t index, const TreeNode& node) {
  Part& part = parts_[index];
  for (std::uint32_t i = 0; i < TreeNode::width && part.bounds[i] < part.bounds.back(); ++i) {
    const std::uint32_t child = node.children[i];
    if (part.parts[i] == 0) {
      values_[part.bounds[i]] = Value{child};
    } else if (child != part.node.children[i] || !holds_a_state_) {
      unpack(part.parts[i], inner_nodes_[child]);
    }
  }
  part.node = node;
}

TreeNode StateTree::changed(std::uint32_t index, std::span<const Change>& changes) const {
  const Part& part = parts_[index];
  TreeNode node = part.node;
  while (!changes.empty() && changes.front().slot.index() < part.bounds.back()) {
    const std::uint32_t slot = changes.front().slot.index();
    std::uint32_t child = 0;
    for (std::uint32_t i = 1; i < TreeNode::width; ++i) child += slot >= part.bounds[i] ? 1 : 0;
    if (part.parts[child] == 0) {
      node.children[child] = changes.front().value.index();
      changes = changes.subspan(1);
    } else {
      node.children[child] = inner_nodes_.number(changed(part.parts[child], changes));
    }
  }
  return node;
}

}  // namespace setjit::search
