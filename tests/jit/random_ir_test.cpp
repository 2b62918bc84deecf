// Random functions of LLVM IR, which both compilers must make the same code of. Some hold what the
// quick compiler does not accept, and must hand to LLVM's back end.

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <gtest/gtest.h>
#include <llvm/IR/IRBuilder.h>

#include "engine/dice.hpp"
#include "jit/backend/convention.hpp"
#include "jit/backend/dylib.hpp"
#include "jit/backend/ir_module.hpp"
#include "jit/passes/root_spilling.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

namespace convention = jit::convention;
using llvm::Instruction;
using llvm::Value;

constexpr std::size_t memory_words = 16;

/// Writes assignments, branches, loops and calls over some variables, with no undefined behaviour.
/// The function returns a mix of them all. It reads and writes the words at its heap pointer.
class RandomFunction {
public:
  RandomFunction(llvm::Function& function, std::uint64_t seed, bool may_call)
      : function_(function), ir_(function.getContext()), dice_(seed), may_call_(may_call) {}

  void write(bool is_exotic) {
    ir_.SetInsertPoint(block());
    // More than there are registers, in some functions.
    variables_.resize(dice_.between(2, 24));
    for (llvm::AllocaInst*& variable : variables_) variable = ir_.CreateAlloca(ir_.getInt64Ty());
    for (llvm::AllocaInst* variable : variables_)
      ir_.CreateStore(function_.getArg(convention::first_argument + dice_.below(6)), variable);
    statements(3);
    Value* mix = is_exotic ? exotic() : ir_.getInt64(0);
    for (llvm::AllocaInst* variable : variables_)
      mix = ir_.CreateAdd(ir_.CreateMul(mix, ir_.getInt64(1'000'003)), load(variable));
    Value* results = llvm::PoisonValue::get(function_.getReturnType());
    for (unsigned i = 0; i < convention::result; ++i)
      results = ir_.CreateInsertValue(results, function_.getArg(i), i);
    ir_.CreateRet(ir_.CreateInsertValue(results, mix, convention::result));
    jit::promote_variables(function_);
  }

private:
  llvm::BasicBlock* block() { return llvm::BasicBlock::Create(ir_.getContext(), "", &function_); }
  Value* load(llvm::AllocaInst* variable) { return ir_.CreateLoad(ir_.getInt64Ty(), variable); }
  Value* variable() { return load(dice_.pick(variables_)); }
  Value* wide(Value* value) { return ir_.CreateZExt(value, ir_.getInt64Ty()); }

