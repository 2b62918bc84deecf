#include "search/state_space.hpp"

#include <algorithm>
#include <utility>

#include "runtime/native/bounds.hpp"

namespace setjit::search {
namespace {

/// The table of roots outgrows the caches. A processor keeps about this many misses under way.
constexpr std::size_t prefetch_distance = 16;

/// Thrown for the first state past the most that are wanted.
struct TooManyStates {};

}  // namespace

StateSpace::StateSpace(std::size_t slot_count, Options options, MemoryBudget& budget)
    : options_(std::move(options)),
      slot_count_(slot_count),
      inner_nodes_(budget),
      roots_(budget),
      origins_(budget, HashIndex::number_limit * sizeof(Origin)),
      tree_(slot_count, inner_nodes_) {}

void StateSpace::add_initial(std::span<const Value> state) {
  const TreeNode root = tree_.pack(state);
  add({root, root.hash(), Label{}}, StateNumber{});
}

void StateSpace::record(const Chunk& chunk) {
  std::size_t done = 0;
  std::size_t slots_fetched = 0;
  std::size_t nodes_fetched = 0;
  try {
    for (std::size_t i = 0; i < chunk.degrees.size() && status_ == Status::open; ++i) {
      steps_ += chunk.steps[i];
      if (steps_ > options_.most_steps)
        throw runtime::OutOfBounds(runtime::OutOfBounds::Bound::steps);
      const std::span transitions = std::span(chunk.transitions).subspan(done, chunk.degrees[i]);
      done += transitions.size();
      const auto ahead = [&](std::size_t by) {
        return std::min(done + by, chunk.transitions.size());
      };
      while (slots_fetched < ahead(2 * prefetch_distance))
        roots_.prefetch_slot(chunk.transitions[slots_fetched++].hash);
      while (nodes_fetched < ahead(prefetch_distance))
        roots_.prefetch_node(chunk.transitions[nodes_fetched++].hash);
      record(StateNumber{chunk.first.index() + i}, transitions);
    }
  } catch (const TooManyStates&) {
    status_ = Status::full;
  }
  if (status_ != Status::open) return;
  if (chunk.failure) std::rethrow_exception(chunk.failure);
  if (options_.observer.progress) options_.observer.progress();
}

void StateSpace::record(StateNumber source, std::span<const Chunk::Transition> transitions) {
  if (source.index() == level_end_) {
    ++counts_.level;
    level_end_ = counts_.states;
  }
  goal_state_ = source;
  if (transitions.empty()) {
    ++counts_.deadlocks;
    if (options_.goal.deadlock) status_ = Status::found_deadlock;
  }
  for (const Chunk::Transition& transition : transitions) {
    const StateNumber target = add(transition, source);
    ++counts_.transitions;
    if (options_.observer.transition)
      options_.observer.transition(source, transition.label, target);
    if (options_.goal.label && options_.goal.label(transition.label)) {
      goal_edge_ = transition;
      status_ = Status::found_label;
      return;
    }
  }
}

StateNumber StateSpace::add(const Chunk::Transition& transition, StateNumber source) {
  const StateNumber target{roots_.number_alone(transition.target, transition.hash, [&] {
    if (source && counts_.states >= options_.most_states) throw TooManyStates();
  })};
  if (target.index() < counts_.states) return target;

  if (options_.goal.deadlock || options_.goal.label)
    *origins_.extend<Origin>(1) = {source, transition.label};
  ++counts_.states;
  if (options_.observer.state) {
    tree_.unpack(transition.target);
    options_.observer.state(target, tree_.values());
  }
  return target;
}

std::vector<TraceStep> StateSpace::trace() {
  std::vector<TraceStep> steps;
  const auto add_step = [&](Label label, const TreeNode& target) {
    tree_.unpack(target);
    steps.push_back({label, {tree_.values().begin(), tree_.values().end()}});
  };
  if (goal_edge_) add_step(goal_edge_->label, goal_edge_->target);
  for (StateNumber state = goal_state_; state.index() != 0;) {
    const Origin origin = origins_.data<Origin>()[state.index()];
    add_step(origin.label, roots_[state.index()]);
    state = origin.source;
  }
  std::ranges::reverse(steps);
  return steps;
}

}  // namespace setjit::search
