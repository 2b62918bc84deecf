// The quick compiler's form of a function: LLVM's blocks, with operations that the processor
// has.
//
// It is still in SSA form, and a phi is a parameter of its block. What a machine instruction can do
// by the way is folded into the operation: a comparison into the branch that uses it, and a
// constant offset into a load or a store. Every variable has 64 bits, and a narrower integer is
// kept zero-extended, so a pointer cast or an extension is no operation at all.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <llvm/ADT/SmallVector.h>
#include <llvm/IR/InstrTypes.h>

#include "runtime/term/id.hpp"

namespace setjit::jit::quick {

using Variable = runtime::Id<struct VariableKind>;
using BlockId = runtime::Id<struct BlockKind>;

struct Operand {
  Variable variable;  ///< None for a constant.
  bool is_undefined = false;
  bool is_last_use = false;  ///< The register allocator sets this.
  std::uint64_t constant = 0;
};

enum class Opcode : std::uint8_t {
  // These have no effect but their results.
  add,
  subtract,
  multiply,
  divide,
  bit_and,
  bit_or,
  bit_xor,
  shift_left,
  shift_right,
  shift_right_signed,
  rotate_right,
  truncate,
  index,   ///< The first input, plus the second times `displacement`.
  load,    ///< From the first input plus `displacement`.
  select,  ///< The third input where the first two meet the condition, or else the fourth.

  store,  ///< Of the second input, to where `load` would read.
  enter,  ///< Its results are the function's parameters.
  call,   ///< The last input is the callee.

  // Each of these ends a block.
  jump,
  branch,  ///< Along the second edge where the inputs meet the condition, or else the first.
  choose,  ///< Along the edge that the block's `cases` give for the input, or else the first.
  tail_call,
  finish,
  trap,
};

struct Condition {
  llvm::CmpInst::Predicate predicate = llvm::CmpInst::ICMP_NE;
  bool tests_bits = false;  ///< It compares the conjunction of two inputs with zero.

  void invert() { predicate = llvm::CmpInst::getInversePredicate(predicate); }
};

struct Operation {
  Opcode opcode;
  std::uint8_t bits = 64;
  /// Results have consecutive numbers. Arithmetic with a second one says there whether it has
  /// overflowed.
  std::uint8_t result_count = 0;
  Variable first_result;
  Condition condition;
  std::int32_t displacement = 0;
  llvm::SmallVector<Operand, 2> inputs;

  bool is_pure() const { return opcode < Opcode::store; }
  Variable result(unsigned index = 0) const { return Variable{first_result.index() + index}; }
};

struct BranchTarget {
  BlockId target;
  llvm::SmallVector<Operand, 2> arguments;  ///< One for each parameter of the target.
};

struct Block {
  /// A value, and the index of its edge.
  using Case = std::pair<std::uint64_t, std::uint32_t>;

  llvm::SmallVector<Variable, 4> parameters;
  std::vector<Operation> operations;
  llvm::SmallVector<BranchTarget, 2> edges;
  std::vector<Case> cases;  ///< Sorted.
};

struct LinearCode {
  /// In reverse postorder, so that a variable is defined before its uses.
  std::vector<Block> blocks;
  std::uint32_t variable_count = 0;
};

}  // namespace setjit::jit::quick
