#include "jit/code_generator.hpp"

#include <llvm/ExecutionEngine/Orc/JITTargetMachineBuilder.h>

#include "jit/llvm_errors.hpp"
#include "jit/llvm_setup.hpp"

namespace setjit::jit {

CodeGenerator::CodeGenerator(bool optimised) {
  set_up_llvm();
  auto builder = take(llvm::orc::JITTargetMachineBuilder::detectHost());
  builder
      .setCodeGenOptLevel(optimised ? llvm::CodeGenOptLevel::Default : llvm::CodeGenOptLevel::None)
      .setRelocationModel(llvm::Reloc::PIC_)
      .setCodeModel(llvm::CodeModel::Small);
  target_ = take(builder.createTargetMachine());
  llvm::MCContext* unused = nullptr;
  if (target_->addPassesToEmitMC(passes_, unused, stream_)) {
    throw runtime::Failure("LLVM cannot generate code for this processor");
  }
}

std::unique_ptr<llvm::MemoryBuffer> CodeGenerator::compile(llvm::Module& module) {
  object_.clear();
  passes_.run(module);
  // This copy, unlike most of LLVM, reports a lack of memory by giving nothing.
  std::unique_ptr<llvm::MemoryBuffer> copy = llvm::MemoryBuffer::getMemBufferCopy(stream_.str());
  if (!copy) throw std::bad_alloc();
  return copy;
}

}  // namespace setjit::jit
