// The paper's lift: a class of goals loses the greatest common prefix of its positions. The prefix
// becomes the shift of a target, and the rest is a state that serves at any depth of a term.
#pragma once

#include "automaton/construction/goal.hpp"

namespace setjit::automaton {

struct Lifted {
  Position shift;
  Symbol root;  ///< What the lookahead had at `shift`. The lifted set no longer lists it.
};

/// `dependent` is one class of a partition.
Lifted lift(GoalSet& dependent, Positions& positions);

}  // namespace setjit::automaton
