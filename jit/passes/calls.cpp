#include "jit/passes/calls.hpp"

#include <llvm/IR/InstIterator.h>

#include "jit/backend/convention.hpp"
#include "jit/passes/root_spilling.hpp"

namespace setjit::jit {

std::size_t weight(const llvm::Function& function) {
  return llvm::count_if(llvm::instructions(function), [](const llvm::Instruction& instruction) {
    const auto* const branch = llvm::dyn_cast<llvm::BranchInst>(&instruction);
    return !llvm::isa<llvm::PHINode, llvm::ExtractValueInst, llvm::InsertValueInst, llvm::CastInst,
                      llvm::GetElementPtrInst, llvm::CmpInst>(instruction) &&
           (branch == nullptr || branch->isConditional());
  });
}

std::vector<llvm::CallInst*> direct_calls(llvm::Function& function) {
  std::vector<llvm::CallInst*> calls;
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    auto* const call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    if (call != nullptr && call->getCalledFunction() != nullptr &&
        !call->getCalledFunction()->isIntrinsic() && !is_opaque_copy(*call)) {
      calls.push_back(call);
    }
  }
  return calls;
}

void call_through_table(llvm::CallInst& call) {
  llvm::IRBuilder<> ir(&call);
  call.setCalledOperand(convention::table_entry(ir, call.getArgOperand(convention::registers),
                                                call.getArgOperand(convention::request)));
}

}  // namespace setjit::jit
