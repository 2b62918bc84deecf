#include "automaton/construction/partition.hpp"

#include <algorithm>
#include <utility>

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

namespace setjit::automaton {
namespace {

// A relation names each class by one position. `of` gives that name for a goal, and for the fresh
// goals or the lookahead at a position.

/// Union-find over the positions of obligations.
class DirectDependency {
public:
  DirectDependency(const GoalSet& set, LeftHandSides& patterns) : patterns_(patterns) {
    for (const Goal& goal : set.goals) {
      const Position first = of(goal);
      for (const std::uint32_t open : goal->seen.open_in(patterns[goal.rule()])) {
        if (const Position other = of(place(goal, open)); other != first) leaders_[other] = first;
      }
    }
  }

  Position of(const Goal& goal) { return of(place(goal, goal->seen.next_missing(0))); }
  Position of(Position position) {
    Position leader = position;
    while (leaders_.contains(leader)) leader = leaders_[leader];
    while (position != leader) position = std::exchange(leaders_[position], leader);
    return leader;
  }

private:
  Position place(const Goal& goal, std::uint32_t obligation) {
    return patterns_.positions().concatenate(goal.announcement.position,
                                             patterns_[goal.rule()][obligation].position);
  }

  LeftHandSides& patterns_;
  tsl::robin_map<Position, Position> leaders_;
};

/// A class is named by its topmost announcement. A thunk in the lookahead counts as one even if all
/// its goals have been discarded, because that too is worth passing on.
class OutermostPreserving {
public:
  OutermostPreserving(const GoalSet& set, const LeftHandSides& patterns)
      : positions_(patterns.positions()) {
    for (const Goal& goal : set.goals) announced_.insert(goal.announcement.position);
    for (const auto& [position, head] : set.lookahead) {
      if (head.is_thunk) announced_.insert(position);
    }
  }

  Position of(const Goal& goal) const { return of(goal.announcement.position); }
  Position of(Position position) const {
    Position topmost = position;
    for (; position != root_position; position = positions_.parent(position)) {
      if (announced_.contains(position)) topmost = position;
    }
    return topmost;
  }

private:
  const Positions& positions_;
  tsl::robin_set<Position> announced_;
};

template <class Dependency>
std::vector<GoalSet> split_by(const GoalSet& set, LeftHandSides& patterns) {
  Dependency dependency(set, patterns);
  std::vector<GoalSet> classes;
  tsl::robin_map<Position, std::size_t> indices;
  const auto class_of = [&](const auto& member) -> GoalSet& {
    const auto [entry, added] = indices.try_emplace(dependency.of(member), classes.size());
    return added ? classes.emplace_back() : classes[entry->second];
  };
  for (const Position position : set.fresh) class_of(position).fresh.push_back(position);
  for (const Inspection& read : set.lookahead) class_of(read.position).lookahead.push_back(read);
  for (const Goal& goal : set.goals) class_of(goal).goals.push_back(goal);
  return classes;
}

}  // namespace

std::vector<GoalSet> partition(GoalSet derivative, Relation relation, LeftHandSides& patterns) {
  if (relation == Relation::direct) return split_by<DirectDependency>(derivative, patterns);
  const auto is_at_root = [](const Goal& goal) {
    return goal.announcement.position == root_position;
  };
  if (std::ranges::none_of(derivative.goals, is_at_root)) {
    return split_by<OutermostPreserving>(derivative, patterns);
  }
  std::vector<GoalSet> whole;
  whole.push_back(std::move(derivative));
  return whole;
}

}  // namespace setjit::automaton
