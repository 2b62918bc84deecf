// A lowered function's calls, and its size.
#pragma once

#include <cstddef>
#include <vector>

#include <llvm/IR/Instructions.h>

namespace setjit::jit {

/// Roughly the machine instructions that a function will have.
std::size_t weight(const llvm::Function& function);

/// Its calls of other generated functions, by name.
std::vector<llvm::CallInst*> direct_calls(llvm::Function& function);

/// Has a direct call take its callee from the code table, so that it finds the newest code.
void call_through_table(llvm::CallInst& call);

}  // namespace setjit::jit
