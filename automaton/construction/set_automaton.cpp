#include "automaton/construction/set_automaton.hpp"

#include <algorithm>
#include <utility>

#include "automaton/construction/lift.hpp"

namespace setjit::automaton {
namespace {

/// What the hash table, the allocator and a layer's record of edges add to each entry, roughly.
constexpr std::size_t bytes_per_entry = 256;

}  // namespace

State SetAutomaton::intern(GoalSet set) {
  if (!std::ranges::is_sorted(set.goals, {}, &Goal::announcement)) {
    std::ranges::sort(set.goals, {}, &Goal::announcement);
  }
  // The place in `states_` comes first, so that a failure to allocate leaves no id without a state.
  if (states_.size() == states_.capacity()) states_.reserve(2 * states_.size() + 1);
  set.goals.shrink_to_fit();
  const auto [entry, added] = ids_.try_emplace(std::move(set), states_.size());
  if (!added) return entry->second;
  const GoalSet& kept = *states_.emplace_back(&entry->first);
  bytes_ += bytes_per_entry + kept.goals.size() * sizeof(Goal) +
            kept.fresh.size() * sizeof(Position) + kept.lookahead.size() * sizeof(Inspection);
  return entry->second;
}

const Progress* SetAutomaton::intern(const Progress& progress) {
  const auto [entry, added] = progress_.insert(progress);
  if (added) bytes_ += bytes_per_entry + entry->carried.size() * sizeof(TermId);
  return &*entry;
}

std::vector<Goal> SetAutomaton::fresh_goals(Symbol symbol, Position position) {
  Progress at_root;
  at_root.seen.add(0, 1);
  at_root.met = at_root.seen;
  const Progress* const progress = intern(at_root);
  std::vector<Goal> goals;
  for (const RuleId rule : patterns_.rules_of(symbol))
    goals.push_back({{position, rule}, progress});
  return goals;
}

std::vector<Hypertransition::Target> SetAutomaton::targets(GoalSet derivative,
                                                           const Visit& before_lift,
                                                           const Visit& after_lift) {
  std::vector<Hypertransition::Target> found;
  for (GoalSet& dependent : partition(std::move(derivative), relation_, patterns_)) {
    if (before_lift) before_lift(dependent);
    const auto [shift, root] = lift(dependent, patterns_.positions());
    if (after_lift) after_lift(dependent);
    found.push_back({intern(std::move(dependent)), shift, root});
  }
  return found;
}

}  // namespace setjit::automaton
