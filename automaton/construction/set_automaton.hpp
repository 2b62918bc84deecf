// The set automaton of Bouwman and Erkens: the one builder of states and hypertransitions.
//
// A state is a set of match goals. Reading a symbol at the state's label takes four steps:
//
//   derivative.hpp   each goal with an obligation there is reduced, or ends
//   fresh_goals      the rules of that symbol start there
//   partition.hpp    the goals fall into classes that do not depend on each other
//   lift.hpp         each class loses its common prefix, and is then a target state
//
// Two layers drive it, and choose the labels. `MatchAutomaton` finds every match in a term that
// does not change. `RewriteAutomaton` adds rule order, thunks and conditions. Both build a state
// only when a term reaches it, so an exponential automaton costs no more than the part that is
// used.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "automaton/construction/goal.hpp"
#include "automaton/construction/partition.hpp"
#include "automaton/rules/left_hand_sides.hpp"

namespace setjit::automaton {

using State = runtime::Id<struct StateKind>;

/// The paper's δ(s, f) and out(s, f).
struct Hypertransition {
  struct Target {
    State state;
    Position shift;
    Symbol root;  ///< The symbol at `shift`, where that is a thunk which has been read.

    friend auto operator<=>(const Target&, const Target&) = default;
  };

  std::vector<Announcement> outputs;  ///< Outer first, and then in rule order.
  std::vector<Target> targets;        ///< Outer first, and then from left to right.

  friend auto operator<=>(const Hypertransition&, const Hypertransition&) = default;
};

/// References into it stay valid as it grows.
class SetAutomaton {
public:
  SetAutomaton(LeftHandSides& patterns, Relation relation)
      : patterns_(patterns), relation_(relation) {}
  SetAutomaton(const SetAutomaton&) = delete;

  LeftHandSides& patterns() const { return patterns_; }
  Relation relation() const { return relation_; }

  const GoalSet& operator[](State state) const { return *states_[state.index()]; }
  State intern(GoalSet set);
  const Progress* intern(const Progress& progress);

  /// The goals of a symbol's rules, once that symbol has been read at `position`.
  std::vector<Goal> fresh_goals(Symbol symbol, Position position);
  /// Whether a goal has no obligation left.
  bool is_complete(const Goal& goal) const {
    return !goal->blocker && goal->seen.next_missing(0) == patterns_[goal.rule()].size();
  }
  /// Partitions a derivative, and lifts each class to a state. A layer may look at each class
  /// before it is lifted, and tidy it afterwards.
  using Visit = std::function<void(GoalSet&)>;
  std::vector<Hypertransition::Target> targets(GoalSet derivative, const Visit& before_lift = {},
                                               const Visit& after_lift = {});

  /// The states built so far, and about the memory that they take.
  std::size_t size() const { return states_.size(); }
  std::size_t bytes() const { return bytes_; }

private:
  LeftHandSides& patterns_;
  Relation relation_;
  std::unordered_set<Progress, GoalHash> progress_;
  std::unordered_map<GoalSet, State, GoalHash> ids_;
  std::vector<const GoalSet*> states_;
  std::size_t bytes_ = 0;
};

}  // namespace setjit::automaton
