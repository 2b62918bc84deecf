#include "jit/backend/quick/accepted.hpp"

#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Operator.h>

#include "jit/backend/convention.hpp"

namespace setjit::jit::quick {
namespace {

using llvm::cast;
using llvm::dyn_cast;
using llvm::Instruction;
using llvm::isa;

/// Zero for a type that is no scalar.
unsigned scalar_bits(const llvm::Type* type) {
  if (type->isPointerTy()) return type->getPointerAddressSpace() == 0 ? 64 : 0;
  const unsigned bits = type->isIntegerTy() ? type->getIntegerBitWidth() : 0;
  return bits == 1 || bits == 8 || bits == 16 || bits == 32 || bits == 64 ? bits : 0;
}

unsigned scalar_bits(const llvm::Value* value) { return scalar_bits(value->getType()); }

bool is_flat_structure(const llvm::Type* type) {
  return type->isStructTy() && llvm::all_of(type->subtypes(), [](const llvm::Type* member) {
           return scalar_bits(member) != 0;
         });
}

bool is_constant_below(const llvm::Value* value, unsigned bound) {
  const auto* const constant = dyn_cast<llvm::ConstantInt>(value);
  return constant != nullptr && constant->getValue().ult(bound);
}

bool is_accepted_address(const llvm::GEPOperator& address) {
  const unsigned bits = scalar_bits(address.getSourceElementType());
  if (scalar_bits(&address) == 0 || bits < 8 || address.getNumIndices() != 1) return false;
  const auto* const index = dyn_cast<llvm::ConstantInt>(address.getOperand(1));
  if (index == nullptr) return scalar_bits(address.getOperand(1)) == 64;
  // The offset in bytes has to fit an instruction.
  return index->getValue().isSignedIntN(32 - llvm::Log2_32(bits / 8));
}

bool is_accepted_operand(const llvm::Value* value) {
  if (isa<Instruction, llvm::Argument, llvm::BasicBlock>(value)) return true;
  if (isa<llvm::PoisonValue>(value))
    return scalar_bits(value) != 0 || is_flat_structure(value->getType());
  // Any register may stand for `undef`, but a narrower integer needs its high bits clear.
  if (isa<llvm::UndefValue>(value)) return scalar_bits(value) == 64;
  if (isa<llvm::ConstantInt, llvm::ConstantPointerNull>(value)) return scalar_bits(value) != 0;

  const auto* const expression = dyn_cast<llvm::ConstantExpr>(value);
  if (expression == nullptr || scalar_bits(value) != 64) return false;
  const auto* const address = dyn_cast<llvm::GEPOperator>(expression);
  const bool is_known = address != nullptr ? is_accepted_address(*address) &&
                                                 isa<llvm::ConstantInt>(address->getOperand(1))
                                           : expression->getOpcode() == Instruction::IntToPtr ||
                                                 expression->getOpcode() == Instruction::PtrToInt;
  return is_known && llvm::all_of(expression->operand_values(), is_accepted_operand);
}

bool is_accepted_comparison(llvm::CmpInst::Predicate predicate, const llvm::Value* left) {
  return scalar_bits(left) >= (llvm::CmpInst::isSigned(predicate) ? 32 : 1);
}

bool is_accepted_call(const llvm::CallInst& call) {
  if (call.hasOperandBundles()) return false;
  switch (call.getIntrinsicID()) {
    case llvm::Intrinsic::not_intrinsic:
      return convention::is_followed_by(call);
    case llvm::Intrinsic::smin:
    case llvm::Intrinsic::smax:
    case llvm::Intrinsic::umin:
    case llvm::Intrinsic::umax:
      return is_accepted_comparison(cast<llvm::MinMaxIntrinsic>(call).getPredicate(), &call);
    case llvm::Intrinsic::sadd_with_overflow:
    case llvm::Intrinsic::ssub_with_overflow:
    case llvm::Intrinsic::smul_with_overflow:
      return scalar_bits(call.getArgOperand(0)) == 64;
    case llvm::Intrinsic::fshr:
      return scalar_bits(&call) == 64 && call.getArgOperand(0) == call.getArgOperand(1) &&
             is_constant_below(call.getArgOperand(2), 64);
    default:
      return false;
  }
}

bool is_accepted_kind(const Instruction& instruction) {
  const unsigned bits = scalar_bits(&instruction);
  switch (instruction.getOpcode()) {
    case Instruction::Add:
    case Instruction::Sub:
    case Instruction::Mul:
    case Instruction::UDiv:
      return bits >= 32;
    case Instruction::Shl:
    case Instruction::LShr:
    case Instruction::AShr:
      return bits >= 32 && is_constant_below(instruction.getOperand(1), bits);
    case Instruction::And:
    case Instruction::Or:
    case Instruction::Xor:
    case Instruction::Select:
    case Instruction::PHI:
    case Instruction::ZExt:
    case Instruction::IntToPtr:
      return bits != 0;
    case Instruction::PtrToInt:
      return bits == 64;
    case Instruction::Trunc:
      return bits == 32;
    case Instruction::ICmp:
      return is_accepted_comparison(cast<llvm::ICmpInst>(instruction).getPredicate(),
                                    instruction.getOperand(0));
    case Instruction::GetElementPtr:
      return is_accepted_address(cast<llvm::GEPOperator>(instruction));
    // On x86-64 every load acquires, and every store releases.
    case Instruction::Load: {
      const auto& load = cast<llvm::LoadInst>(instruction);
      return bits >= 8 && !load.isVolatile() &&
             !isStrongerThan(load.getOrdering(), llvm::AtomicOrdering::Acquire);
    }
    case Instruction::Store: {
      const auto& store = cast<llvm::StoreInst>(instruction);
      return scalar_bits(store.getValueOperand()) >= 8 && !store.isVolatile() &&
             !isStrongerThan(store.getOrdering(), llvm::AtomicOrdering::Release);
    }
    case Instruction::ExtractValue:
    case Instruction::InsertValue:
      return is_flat_structure(instruction.getOperand(0)->getType());
    case Instruction::Call:
      return is_accepted_call(cast<llvm::CallInst>(instruction));
    case Instruction::Br:
    case Instruction::Switch:
    case Instruction::Ret:
    case Instruction::Unreachable:
      return true;
    default:
      return false;
  }
}

// Every instruction has to pass, so an operand that is one has an accepted type.
bool is_accepted_instruction(const Instruction& instruction) {
  if (!is_accepted_kind(instruction)) return false;
  if (const auto* const intrinsic = dyn_cast<llvm::IntrinsicInst>(&instruction))
    return llvm::all_of(intrinsic->args(), is_accepted_operand);
  return llvm::all_of(instruction.operand_values(), is_accepted_operand);
}

bool is_accepted_function(const llvm::Function& function) {
  return function.isDeclaration() ||
         (convention::is_followed_by(function) && function.hasExternalLinkage() &&
          function.hasDefaultVisibility() &&
          llvm::all_of(llvm::instructions(function), is_accepted_instruction));
}

}  // namespace

bool is_accepted(const llvm::Module& module) {
  return module.global_empty() && module.alias_empty() && module.ifunc_empty() &&
         module.getModuleInlineAsm().empty() && llvm::all_of(module, is_accepted_function);
}

}  // namespace setjit::jit::quick
