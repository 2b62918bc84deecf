// The one prototype of generated functions, as runtime/native/registers.hpp and the assembly in
// runtime/arch/ describe it.
//
// One prototype lets any function tail-call any other. No register is saved by the callee, as the
// collector would not find a term there.
#pragma once

#include <cstddef>
#include <cstdint>

#include <llvm/IR/IRBuilder.h>

#include "runtime/native/registers.hpp"

namespace setjit::jit::convention {

/// The places of a function's parameters. The first five are also those of its results.
enum Slot : std::uint8_t { registers, heap, roots, poll_counter, first_argument };
inline constexpr unsigned result = first_argument;
inline constexpr unsigned request = first_argument + runtime::register_arguments;

llvm::FunctionType* function_type(llvm::LLVMContext& context);
llvm::Function* declare(llvm::Module& module, const llvm::Twine& name);
llvm::CallInst* call(llvm::IRBuilderBase& ir, llvm::Value* callee,
                     llvm::ArrayRef<llvm::Value*> operands);
/// Ends the block with a call that replaces the caller's frame.
llvm::CallInst* tail_call(llvm::IRBuilderBase& ir, llvm::Value* callee,
                          llvm::ArrayRef<llvm::Value*> operands);

/// Whether a function or a call has this prototype, and passes its words in the plain way.
bool is_followed_by(const llvm::Function& function);
bool is_followed_by(const llvm::CallInst& call);

/// The address of a member of `runtime::Registers`.
llvm::Value* member(llvm::IRBuilderBase& ir, llvm::Value* machine, std::size_t offset);
llvm::Value* runtime_entry(llvm::IRBuilderBase& ir, llvm::Value* machine);
/// The code of the function with that 64-bit index.
llvm::Value* table_entry(llvm::IRBuilderBase& ir, llvm::Value* machine, llvm::Value* index);

/// The ticks for one pass through a function. Each word that it takes costs an instruction.
std::uint64_t ticks(const llvm::Function& function);

}  // namespace setjit::jit::convention