  Value* operand(unsigned bits) {
    const std::vector<std::uint64_t> edges{0,           1,           7,           127,
                                           128,         0x7FFF'FFFF, 0x8000'0000, 0xFFFF'FFFF,
                                           1ULL << 32U, 1ULL << 63U, ~0ULL,       ~0x7FFF'FFFFULL};
    Value* const word = dice_.chance(25) ? ir_.getInt64(dice_.pick(edges)) : variable();
    return ir_.CreateTrunc(word, ir_.getIntNTy(bits));
  }

  Value* condition() {
    const unsigned bits = dice_.chance(50) ? 32 : 64;
    const auto predicate = static_cast<llvm::CmpInst::Predicate>(
        dice_.between(llvm::CmpInst::FIRST_ICMP_PREDICATE, llvm::CmpInst::LAST_ICMP_PREDICATE));
    Value* left = operand(bits);
    if (dice_.chance(30)) left = ir_.CreateAnd(left, operand(bits));
    Value* const test = ir_.CreateICmp(predicate, left, operand(bits));
    if (dice_.chance(75)) return test;
    if (dice_.chance(30)) return ir_.CreateNot(test);
    const auto opcode = dice_.pick<Instruction::BinaryOps>({Instruction::And, Instruction::Or});
    return ir_.CreateBinOp(opcode, test, condition());
  }

  Value* address(llvm::Type* element) {
    Value* const index = dice_.chance(50) ? ir_.CreateAnd(variable(), memory_words - 1)
                                          : ir_.getInt64(dice_.below(memory_words));
    return ir_.CreateGEP(element, function_.getArg(convention::heap), index);
  }

  Value* expression() {
    namespace intrinsic = llvm::Intrinsic;
    const unsigned bits = dice_.chance(35) ? 32 : 64;
    Value* const left = operand(bits);
    Value* const right = operand(bits);
    switch (dice_.below(10)) {
      case 0:
        return ir_.CreateUDiv(left, ir_.CreateOr(right, 1));
      case 1: {
        const auto shift = dice_.pick<Instruction::BinaryOps>(
            {Instruction::Shl, Instruction::LShr, Instruction::AShr});
        return ir_.CreateBinOp(shift, left, ir_.getIntN(bits, dice_.below(bits)));
      }
      case 2:
        return dice_.chance(30) ? condition() : ir_.CreateSelect(condition(), left, right);
      case 3:
        return ir_.CreateBinaryIntrinsic(
            dice_.pick<intrinsic::ID>(
                {intrinsic::smin, intrinsic::smax, intrinsic::umin, intrinsic::umax}),
            left, right);
      case 4: {
        const auto checked =
            dice_.pick<intrinsic::ID>({intrinsic::sadd_with_overflow, intrinsic::ssub_with_overflow,
                                       intrinsic::smul_with_overflow});
        Value* const both = ir_.CreateBinaryIntrinsic(checked, wide(left), wide(right));
        Value* const result = ir_.CreateExtractValue(both, 0);
        return ir_.CreateSelect(ir_.CreateExtractValue(both, 1), wide(left), result);
      }
      case 5: {
        Value* const word = wide(left);
        return ir_.CreateIntrinsic(intrinsic::fshr, ir_.getInt64Ty(),
                                   {word, word, ir_.getInt64(dice_.below(64))});
      }
      case 6: {
        llvm::Type* const element = ir_.getIntNTy(8U << dice_.below(4));
        return ir_.CreateLoad(element, address(element));
      }
      default:
        return ir_.CreateBinOp(dice_.pick<Instruction::BinaryOps>(
                                   {Instruction::Add, Instruction::Sub, Instruction::Mul,
                                    Instruction::And, Instruction::Or, Instruction::Xor}),
                               left, right);
    }
  }

  Value* exotic() {
    Value* const left = variable();
    Value* const right = variable();
    Value* const always = function_.getArg(convention::first_argument);
    switch (dice_.below(6)) {
      case 0: {
        Value* const product = ir_.CreateMul(ir_.CreateZExt(always, ir_.getInt128Ty()),
                                             ir_.CreateZExt(right, ir_.getInt128Ty()));
        return ir_.CreateTrunc(ir_.CreateLShr(product, 64), ir_.getInt64Ty());
      }
      case 1: {
        Value* const one =
            ir_.CreateBinaryIntrinsic(llvm::Intrinsic::sadd_with_overflow, left, right);
        Value* const other =
            ir_.CreateBinaryIntrinsic(llvm::Intrinsic::ssub_with_overflow, left, right);
        return ir_.CreateExtractValue(ir_.CreateSelect(ir_.CreateIsNull(always), one, other), 0);
      }
      case 2:
        ir_.CreateIntrinsic(llvm::Intrinsic::sideeffect, {}, {});
        return left;
      case 3:
        return ir_.CreateShl(left, ir_.CreateAnd(always, 63));
      case 4:
        return ir_.CreateSExt(ir_.CreateTrunc(always, ir_.getInt8Ty()), ir_.getInt64Ty());
      default:
        return ir_.CreateUnaryIntrinsic(llvm::Intrinsic::ctpop, always);
    }
  }

  Value* call() {
    std::vector<Value*> operands;
    for (unsigned i = 0; i <= convention::request; ++i)
      operands.push_back(i < convention::first_argument ? function_.getArg(i) : operand(64));
    Value* const callee = convention::runtime_entry(ir_, operands[convention::registers]);
    return ir_.CreateExtractValue(convention::call(ir_, callee, operands), convention::result);
  }

  /// Fills a block with statements, and leads it to `after`.
  llvm::BasicBlock* arm(int depth, llvm::BasicBlock* after) {
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    llvm::BasicBlock* const first = block();
    ir_.SetInsertPoint(first);
    statements(depth - 1);
    ir_.CreateBr(after);
    return first;
  }

  void branch(int depth) {
    llvm::BasicBlock* const after = block();
    llvm::BasicBlock* const other = dice_.chance(50) ? arm(depth, after) : after;
    if (dice_.chance(60)) {
      llvm::BasicBlock* const taken = arm(depth, after);
      ir_.CreateCondBr(condition(), taken, other);
    } else {
      const std::vector<llvm::BasicBlock*> arms{arm(depth, after), arm(depth, after), after};
      const std::uint64_t stride = dice_.pick<std::uint64_t>({1, 8, 1ULL << 40U});
      llvm::SwitchInst* const choice = ir_.CreateSwitch(
          ir_.CreateMul(ir_.CreateAnd(variable(), 31), ir_.getInt64(stride)), other);
      for (std::uint64_t i = dice_.below(24); i < 32; i += dice_.between(1, 2))
        choice->addCase(ir_.getInt64(i * stride), dice_.pick(arms));
    }
    ir_.SetInsertPoint(after);
  }

  void loop(int depth) {
    llvm::BasicBlock* const before = ir_.GetInsertBlock();
    llvm::BasicBlock* const head = block();
    ir_.CreateBr(head);
    ir_.SetInsertPoint(head);
    llvm::PHINode* const left = ir_.CreatePHI(ir_.getInt32Ty(), 2);
    left->addIncoming(ir_.getInt32(dice_.between(1, 4)), before);
    statements(depth - 1);
    Value* const next = ir_.CreateSub(left, ir_.getInt32(1));
    left->addIncoming(next, ir_.GetInsertBlock());
    llvm::BasicBlock* const after = block();
    ir_.CreateCondBr(ir_.CreateIsNull(next), after, head);
    ir_.SetInsertPoint(after);
  }

  void statements(int depth) {
    for (std::size_t left = dice_.between(1, 6); left > 0; --left) {
      const std::size_t kind = dice_.below(depth > 0 ? 10 : 7);
      if (kind == 9) {
        loop(depth);
      } else if (kind >= 7) {
        branch(depth);
      } else if (kind == 6) {
        Value* const value = operand(dice_.chance(50) ? 32 : 64);
        ir_.CreateStore(value, address(value->getType()));
      } else {
        // A plain copy makes the moves on an edge go round in cycles.
        Value* const value = kind == 5 && may_call_ ? call()
                             : kind == 4            ? variable()
                                                    : expression();
        ir_.CreateStore(wide(value), dice_.pick(variables_));
      }
    }
  }

  llvm::Function& function_;
  llvm::IRBuilder<> ir_;
  Dice dice_;
  bool may_call_;
  std::vector<llvm::AllocaInst*> variables_;
};

/// What the function of a seed returns, and leaves in memory, on some arguments.
std::vector<std::uint64_t> effects(const std::shared_ptr<jit::Session>& session, std::uint64_t seed,
                                   bool is_exotic) {
  jit::Dylib dylib(session);
  jit::IrModule module(*session, session->first_backend());
  RandomFunction(*convention::declare(*module, "caller"), 2 * seed, true).write(is_exotic);
  RandomFunction(*convention::declare(*module, "callee"), 2 * seed + 1, false).write(false);
  const jit::Dylib::Addresses code = dylib.look_up("caller", module);

  Dice dice(seed);
  std::vector<std::uint64_t> seen;
  std::array<std::uint64_t, memory_words> memory{};
  for (int round = 0; round < 6; ++round) {
    runtime::Registers registers{.heap = memory.data(), .runtime = code.at("callee")};
    registers.entry_frame = &registers;  // The code stays on this stack.
    for (std::uint64_t& word : registers.arguments)
      word = dice.below(round % 2 == 0 ? SIZE_MAX : 9);
    runtime::setjit_enter(&registers, code.at("caller"), 0);
    seen.push_back(registers.arguments[0]);
    seen.insert(seen.end(), memory.begin(), memory.end());
  }
  return seen;
}

TEST(RandomIr, MeansTheSameToBothCompilers) {
  if (!jit::has_quick_compiler()) GTEST_SKIP() << "this build has only one";
  const auto ours = std::make_shared<jit::Session>(jit::Session::Options{.quick_compiler = true});
  const auto llvms = std::make_shared<jit::Session>(jit::Session::Options{.quick_compiler = false});
  const std::uint64_t seeds = test_all() ? 20'000 : slowed ? 40 : 600;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const bool is_exotic = seed % 8 == 0;
    const std::size_t fallbacks = ours->fallbacks();
    ASSERT_EQ(effects(ours, seed, is_exotic), effects(llvms, seed, is_exotic)) << "seed " << seed;
    ASSERT_EQ(ours->fallbacks() - fallbacks, is_exotic ? 1U : 0U) << "seed " << seed;
  }
}

}  // namespace
}  // namespace setjit::test
