// From an LLVM value to an operand, an address or a condition. Each looks through the instructions
// that one machine instruction can do by the way. In SSA form that is always right, however far
// away those instructions are.
#pragma once

#include <cstdint>
#include <optional>

#include <llvm/ADT/DenseMap.h>

#include "jit/backend/quick/linear_code.hpp"

namespace setjit::jit::quick {

class Folder {
protected:
  static std::uint8_t bits_of(const llvm::Type* type) {
    return type->isIntegerTy() ? type->getIntegerBitWidth() : 64;
  }
  static std::int32_t element_bytes(const llvm::Type* type) { return bits_of(type) / 8; }

  Operand operand(const llvm::Value* value);
  Operand member(const llvm::Value* structure, unsigned index);

  /// For a `getelementptr` with one constant index: the bytes that it adds.
  static std::optional<std::int64_t> offset_of(const llvm::Value& value);
  /// An operation on the address `pointer`.
  Operation access(Opcode opcode, const llvm::Value* pointer);

  /// Each of these gives a branch.
  Operation test(const llvm::Value* truth);
  Operation compare(llvm::CmpInst::Predicate predicate, const llvm::Value* left,
                    const llvm::Value* right);

  /// A call's first result stands for the call.
  llvm::DenseMap<const llvm::Value*, Variable> variables_;
};

}  // namespace setjit::jit::quick
