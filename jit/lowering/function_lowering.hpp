#pragma once

#include <vector>

#include "jit/lowering/emitter.hpp"
#include "jit/plan.hpp"

namespace setjit::jit {

/// Gives a unit's function its body. Calls in it are direct, variables are in memory, and no root
/// is spilled yet. Returns the units of the pending nodes that it makes.
std::vector<FunctionId> lower_function(Plan& plan, FunctionId unit,
                                       const Emitter::Declare& declare);

}  // namespace setjit::jit
