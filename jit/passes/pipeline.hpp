#pragma once

namespace llvm {
class Module;
class TargetMachine;
}  // namespace llvm

namespace setjit::jit {

/// Optimises lowered code. It has no loops over memory and its calls are inlined already, so a few
/// scalar passes find all that `-O2` would, in a fraction of the time.
void run_pipeline(llvm::Module& module, llvm::TargetMachine& target);

}  // namespace setjit::jit
