#include "jit/passes/root_spilling.hpp"

#include <optional>
#include <vector>

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/SmallPtrSet.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Local.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>
#include <llvm/Transforms/Utils/SSAUpdater.h>

#include "jit/backend/convention.hpp"
#include "runtime/native/code.hpp"

namespace setjit::jit {
namespace {

using llvm::BasicBlock;
using llvm::CallInst;
using SafePoints = llvm::DenseMap<BasicBlock*, llvm::SmallVector<CallInst*, 2>>;

constexpr llvm::StringLiteral opaque_copy_name = "setjit opaque copy";

/// Several times as quick as `getInstructionCount`.
std::size_t size_of(const llvm::Function& function) {
  std::size_t size = 0;
  for (const BasicBlock& block : function) size += block.size();
  return size;
}

/// Takes time in proportion to the blocks in which the variable is live.
void promote_one(llvm::AllocaInst* variable) {
  llvm::SmallVector<llvm::Instruction*> users;
  for (llvm::User* const user : variable->users())
    users.push_back(llvm::cast<llvm::Instruction>(user));
  llvm::SSAUpdater updater;
  llvm::LoadAndStorePromoter(users, updater, variable->getName()).run(users);
  variable->eraseFromParent();
}

void promote_all(llvm::Function& function) {
  std::vector<llvm::AllocaInst*> variables;
  for (llvm::Instruction& instruction : function.getEntryBlock()) {
    if (auto* const variable = llvm::dyn_cast<llvm::AllocaInst>(&instruction))
      variables.push_back(variable);
  }
  // LLVM's usual way walks all blocks for each variable. That is wasted on the uncovered subterms
  // that are never read, and quadratic in a long chain of states that each use their own.
  constexpr std::size_t many_blocks = 256;
  constexpr unsigned many_uses = 12;
  const std::size_t blocks = function.size();
  const bool is_chain = blocks > many_blocks && size_of(function) < 16 * blocks;
  std::erase_if(variables, [&](llvm::AllocaInst* variable) {
    if (!llvm::all_of(variable->users(), llvm::IsaPred<llvm::StoreInst>)) {
      if (!is_chain || variable->hasNUsesOrMore(many_uses)) return false;
      promote_one(variable);
      return true;
    }
    while (!variable->use_empty()) variable->user_back()->eraseFromParent();
    variable->eraseFromParent();
    return true;
  });
  llvm::DominatorTree dominators(function);
  llvm::PromoteMemToReg(variables, dominators);
}

/// Unlike a sweep for unused values, this also drops cycles of phis.
void drop_unused(llvm::Function& function) {
  llvm::DenseSet<llvm::Instruction*> used;
  std::vector<llvm::Instruction*> found;
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    if (instruction.isTerminator() || instruction.mayHaveSideEffects()) {
      used.insert(found.emplace_back(&instruction));
    }
  }
  while (!found.empty()) {
    llvm::Instruction* const user = found.back();
    found.pop_back();
    for (llvm::Value* const operand : user->operands()) {
      auto* const source = llvm::dyn_cast<llvm::Instruction>(operand);
      if (source != nullptr && used.insert(source).second) found.push_back(source);
    }
  }
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    if (!used.contains(&instruction)) found.emplace_back(&instruction)->dropAllReferences();
  }
  for (llvm::Instruction* const instruction : found) instruction->eraseFromParent();
}

/// The calls after which a value is still used. The search ends once it has found over `most`.
llvm::SmallVector<CallInst*> calls_crossed(llvm::Instruction& value, const SafePoints& safe_points,
                                           std::size_t most) {
  BasicBlock* const home = value.getParent();
  // For each block where it is live: its last use there, or null if it is live to the end.
  llvm::SmallMapVector<BasicBlock*, llvm::Instruction*, 8> live_until;
  llvm::SmallVector<BasicBlock*> entered;
  std::size_t blocks_with_crossed_calls = 0;
  const auto extend = [&](BasicBlock* block, llvm::Instruction* until) {
    const auto [entry, added] = live_until.insert({block, until});
    if (added && block != home) {
      entered.push_back(block);
      if (until == nullptr && safe_points.contains(block)) ++blocks_with_crossed_calls;
    }
    if (entry->second != nullptr && (until == nullptr || entry->second->comesBefore(until))) {
      entry->second = until;
    }
  };
  for (const llvm::Use& use : value.uses()) {
    auto* const user = llvm::cast<llvm::Instruction>(use.getUser());
    if (auto* const phi = llvm::dyn_cast<llvm::PHINode>(user)) {
      extend(phi->getIncomingBlock(use), nullptr);
    } else {
      extend(user->getParent(), user);
    }
  }
  while (!entered.empty() && blocks_with_crossed_calls <= most) {
    for (BasicBlock* const before : llvm::predecessors(entered.pop_back_val()))
      extend(before, nullptr);
  }

  llvm::SmallVector<CallInst*> crossed;
  for (const auto& [block, until] : live_until) {
    const auto calls = safe_points.find(block);
    if (calls == safe_points.end()) continue;
    const auto* call = calls->second.begin();
    if (block == home) {
      call =
          llvm::partition_point(calls->second, [&](CallInst* c) { return !value.comesBefore(c); });
    }
    for (; call != calls->second.end() && crossed.size() <= most &&
           (until == nullptr || (*call)->comesBefore(until));
         ++call) {
      crossed.push_back(*call);
    }
  }
  return crossed;
}

