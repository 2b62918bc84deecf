#pragma once

#include <span>

#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/rewriting/action.hpp"

namespace setjit::automaton {

/// What the goals of one root do next: the state's label, in the paper's terms. Its position is
/// relative to that root, and it has no targets yet. This choice is the rewrite strategy; the rest
/// of the automaton follows from the goals.
Action choose_action(RuleBook& book, const OrderSensitivity& sensitivity,
                     std::span<const Goal> goals);

}  // namespace setjit::automaton
