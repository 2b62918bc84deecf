#pragma once

#include <vector>

#include "automaton/set_automaton.hpp"

namespace setjit::automaton {

/// What a state with these goals does next: its label, in the paper's terms. Leaves the targets
/// unset. This choice is the rewrite strategy; the rest of the automaton follows from the goals.
Action choose_action(RuleBook& book, const OrderSensitivity& sensitivity,
                     const std::vector<Goal>& goals);

}  // namespace setjit::automaton
