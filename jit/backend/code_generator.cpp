#include "jit/backend/code_generator.hpp"

#include <vector>

#include <llvm/Config/llvm-config.h>
#include <llvm/ExecutionEngine/Orc/JITTargetMachineBuilder.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>

#include "jit/backend/llvm_errors.hpp"
#include "jit/backend/llvm_setup.hpp"

namespace setjit::jit {
namespace {

/// LLVM's fast instruction selector hands a whole block to the slow one if it ends in a tail call
/// or a switch. That is most of what unoptimised code costs to compile, so those get blocks of
/// their own.
void isolate_slow_terminators(llvm::Function& function) {
  std::vector<llvm::Instruction*> slow;
  for (llvm::BasicBlock& block : function) {
    llvm::Instruction* last = block.getTerminatingMustTailCall();
    if (last == nullptr && llvm::isa<llvm::SwitchInst>(block.getTerminator()))
      last = block.getTerminator();
    if (last != nullptr && block.size() > 6) slow.push_back(last);
  }
  for (llvm::Instruction* const last : slow) last->getParent()->splitBasicBlock(last);
}

/// The slow selector also gets what comes before a call in a block, and takes more than quadratic
/// time in the length of that.
void cut_long_blocks(llvm::Function& function) {
  constexpr std::size_t longest_block = 64;
  std::vector<llvm::Instruction*> cuts;
  for (llvm::BasicBlock& block : function) {
    std::size_t count = 0;
    for (llvm::Instruction& instruction : block) {
      if (llvm::isa<llvm::PHINode>(instruction) || instruction.isTerminator()) continue;
      if (++count % longest_block == 0) cuts.push_back(&instruction);
    }
  }
  for (llvm::Instruction* const cut : llvm::reverse(cuts)) cut->getParent()->splitBasicBlock(cut);
}

}  // namespace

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

void CodeGenerator::adopt(llvm::Module& module) const {
#if LLVM_VERSION_MAJOR >= 21
  module.setTargetTriple(target_->getTargetTriple());
#else
  module.setTargetTriple(target_->getTargetTriple().str());
#endif
  module.setDataLayout(target_->createDataLayout());
  module.setOverrideStackAlignment(runtime::arch::generated_stack_alignment);
}

std::unique_ptr<llvm::MemoryBuffer> CodeGenerator::compile(llvm::Module& module) {
  if (target_->getOptLevel() == llvm::CodeGenOptLevel::None) {
    for (llvm::Function& function : module) {
      cut_long_blocks(function);
      isolate_slow_terminators(function);
    }
  }
  object_.clear();
  passes_.run(module);
  // This copy, unlike most of LLVM, reports a lack of memory by giving nothing.
  std::unique_ptr<llvm::MemoryBuffer> copy = llvm::MemoryBuffer::getMemBufferCopy(stream_.str());
  if (!copy) throw std::bad_alloc();
  return copy;
}

}  // namespace setjit::jit