/// The terms that are live across a call.
struct Roots {
  /// Each is pushed for each of these calls, and popped after it.
  std::vector<std::pair<llvm::Instruction*, llvm::SmallVector<CallInst*>>> pushed;
  /// Each has a slot on the root stack for as long as the function runs.
  std::vector<llvm::Instruction*> in_slots;
};

/// A term that crosses over `most_for_one` calls gets a slot. Gives nothing where the others
/// together cross over `most_for_all`.
std::optional<Roots> find_roots(llvm::Function& function, const SafePoints& safe_points,
                                std::size_t most_for_one, std::size_t most_for_all) {
  Roots roots;
  std::size_t pushes = 0;
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    llvm::Type* const type = instruction.getType();
    if (type->isVoidTy() || (type->isIntegerTy() && !type->isIntegerTy(64))) continue;
    auto crossed = calls_crossed(instruction, safe_points, most_for_one);
    if (crossed.empty()) continue;
    if (!type->isIntegerTy())
      throw runtime::Failure("the generated code keeps an address past a call");
    if (crossed.size() > most_for_one) {
      roots.in_slots.push_back(&instruction);
      continue;
    }
    pushes += crossed.size();
    if (pushes > most_for_all) return std::nullopt;
    roots.pushed.emplace_back(&instruction, std::move(crossed));
  }
  return roots;
}

// Pushing keeps a term alive no longer than it is needed, and costs nothing on a path without a
// call. But n terms that are live across n calls take n² pushes, so such a function uses slots.
Roots find_roots(llvm::Function& function, const SafePoints& safe_points) {
  constexpr std::size_t pushes_always_allowed = 2048;
  constexpr std::size_t most_pushes_beside_slots = 4;
  std::optional<Roots> roots =
      find_roots(function, safe_points, SIZE_MAX, pushes_always_allowed + size_of(function));
  if (!roots) roots = find_roots(function, safe_points, most_pushes_beside_slots, SIZE_MAX);
  return *std::move(roots);
}

/// The slots are the first words that the function puts on the root stack, and it drops them as it
/// leaves. A term is stored once, and loaded for each use. The root stack never moves, so its
/// address may be kept past a call.
void keep_in_slots(llvm::Function& function, llvm::ArrayRef<llvm::Instruction*> roots) {
  llvm::IRBuilder<> ir(&function.getEntryBlock().front());
  llvm::Type* const word = ir.getInt64Ty();
  llvm::Argument* const slots = function.getArg(convention::roots);
  llvm::Value* const top = ir.CreateConstGEP1_64(word, slots, roots.size());
  slots->replaceUsesWithIf(top, [&](llvm::Use& use) { return use.getUser() != top; });
  for (std::size_t i = 0; i < roots.size(); ++i) {
    ir.CreateStore(ir.getInt64(runtime::no_answer), ir.CreateConstGEP1_64(word, slots, i));
  }
  for (std::size_t i = 0; i < roots.size(); ++i) {
    llvm::AllocaInst* const variable = llvm::DemoteRegToStack(*roots[i]);
    for (llvm::Use& use : llvm::make_early_inc_range(variable->uses())) {
      ir.SetInsertPoint(llvm::cast<llvm::Instruction>(use.getUser()));
      use.set(ir.CreateConstGEP1_64(word, slots, i));
    }
    variable->eraseFromParent();
  }
  for (BasicBlock& block : function) {
    if (CallInst* const call = block.getTerminatingMustTailCall()) {
      call->setArgOperand(convention::roots, slots);
    } else if (auto* const exit = llvm::dyn_cast<llvm::ReturnInst>(block.getTerminator())) {
      ir.SetInsertPoint(exit);
      exit->setOperand(0, ir.CreateInsertValue(exit->getReturnValue(), slots, convention::roots));
    }
  }
}

