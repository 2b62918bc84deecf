#pragma once

namespace llvm {
class Function;
}

namespace setjit::jit {

/// Inlining joins a callee's results in a phi of structures. This gives each member a phi of its
/// own, as the quick compiler needs.
void split_structure_phis(llvm::Function& function);

}  // namespace setjit::jit
