// One inspection for outer and inner goals.
//
// Where a goal reads a thunk whose symbol has rules, the goals of those rules start there, and join
// the state. They then take their derivatives by what the outer goals go on to read. Each symbol's
// goals have an order of their own in which they read positions, and on rules that are not
// confluent that order can decide the normal form. So a symbol that comes out of turn waits in the
// state's lookahead, and the inner goals take it when their label comes to it. It is never read
// again.
#pragma once

#include <set>
#include <vector>

#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/rewriting/blocking.hpp"
#include "automaton/rewriting/crowding.hpp"

namespace setjit::automaton {

class InnerGoals {
public:
  InnerGoals(RuleBook& book, const OrderSensitivity& sensitivity, const Blocking& blocking,
             const Crowding& crowding)
      : book_(book), sensitivity_(sensitivity), blocking_(blocking), crowding_(crowding) {}

  /// What the rules of the set's thunks must be able to tell apart at a position.
  std::set<Head> wanted(const GoalSet& set, Position label) const;
  /// Passes on what the goals at the root have just read, and lets all goals use the lookahead.
  void share(GoalSet& set, const Inspection& read) const;
  /// The goals and the lookahead at and under a thunk. With `root_position`, those of all thunks.
  GoalSet under(const GoalSet& set, Position position) const;
  /// What of that no step can change, so that a thunk may keep it until it is forced.
  GoalSet invariant_part(const GoalSet& set, Position position) const;
  /// The `outer` goals, given what the set knows of a thunk that has turned out to be stuck.
  GoalSet once_stuck(const GoalSet& set, Position position, std::vector<Goal> outer) const;
  void drop_used_lookahead(GoalSet& set) const;

private:
  bool starts_goals(Head head) const;
  bool is_wanted_inside(const GoalSet& set, Position position) const;
  void add_constructors(GoalSet& set, const GoalSet& source) const;
  void catch_up(GoalSet& set, Position announced) const;

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  const Blocking& blocking_;
  const Crowding& crowding_;
};

}  // namespace setjit::automaton