void spill_around(CallInst& call, llvm::ArrayRef<llvm::AllocaInst*> variables) {
  llvm::IRBuilder<> ir(&call);
  llvm::Type* const word = ir.getInt64Ty();
  llvm::Value* const top = call.getArgOperand(convention::roots);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    ir.CreateStore(ir.CreateLoad(word, variables[i]), ir.CreateConstGEP1_64(word, top, i));
  }
  call.setArgOperand(convention::roots, ir.CreateConstGEP1_64(word, top, variables.size()));

  const llvm::SmallVector<llvm::User*> users(call.users());
  ir.SetInsertPoint(call.getNextNode());
  llvm::Value* const popped = ir.CreateConstGEP1_64(
      word, ir.CreateExtractValue(&call, convention::roots), -variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    ir.CreateStore(ir.CreateLoad(word, ir.CreateConstGEP1_64(word, popped, i)), variables[i]);
  }
  for (llvm::User* const user : users) {
    auto* const part = llvm::dyn_cast<llvm::ExtractValueInst>(user);
    if (part == nullptr) {
      user->replaceUsesOfWith(&call, ir.CreateInsertValue(&call, popped, convention::roots));
    } else if (part->getIndices()[0] == convention::roots) {
      part->replaceAllUsesWith(popped);
    }
  }
}

}  // namespace

llvm::Value* opaque_copy(llvm::IRBuilderBase& ir, llvm::Value* word) {
  llvm::Module& module = *ir.GetInsertBlock()->getModule();
  llvm::Function* copy = module.getFunction(opaque_copy_name);
  if (copy == nullptr) {
    copy = llvm::Function::Create(llvm::FunctionType::get(ir.getInt64Ty(), ir.getInt64Ty(), false),
                                  llvm::Function::ExternalLinkage, opaque_copy_name, module);
    // So that a copy that nobody uses is dropped.
    copy->setDoesNotAccessMemory();
    copy->setDoesNotThrow();
    copy->setWillReturn();
  }
  return ir.CreateCall(copy, word);
}

bool is_opaque_copy(const llvm::CallInst& call) {
  const llvm::Function* const called = call.getCalledFunction();
  return called != nullptr && called->getName() == opaque_copy_name;
}

void promote_variables(llvm::Function& function) {
  llvm::EliminateUnreachableBlocks(function);
  promote_all(function);
  drop_unused(function);
  for (BasicBlock& block : llvm::make_early_inc_range(function)) {
    const bool only_jumps = &*block.getFirstNonPHIIt() == block.getTerminator() &&
                            block.getSingleSuccessor() != nullptr &&
                            llvm::isa<llvm::BranchInst>(block.getTerminator());
    if (only_jumps && !block.isEntryBlock() && !block.hasName() &&
        block.getSingleSuccessor()->phis().empty()) {
      llvm::TryToSimplifyUncondBranchFromEmptyBlock(&block);
    } else if (!block.hasName()) {
      llvm::MergeBlockIntoPredecessor(&block);
    }
  }
}

void spill_roots(llvm::Function& function) {
  // An argument gets a copy to stand for it, as only instructions can be moved to a variable.
  llvm::IRBuilder<> ir(&function.getEntryBlock().front());
  for (llvm::Argument& argument : llvm::drop_begin(function.args(), convention::first_argument)) {
    if (argument.use_empty() || argument.getArgNo() == convention::request) continue;
    llvm::Value* const copy = opaque_copy(ir, &argument);
    argument.replaceUsesWithIf(copy, [&](llvm::Use& use) { return use.getUser() != copy; });
  }

  SafePoints safe_points;
  std::vector<llvm::Instruction*> copies;
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    auto* const call = llvm::dyn_cast<CallInst>(&instruction);
    if (call == nullptr || call->isMustTailCall()) continue;
    if (is_opaque_copy(*call)) {
      copies.push_back(call);
    } else if (!llvm::isa<llvm::IntrinsicInst>(call)) {
      safe_points[call->getParent()].push_back(call);
    }
  }

  const Roots roots = find_roots(function, safe_points);
  if (!roots.in_slots.empty()) keep_in_slots(function, roots.in_slots);
  llvm::MapVector<CallInst*, llvm::SmallVector<llvm::AllocaInst*>> spills;
  for (const auto& [root, crossed] : roots.pushed) {
    llvm::AllocaInst* const variable = llvm::DemoteRegToStack(*root);
    variable->setName(root->getName());
    for (CallInst* const call : crossed) spills[call].push_back(variable);
  }
  for (const auto& [call, variables] : spills) spill_around(*call, variables);

  for (llvm::Instruction* const copy : copies) {
    copy->replaceAllUsesWith(copy->getOperand(0));
    copy->eraseFromParent();
  }
  if (llvm::Function* const copy = function.getParent()->getFunction(opaque_copy_name);
      copy != nullptr && copy->use_empty()) {
    copy->eraseFromParent();
  }
  promote_all(function);
}

}  // namespace setjit::jit
