// The half of the search that runs in order: numbering the states, counting, and telling the host.
//
// Batches are recorded in the order of their states, whichever thread expanded them. So the
// numbers, the order of the transitions, the trace and the state at which the steps run out are
// the same on any number of threads.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "search/expansion.hpp"
#include "search/memory.hpp"
#include "search/state_tree.hpp"

namespace setjit::search {

struct Counts {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t deadlocks = 0;
  /// The distance from the initial state to the one that was expanded last.
  std::uint64_t level = 0;
};

/// Each may be empty. They are called one at a time, on any thread of the search.
struct Observer {
  /// Comes before any transition to that state.
  std::function<void(StateNumber, std::span<const Value>)> state;
  std::function<void(StateNumber source, Label, StateNumber target)> transition;
  /// After each chunk.
  std::function<void()> progress;
};

struct TraceStep {
  Label label;
  std::vector<Value> target;
};

/// The states found so far. Those past the last recorded chunk are the search's queue.
class StateSpace {
public:
  enum class Status : std::uint8_t { open, found_deadlock, found_label, full };

  struct Options {
    StopCondition goal;
    std::uint64_t most_states = UINT64_MAX;
    std::uint64_t most_steps = UINT64_MAX;  ///< For the successors of all states together.
    Observer observer;
  };

  StateSpace(std::size_t slot_count, Options options, MemoryBudget& budget);

  void add_initial(std::span<const Value> state);
  /// For a thread of the search.
  Expander expander(SuccessorFunction& function) {
    return {function, StateTree(slot_count_, inner_nodes_), roots_, options_.goal,
            options_.most_steps};
  }
  /// Takes the chunk after the last one. Throws its failure, once the states before that count.
  /// Likewise throws `runtime::OutOfBounds` at the first state for which too few steps are left.
  void record(const Chunk& chunk);

  Status status() const { return status_; }
  const Counts& counts() const { return counts_; }
  /// A shortest way from the initial state to the goal, once that is found.
  std::vector<TraceStep> trace();

private:
  /// The transition by which a state was first reached.
  struct Origin {
    StateNumber source;
    Label label;
  };

  void record(StateNumber source, std::span<const Chunk::Transition> transitions);
  StateNumber add(const Chunk::Transition& transition, StateNumber source);

  Options options_;
  std::size_t slot_count_;
  NodeTable inner_nodes_;
  NodeTable roots_;  ///< A root's number is that of its state.
  Arena origins_;    ///< By state, where there is a goal.
  StateTree tree_;
  Counts counts_;
  std::uint64_t steps_ = 0;
  std::uint64_t level_end_ = 1;  ///< The first state of the next level.
  Status status_ = Status::open;
  StateNumber goal_state_;  ///< The deadlock, or the source of `goal_edge_`.
  std::optional<Chunk::Transition> goal_edge_;
};

}  // namespace setjit::search
