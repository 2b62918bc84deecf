#pragma once

#include <llvm/IR/IRBuilder.h>

namespace setjit::jit {

/// The same word, as a call of a function that LLVM knows nothing about. The inliner can then not
/// see the address in a new node's word, and use it after a collection. `spill_roots` removes it.
llvm::Value* opaque_copy(llvm::IRBuilderBase& ir, llvm::Value* word);
bool is_opaque_copy(const llvm::CallInst& call);

/// Moves every term that is live across a call to the root stack and back, where the collector can
/// find it and move it. The function must be in SSA form. Afterwards LLVM may do as it likes.
void spill_roots(llvm::Function& function);

/// Turns the function's variables into SSA values, and drops what is never used.
void promote_variables(llvm::Function& function);

}  // namespace setjit::jit
