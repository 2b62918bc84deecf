// The half of the search that runs in parallel: from packed states to their packed successors.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <vector>

#include "search/state_tree.hpp"
#include "search/successor_function.hpp"

namespace setjit::search {

/// States are numbered from 0 in the order in which the search finds them.
using StateNumber = runtime::Id<struct StateNumberKind>;

/// What ends a search early.
struct StopCondition {
  bool deadlock = false;
  /// Whether a transition with this label does. It may be empty, and any thread may call it.
  std::function<bool(Label)> label;
};

/// Consecutive states, and their transitions once they are expanded.
struct Chunk {
  struct Transition {
    TreeNode target;
    std::uint32_t hash;  ///< Of the target.
    Label label;
  };

  StateNumber first;
  std::uint32_t size = 0;
  /// For each state, how many of `transitions` are its own. These stop short of `size` after a
  /// state that meets the goal or passes the limit on steps, and before one at which `failure` was
  /// thrown.
  std::vector<std::uint32_t> degrees;
  std::vector<std::uint64_t> steps;  ///< For the same states.
  std::vector<Transition> transitions;
  std::exception_ptr failure;
};

/// One thread's means to expand chunks.
class Expander {
public:
  Expander(SuccessorFunction& function, StateTree tree, const NodeTable& roots,
           const StopCondition& goal, std::uint64_t most_steps)
      : function_(function),
        tree_(std::move(tree)),
        roots_(roots),
        goal_(goal),
        most_steps_(most_steps) {}

  void expand(Chunk& chunk) noexcept;

private:
  /// Adds the distinct transitions of a state. True where it meets the goal.
  bool expand(const TreeNode& root, Chunk& chunk);
  /// Whether the present state has no such transition yet. If so, notes that it comes next in
  /// `transitions`.
  bool is_new(const Chunk::Transition& transition,
              const std::vector<Chunk::Transition>& transitions);

  SuccessorFunction& function_;
  StateTree tree_;
  const NodeTable& roots_;
  const StopCondition& goal_;
  std::uint64_t most_steps_;
  Successors successors_;
  std::vector<std::uint32_t>
      seen_;  ///< A hash table of the present state's transitions, counted from 1.
};

}  // namespace setjit::search
