#include "jit/passes/structures.hpp"

#include <vector>

#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>

namespace setjit::jit {
namespace {

void split(llvm::PHINode& phi) {
  auto* const type = llvm::cast<llvm::StructType>(phi.getType());
  llvm::IRBuilder<> phis(&phi);
  llvm::IRBuilder<> after(phi.getParent(), phi.getParent()->getFirstInsertionPt());
  llvm::Value* whole = llvm::PoisonValue::get(type);
  for (unsigned i = 0; i < type->getNumElements(); ++i) {
    llvm::PHINode* const member = phis.CreatePHI(type->getElementType(i), phi.getNumOperands());
    for (llvm::BasicBlock* const before : phi.blocks()) {
      llvm::IRBuilder<> leaving(before->getTerminator());
      member->addIncoming(leaving.CreateExtractValue(phi.getIncomingValueForBlock(before), i),
                          before);
    }
    whole = after.CreateInsertValue(whole, member, i);
  }
  phi.replaceAllUsesWith(whole);
  phi.eraseFromParent();
}

}  // namespace

void split_structure_phis(llvm::Function& function) {
  std::vector<llvm::PHINode*> joined;
  for (llvm::BasicBlock& block : function) {
    for (llvm::PHINode& phi : block.phis()) {
      if (phi.getType()->isStructTy()) joined.push_back(&phi);
    }
  }
  for (llvm::PHINode* const phi : joined) split(*phi);

  for (llvm::Instruction& instruction : llvm::make_early_inc_range(llvm::instructions(function))) {
    auto* const part = llvm::dyn_cast<llvm::ExtractValueInst>(&instruction);
    if (part == nullptr) continue;
    if (llvm::Value* const known =
            llvm::FindInsertedValue(part->getAggregateOperand(), part->getIndices())) {
      part->replaceAllUsesWith(known);
      part->eraseFromParent();
    }
  }
}

}  // namespace setjit::jit
