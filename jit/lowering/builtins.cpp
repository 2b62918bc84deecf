// Built-in operations: inline on machine integers and constants, and through the runtime on the
// rest. Where there is no answer, the code falls through to the symbol's rules.

#include "jit/lowering/state_lowering.hpp"

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;
using runtime::integer_tag;
using Instruction = runtime::Builtin::Instruction;
using runtime::Builtin;

namespace {

llvm::CmpInst::Predicate predicate_of(const Builtin& comparison) {
  const bool if_same = comparison.holds_for(runtime::Order::same);
  if (comparison.holds_for(runtime::Order::less)) {
    return if_same ? llvm::CmpInst::ICMP_SLE : llvm::CmpInst::ICMP_SLT;
  }
  if (comparison.holds_for(runtime::Order::greater)) {
    return if_same ? llvm::CmpInst::ICMP_SGE : llvm::CmpInst::ICMP_SGT;
  }
  return llvm::CmpInst::ICMP_EQ;
}

}  // namespace

void StateLowering::try_builtin(const Builtin& builtin) {
  const std::vector<TermId> variables = plan_.arguments_of(unit_.symbol);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (unit_.mode == Mode::force && plan_.is_passed_forced(unit_.symbol, i)) continue;
    Value* const word = frame_.get(variables[i]);
    frame_.set(variables[i], (unit_.mode == Mode::speculate ? peek : force_word)(plan_, ir_, word));
  }
  const std::vector<Value*> arguments = frame_.get(variables);
  if (builtin.kind == Builtin::Kind::comparison) {
    return try_comparison(builtin, arguments.front(), arguments.back());
  }
  if (builtin.instruction != Instruction::none) {
    try_instruction(builtin.instruction, arguments.front(), arguments.back());
  }
  if (unit_.mode == Mode::speculate) return;
  Value* const result = ir_.ask(runtime::Service::compute, arguments, unit_.symbol);
  answer_unless(ir_.is(result, runtime::no_answer), [&] { return result; });
}

/// Concludes with the answer, and goes on lowering where there is none.
void StateLowering::answer_unless(Value* has_none, llvm::function_ref<Value*()> answer) {
  BasicBlock* const none = ir_.block("");
  ir_.leave_if(has_none, none);
  ir_.count_steps(1);
  conclude(answer());
  ir_.SetInsertPoint(none);
}

void StateLowering::try_instruction(Instruction instruction, Value* left, Value* right) {
  BasicBlock* const slow = ir_.block("large");
  ir_.leave_if(ir_.has_bits(ir_.CreateAnd(left, right), integer_tag, 0), slow, Odds::rare);
  const auto value = [&](Value* word) { return ir_.CreateAShr(word, runtime::tag_bits); };
  Value* const untagged = ir_.CreateSub(right, ir_.word(integer_tag));
  const auto checked = [&](llvm::Intrinsic::ID operation, Value* first) {
    Value* const both = ir_.CreateBinaryIntrinsic(operation, first, untagged);
    ir_.leave_if(ir_.CreateExtractValue(both, 1), slow, Odds::rare);
    return ir_.CreateExtractValue(both, 0);
  };

  Value* result = nullptr;
  if (instruction == Instruction::add) {
    result = checked(llvm::Intrinsic::sadd_with_overflow, left);
  } else if (instruction == Instruction::subtract) {
    result = checked(llvm::Intrinsic::ssub_with_overflow, left);
  } else if (instruction == Instruction::multiply) {
    result = ir_.CreateOr(checked(llvm::Intrinsic::smul_with_overflow, value(left)), integer_tag);
  } else {
    // With a positive divisor, flipping a negative dividend's bits makes division round down.
    ir_.leave_if(ir_.CreateICmpSLE(untagged, ir_.word(0)), slow, Odds::rare);
    Value* const sign = ir_.CreateAShr(left, 63);
    result = ir_.CreateXor(ir_.CreateUDiv(ir_.CreateXor(value(left), sign), value(right)), sign);
    result = instruction == Instruction::divide
                 ? ir_.CreateOr(ir_.CreateShl(result, runtime::tag_bits), integer_tag)
                 : ir_.CreateSub(left, ir_.CreateMul(result, untagged));
  }
  ir_.count_steps(1);
  conclude(result);
  ir_.SetInsertPoint(slow);
}

void StateLowering::try_comparison(const Builtin& builtin, Value* left, Value* right) {
  const runtime::Signature& signature = plan_.book.signature();
  const auto truth = [&](Value* a, Value* b) {
    const auto predicate = predicate_of(builtin);
    return ir_.CreateSelect(ir_.CreateICmp(predicate, a, b),
                            ir_.word(runtime::constant(signature.truth_value(true))),
                            ir_.word(runtime::constant(signature.truth_value(false))));
  };
  // Integers are in the order of their words, and distinct symbols in that of their indices.
  answer_unless(ir_.has_bits(ir_.CreateAnd(left, right), integer_tag, 0),
                [&] { return truth(left, right); });

  BasicBlock* const slow = ir_.block("deep");
  const auto distinct_head = [&](Value* word) {
    Value* const without_node = ir_.CreateSelect(ir_.has_bits(word, runtime::exponent_mask, 0),
                                                 ir_.CreateLShr(word, runtime::tag_bits),
                                                 ir_.word(plan_.language.iterated.index()));
    Value* const head = ir_.replace_if(
        ir_.has_bits(word, runtime::exponent_mask | runtime::tag_mask, 0), without_node,
        [&] { return ir_.CreateZExt(ir_.head(word, 0), ir_.getInt64Ty()); });
    ir_.leave_if(ir_.CreateICmpUGE(head, ir_.word(signature.symbol_count())), slow, Odds::rare);
    Value* const table = ir_.CreateIntToPtr(
        ir_.word(reinterpret_cast<runtime::Word>(plan_.constants.distinct_symbols())),
        ir_.getPtrTy());
    Value* const entry = ir_.CreateGEP(ir_.getInt8Ty(), table, head);
    ir_.leave_if(ir_.CreateIsNull(ir_.CreateLoad(ir_.getInt8Ty(), entry)), slow, Odds::rare);
    return head;
  };
  if (signature[plan_.info(unit_.symbol).arguments.front()].numeric) {
    ir_.CreateBr(slow);
  } else {
    ir_.leave_if(ir_.has_bits(ir_.CreateOr(left, right), integer_tag, integer_tag), slow,
                 Odds::rare);
    Value* const left_head = distinct_head(left);
    Value* const right_head = distinct_head(right);
    ir_.leave_if(
        ir_.CreateAnd(ir_.CreateICmpEQ(left_head, right_head), ir_.CreateICmpNE(left, right)),
        slow);
    ir_.count_steps(1);
    conclude(truth(left_head, right_head));
  }

  ir_.SetInsertPoint(slow);
  if (unit_.mode == Mode::speculate) return;
  Value* const order = ir_.ask(runtime::Service::compare, {left, right});
  answer_unless(ir_.is(order, as_word(runtime::Order::different)),
                [&] { return truth(order, ir_.word(as_word(runtime::Order::same))); });
}

}  // namespace setjit::jit
