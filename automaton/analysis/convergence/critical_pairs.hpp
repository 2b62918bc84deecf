#pragma once

#include "automaton/analysis/convergence/termination.hpp"

namespace setjit::automaton::convergence {

/// Whether a step at the root of a pattern and a step inside it always lead to one term again
/// (Knuth and Bendix). The rules must terminate, and include all for each symbol that they hold.
bool inner_pairs_join(const TermPool& pool, Rules rules, Effort& effort);

}  // namespace setjit::automaton::convergence
