// The paper's partition of a derivative: goals that do not depend on each other go to different
// targets, and are from then on explored apart. This is what keeps the automaton finite.
#pragma once

#include <cstdint>
#include <vector>

#include "automaton/construction/goal.hpp"
#include "automaton/rules/left_hand_sides.hpp"

namespace setjit::automaton {

/// What keeps two goals in one state.
enum class Relation : std::uint8_t {
  direct,                ///< They have an obligation at the same position.
  outermost_preserving,  ///< One announces at or above the other.
};

/// The equivalence classes of the relation. They come in the order of their fresh positions, and
/// where there are none, in that of their lookahead.
std::vector<GoalSet> partition(GoalSet derivative, Relation relation, LeftHandSides& patterns);

}  // namespace setjit::automaton
