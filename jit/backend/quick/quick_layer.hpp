// The quick compiler: machine code for LLVM IR in three short passes, as a layer of the ORC
// session.
//
// Even unoptimised, LLVM's back end takes several times as long as all else that a first rewrite
// waits for, and its code keeps every value on the stack between blocks. The lowering writes only
// some twenty kinds of instruction, under one calling convention, so little is needed to do better:
//
//   accepted.hpp              the list of those instructions, and of their types
//   selection.hpp             they become the operations of linear_code.hpp
//   register_allocation.hpp   each variable gets a register, or a slot on the stack
//   encoder.hpp               the blocks are laid out, and encoded for x86-64
//
// The code goes to the linker as a graph of one block, with no object file in between.
#pragma once

#include <memory>

#include <llvm/ExecutionEngine/Orc/Layer.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>

namespace setjit::jit::quick {

class QuickLayer final : public llvm::orc::IRLayer {
public:
  /// `fallback` gets each module that holds anything which this compiler does not accept.
  QuickLayer(llvm::orc::ObjectLinkingLayer& linker, llvm::orc::IRLayer& fallback)
      : IRLayer(linker.getExecutionSession(), fallback.getManglingOptions()),
        linker_(linker),
        fallback_(fallback) {}

  void emit(std::unique_ptr<llvm::orc::MaterializationResponsibility> symbols,
            llvm::orc::ThreadSafeModule module) override;

private:
  llvm::orc::ObjectLinkingLayer& linker_;
  llvm::orc::IRLayer& fallback_;
  std::size_t next_offset_ = 0;  ///< In a page.
};

}  // namespace setjit::jit::quick
