#include "jit/passes/entry_poll.hpp"

#include <algorithm>

#include <llvm/IR/MDBuilder.h>

#include "jit/backend/convention.hpp"

namespace setjit::jit {

// The poll is a tail call with the function's own arguments, so it spills nothing, and the runtime
// may go on in newer code.
void add_entry_poll(llvm::Function& function, runtime::FunctionId id, std::size_t arity) {
  llvm::LLVMContext& context = function.getContext();
  llvm::BasicBlock* const body = &function.getEntryBlock();
  llvm::IRBuilder<> ir(body, body->begin());
  llvm::Value* const before = function.getArg(convention::poll_counter);
  llvm::Value* const ticked =
      ir.CreateAdd(before, ir.getInt64(convention::ticks(function)), "poll_counter");
  before->replaceUsesWithIf(ticked, [&](llvm::Use& use) { return use.getUser() != ticked; });

  auto* const poll = llvm::BasicBlock::Create(context, "poll", &function);
  ir.SetInsertPoint(llvm::BasicBlock::Create(context, "tick", &function, body));
  ir.CreateCondBr(ir.CreateIsNotNull(ir.CreateAnd(before, runtime::ticks_due)), poll, body,
                  llvm::MDBuilder(context).createBranchWeights(1, runtime::ticks_between_polls));

  ir.SetInsertPoint(poll);
  llvm::SmallVector<llvm::Value*, convention::request + 1> operands(
      llvm::make_pointer_range(function.args()));
  std::fill(
      operands.begin() + convention::first_argument + std::min(arity, runtime::register_arguments),
      operands.end(), llvm::PoisonValue::get(ir.getInt64Ty()));
  operands[convention::request] =
      ir.getInt64(runtime::request(runtime::Service::poll, id.index(), arity));
  convention::tail_call(ir, convention::runtime_entry(ir, operands[convention::registers]),
                        operands);
}

}  // namespace setjit::jit
