#pragma once

#include <optional>

#include "jit/baseline/linear_code.hpp"

namespace setjit::jit::baseline {

/// Instruction selection, for the part of LLVM IR that the lowering writes. Gives nothing for a
/// function that goes beyond it.
std::optional<LinearCode> select_operations(const llvm::Function& function);

}  // namespace setjit::jit::baseline
