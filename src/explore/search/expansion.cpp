#include "explore/search/expansion.hpp"

#include <bit>

namespace setjit::explore {

void Expander::expand(Batch& batch) noexcept {
  batch.degrees.clear();
  batch.steps.clear();
  batch.edges.clear();
  batch.failure = nullptr;
  try {
    std::uint64_t steps = 0;
    for (std::uint32_t i = 0; i < batch.size && steps <= most_steps_; ++i) {
      if (expand(roots_[batch.first.index() + i], batch)) return;
      steps += successors_.steps;
    }
  } catch (...) {
    batch.failure = std::current_exception();
  }
}

bool Expander::expand(const TreeNode& root, Batch& batch) {
  tree_.unpack(root);
  function_.successors(tree_.values(), successors_);
  // At a quarter full, few edges need a second probe.
  seen_.assign(std::bit_ceil(4 * successors_.transitions.size()), 0);

  const std::size_t first_edge = batch.edges.size();
  bool meets_goal = goal_.deadlock && successors_.transitions.empty();
  std::span<const Change> changes = successors_.changes;
  for (const auto [label, change_count] : successors_.transitions) {
    const TreeNode target = tree_.changed(changes.first(change_count));
    changes = changes.subspan(change_count);
    const Batch::Edge edge{target, target.hash(), label};
    if (is_new(edge, batch.edges)) batch.edges.push_back(edge);
    meets_goal = meets_goal || (goal_.label && goal_.label(label));
  }
  batch.steps.push_back(successors_.steps);
  batch.degrees.push_back(static_cast<std::uint32_t>(batch.edges.size() - first_edge));
  return meets_goal;
}

bool Expander::is_new(const Batch::Edge& edge, const std::vector<Batch::Edge>& edges) {
  const std::size_t mask = seen_.size() - 1;
  std::size_t i = runtime::hash_combine(edge.hash, edge.label.index()) & mask;
  for (; seen_[i] != 0; i = (i + 1) & mask) {
    const Batch::Edge& earlier = edges[seen_[i] - 1];
    if (earlier.label == edge.label && earlier.target == edge.target) return false;
  }
  seen_[i] = static_cast<std::uint32_t>(edges.size() + 1);
  return true;
}

}  // namespace setjit::explore
