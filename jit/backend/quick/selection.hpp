#pragma once

#include "jit/backend/quick/linear_code.hpp"

namespace setjit::jit::quick {

/// Instruction selection, for a function that `is_accepted`.
LinearCode select_operations(const llvm::Function& function);

}  // namespace setjit::jit::quick
