#pragma once

#include <memory>

#include <llvm/IR/LegacyPassManager.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/raw_ostream.h>
#include <llvm/Target/TargetMachine.h>

namespace setjit::jit {

/// LLVM's back end: turns modules into object files. Setting up the passes costs as much as a small
/// function, so they are kept.
class CodeGenerator {
public:
  explicit CodeGenerator(bool optimised);

  llvm::TargetMachine& target() { return *target_; }
  /// Gives a module the target's description.
  void adopt(llvm::Module& module) const;
  std::unique_ptr<llvm::MemoryBuffer> compile(llvm::Module& module);

private:
  std::unique_ptr<llvm::TargetMachine> target_;
  llvm::SmallVector<char, 0> object_;
  llvm::raw_svector_ostream stream_{object_};
  llvm::legacy::PassManager passes_;
};

}  // namespace setjit::jit
