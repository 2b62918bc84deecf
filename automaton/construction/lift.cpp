#include "automaton/construction/lift.hpp"

namespace setjit::automaton {
namespace {

/// Dependent goals announce along one path, so their common prefix is the topmost position.
Position greatest_common_prefix(const GoalSet& set, const Positions& positions) {
  Position topmost;
  const auto consider = [&](Position position) {
    if (!topmost || positions.depth(position) < positions.depth(topmost)) topmost = position;
  };
  for (const Goal& goal : set.goals) consider(goal.announcement.position);
  for (const Position position : set.fresh) consider(position);
  for (const Inspection& read : set.lookahead) consider(read.position);
  return topmost;
}

}  // namespace

Lifted lift(GoalSet& dependent, Positions& positions) {
  Lifted lifted{.shift = greatest_common_prefix(dependent, positions)};
  if (lifted.shift == root_position) return lifted;

  const auto shorten = [&](Position& position) {
    position = positions.relative(lifted.shift, position);
  };
  for (Goal& goal : dependent.goals) shorten(goal.announcement.position);
  for (Position& position : dependent.fresh) shorten(position);
  for (Inspection& read : dependent.lookahead) shorten(read.position);
  if (!dependent.lookahead.empty() && dependent.lookahead.front().position == root_position) {
    lifted.root = dependent.lookahead.front().head.symbol;
    dependent.lookahead.erase(dependent.lookahead.begin());
  }
  return lifted;
}

}  // namespace setjit::automaton
