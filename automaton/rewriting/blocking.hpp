// Goals on a term that is still being rewritten.
//
// What is read at or under a thunk holds only until the next step. So a clash there does not
// discard a goal: it *blocks* it, until that thunk has been rewritten. After the step, every goal
// goes back to what it had met outside all thunks. That is the paper's prune.
#pragma once

#include <span>
#include <vector>

#include "automaton/construction/derivative.hpp"
#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

class Blocking {
public:
  Blocking(const RuleBook& book, SetAutomaton& builder) : book_(book), builder_(builder) {}

  /// The goals of a symbol's rules, with their repeated variables yet to be compared.
  std::vector<Goal> fresh_goals(Symbol symbol, Position position) const;
  Derivatives derivatives(std::span<const Goal> goals, Position label) const;
  /// The goals after steps inside the term.
  std::vector<Goal> pruned(std::span<const Goal> goals) const;

  /// Changes a goal's progress by `change(Progress&)`.
  template <class Change>
  void update(Goal& goal, Change change) const {
    changed_ = *goal.progress;
    change(changed_);
    goal.progress = builder_.intern(changed_);
  }

private:
  Progress::Repeats before_comparing(RuleId rule) const;

  const RuleBook& book_;
  SetAutomaton& builder_;
  mutable Progress changed_;  ///< Kept for its memory, as a state updates thousands of goals.
};

}  // namespace setjit::automaton
