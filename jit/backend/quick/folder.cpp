#include "jit/backend/quick/folder.hpp"

#include <llvm/IR/Instructions.h>
#include <llvm/IR/Operator.h>

namespace setjit::jit::quick {

using llvm::dyn_cast;
using llvm::Value;

Operand Folder::operand(const Value* value) {
  if (const auto* const number = dyn_cast<llvm::ConstantInt>(value))
    return {.constant = number->getZExtValue()};
  if (llvm::isa<llvm::UndefValue>(value)) return {.is_undefined = true};
  if (llvm::isa<llvm::ConstantPointerNull>(value)) return {};
  if (const auto* const part = dyn_cast<llvm::ExtractValueInst>(value))
    return member(part->getAggregateOperand(), part->getIndices().front());
  if (const unsigned opcode = llvm::Operator::getOpcode(value);
      opcode == llvm::Instruction::ZExt || opcode == llvm::Instruction::IntToPtr ||
      opcode == llvm::Instruction::PtrToInt) {
    return operand(llvm::cast<llvm::User>(value)->getOperand(0));
  }
  if (llvm::isa<llvm::Constant>(value) && offset_of(*value)) {
    const Operation place = access(Opcode::load, value);
    return {.constant = place.inputs[0].constant + place.displacement};
  }
  return {variables_.lookup(value)};
}

Operand Folder::member(const Value* structure, unsigned index) {
  while (const auto* const insertion = dyn_cast<llvm::InsertValueInst>(structure)) {
    if (insertion->getIndices().front() == index)
      return operand(insertion->getInsertedValueOperand());
    structure = insertion->getAggregateOperand();
  }
  Operand found = operand(structure);
  if (found.variable) found.variable = Variable{found.variable.index() + index};
  return found;
}

std::optional<std::int64_t> Folder::offset_of(const Value& value) {
  const auto* const gep = dyn_cast<llvm::GEPOperator>(&value);
  if (gep == nullptr) return std::nullopt;
  const auto* const index = dyn_cast<llvm::ConstantInt>(gep->getOperand(1));
  if (index == nullptr) return std::nullopt;
  return index->getSExtValue() * element_bytes(gep->getSourceElementType());
}

// Only one offset is folded. The heap pointer is the end of a chain of them, and folding all would
// keep its start alive.
Operation Folder::access(Opcode opcode, const Value* pointer) {
  const std::optional<std::int64_t> offset = offset_of(*pointer);
  return {.opcode = opcode,
          .displacement = static_cast<std::int32_t>(offset.value_or(0)),
          .inputs = {operand(offset ? llvm::cast<llvm::User>(pointer)->getOperand(0) : pointer)}};
}

Operation Folder::test(const Value* truth) {
  if (const auto* const comparison = dyn_cast<llvm::ICmpInst>(truth)) {
    return compare(comparison->getPredicate(), comparison->getOperand(0),
                   comparison->getOperand(1));
  }
  const auto* const negation = dyn_cast<llvm::BinaryOperator>(truth);
  if (negation != nullptr && negation->getOpcode() == llvm::Instruction::Xor &&
      operand(negation->getOperand(1)).constant == 1) {
    Operation inverse = test(negation->getOperand(0));
    inverse.condition.invert();
    return inverse;
  }
  return {.opcode = Opcode::branch, .inputs = {operand(truth), {.constant = 0}}};
}

Operation Folder::compare(llvm::CmpInst::Predicate predicate, const Value* left,
                          const Value* right) {
  Operation branch{.opcode = Opcode::branch,
                   .bits = bits_of(left->getType()),
                   .condition = {predicate},
                   .inputs = {operand(left), operand(right)}};
  const auto* const masked = dyn_cast<llvm::BinaryOperator>(left);
  if (!llvm::CmpInst::isEquality(predicate) || masked == nullptr || branch.inputs[1].variable ||
      masked->getOpcode() != llvm::Instruction::And) {
    return branch;
  }
  // `x & m == 0` tests bits, and so does `x & m == m` where m has only one.
  const std::uint64_t wanted = branch.inputs[1].constant;
  const Operand mask = operand(masked->getOperand(1));
  if (wanted != 0 && (mask.constant != wanted || !llvm::isPowerOf2_64(wanted))) return branch;
  if (wanted != 0) branch.condition.invert();
  branch.condition.tests_bits = true;
  branch.inputs = {operand(masked->getOperand(0)), mask};
  return branch;
}

}  // namespace setjit::jit::quick
