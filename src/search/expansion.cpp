#include "search/expansion.hpp"

#include <bit>

namespace setjit::search {

void Expander::expand(Chunk& chunk) noexcept {
  chunk.degrees.clear();
  chunk.steps.clear();
  chunk.transitions.clear();
  chunk.failure = nullptr;
  try {
    std::uint64_t steps = 0;
    for (std::uint32_t i = 0; i < chunk.size && steps <= most_steps_; ++i) {
      if (expand(roots_[chunk.first.index() + i], chunk)) return;
      steps += successors_.steps;
    }
  } catch (...) {
    chunk.failure = std::current_exception();
  }
}

bool Expander::expand(const TreeNode& root, Chunk& chunk) {
  tree_.unpack(root);
  function_.successors(tree_.values(), successors_);
  // At a quarter full, few transitions need a second probe.
  seen_.assign(std::bit_ceil(4 * successors_.transitions.size()), 0);

  const std::size_t first_edge = chunk.transitions.size();
  bool meets_goal = goal_.deadlock && successors_.transitions.empty();
  std::span<const Change> changes = successors_.changes;
  for (const auto [label, change_count] : successors_.transitions) {
    const TreeNode target = tree_.changed(changes.first(change_count));
    changes = changes.subspan(change_count);
    const Chunk::Transition transition{target, target.hash(), label};
    if (is_new(transition, chunk.transitions)) chunk.transitions.push_back(transition);
    meets_goal = meets_goal || (goal_.label && goal_.label(label));
  }
  chunk.steps.push_back(successors_.steps);
  chunk.degrees.push_back(static_cast<std::uint32_t>(chunk.transitions.size() - first_edge));
  return meets_goal;
}

bool Expander::is_new(const Chunk::Transition& transition,
                      const std::vector<Chunk::Transition>& transitions) {
  const std::size_t mask = seen_.size() - 1;
  std::size_t i = runtime::hash_combine(transition.hash, transition.label.index()) & mask;
  for (; seen_[i] != 0; i = (i + 1) & mask) {
    const Chunk::Transition& earlier = transitions[seen_[i] - 1];
    if (earlier.label == transition.label && earlier.target == transition.target) return false;
  }
  seen_[i] = static_cast<std::uint32_t>(transitions.size() + 1);
  return true;
}

}  // namespace setjit::search
