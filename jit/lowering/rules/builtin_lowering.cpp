#include "jit/lowering/rules/builtin_lowering.hpp"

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
    if (comparison.holds_for(runtime::Order::greater)) return llvm::CmpInst::ICMP_NE;
    return if_same ? llvm::CmpInst::ICMP_SLE : llvm::CmpInst::ICMP_SLT;
  }
  if (comparison.holds_for(runtime::Order::greater)) {
    return if_same ? llvm::CmpInst::ICMP_SGE : llvm::CmpInst::ICMP_SGT;
  }
  return llvm::CmpInst::ICMP_EQ;
}

}  // namespace

void BuiltinLowering::lower(const Builtin& builtin) {
  const std::vector<TermId> variables = variables_.arguments_of(function_.symbol);
  for (std::size_t i = 0; i < builtin.forced_arguments(variables.size()); ++i) {
    if (function_.mode == Mode::force && calls_.is_passed_forced(function_.symbol, i)) continue;
    Value* const word = frame_.get(variables[i]);
    frame_.set(variables[i], function_.mode == Mode::speculate ? ir_.peek(word) : ir_.force(word));
  }
  const std::vector<Value*> arguments = frame_.get(variables);
  if (builtin.kind == Builtin::Kind::application) return try_application(arguments);
  if (builtin.kind == Builtin::Kind::comparison) {
    return try_comparison(builtin, arguments.front(), arguments.back());
  }
  if (builtin.instruction != Instruction::none) {
    try_instruction(builtin.instruction, arguments.front(), arguments.back());
  }
  if (function_.mode == Mode::speculate) return;
  const bool normalises = builtin.kind == Builtin::Kind::normalisation;
  Value* const result =
      ir_.ask(normalises ? runtime::Service::normalise : runtime::Service::compute, arguments,
              function_.symbol);
  answer_unless(ir_.is(result, runtime::no_answer), [&] { return result; });
}

/// Concludes with the answer, and goes on lowering where there is none.
void BuiltinLowering::answer_unless(Value* has_none, llvm::function_ref<Value*()> answer) {
  BasicBlock* const none = ir_.block("");
  ir_.leave_if(has_none, none);
  count_step();
  exits_.conclude(answer());
  ir_.SetInsertPoint(none);
}

void BuiltinLowering::try_application(const std::vector<Value*>& arguments) {
  BasicBlock* const none = ir_.block("");
  ir_.leave_if(ir_.has_bits(arguments[0], integer_tag, integer_tag), none, Odds::rare);
  Value* const head = ir_.head_of_any(arguments[0], constants_.iterated());
  ir_.leave_if(ir_.CreateICmpUGE(head, ir_.word(constants_.symbol_capacity())), none, Odds::rare);
  Value* const body =
      ir_.load_entry(constants_.callees(*book_.signature()[function_.symbol].builtin), head);
  ir_.leave_if(ir_.CreateIsNull(body), none);
  count_step();
  Value* const symbol = ir_.CreateSub(body, ir_.getInt32(1));
  Value* const thunk = ir_.allocate(symbol, arguments, runtime::thunk_tag);
  if (function_.mode == Mode::force) {
    ir_.tail_call(symbol, thunk);
  } else {
    exits_.conclude(ir_.force(thunk));
  }
  ir_.SetInsertPoint(none);
}

void BuiltinLowering::try_instruction(Instruction instruction, Value* left, Value* right) {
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
  } else if (instruction == Instruction::negate) {
    result = checked(llvm::Intrinsic::ssub_with_overflow, ir_.word(runtime::small(0)));
  } else if (instruction == Instruction::multiply) {
    result = ir_.CreateOr(checked(llvm::Intrinsic::smul_with_overflow, value(left)), integer_tag);
  } else if (instruction == Instruction::divide || instruction == Instruction::modulo) {
    // With a positive divisor, flipping a negative dividend's bits makes division round down.
    ir_.leave_if(ir_.CreateICmpSLE(untagged, ir_.word(0)), slow, Odds::rare);
    Value* const sign = ir_.CreateAShr(left, 63);
    result = ir_.CreateXor(ir_.CreateUDiv(ir_.CreateXor(value(left), sign), value(right)), sign);
    result = instruction == Instruction::divide
                 ? ir_.CreateOr(ir_.CreateShl(result, runtime::tag_bits), integer_tag)
                 : ir_.CreateSub(left, ir_.CreateMul(result, untagged));
  } else {
    result = total_instruction(instruction, left, right);
  }
  count_step();
  exits_.conclude(result);
  ir_.SetInsertPoint(slow);
}

/// One that has an answer for all small integers. They are in the order of their words.
Value* BuiltinLowering::total_instruction(Instruction instruction, Value* left, Value* right) {
  switch (instruction) {
    case Instruction::bit_and:
      return ir_.CreateAnd(left, right);
    case Instruction::bit_or:
      return ir_.CreateOr(left, right);
    case Instruction::bit_xor:
      return ir_.CreateOr(ir_.CreateXor(left, right), integer_tag);
    case Instruction::minimum:
      return ir_.CreateSelect(ir_.CreateICmpSLT(left, right), left, right);
    case Instruction::maximum:
      return ir_.CreateSelect(ir_.CreateICmpSLT(left, right), right, left);
    case Instruction::less:
      return truth_value(ir_.CreateICmpSLT(left, right));
    case Instruction::less_equal:
      return truth_value(ir_.CreateICmpSLE(left, right));
    case Instruction::greater:
      return truth_value(ir_.CreateICmpSGT(left, right));
    case Instruction::greater_equal:
      return truth_value(ir_.CreateICmpSGE(left, right));
    default:
      return ir_.word(runtime::constant(book_.signature().truth_value(true)));
  }
}

Value* BuiltinLowering::truth_value(Value* holds) {
  const runtime::Signature& signature = book_.signature();
  return ir_.CreateSelect(holds, ir_.word(runtime::constant(signature.truth_value(true))),
                          ir_.word(runtime::constant(signature.truth_value(false))));
}

void BuiltinLowering::try_comparison(const Builtin& builtin, Value* left, Value* right) {
  const runtime::Signature& signature = book_.signature();
  const auto truth = [&](Value* a, Value* b) {
    return truth_value(ir_.CreateICmp(predicate_of(builtin), a, b));
  };
  // Integers are in the order of their words, and distinct symbols in that of their indices.
  answer_unless(ir_.has_bits(ir_.CreateAnd(left, right), integer_tag, 0),
                [&] { return truth(left, right); });

  BasicBlock* const slow = ir_.block("deep");
  const auto distinct_head = [&](Value* word) {
    Value* const head = ir_.head_of_any(word, constants_.iterated());
    ir_.leave_if(ir_.CreateICmpUGE(head, ir_.word(constants_.symbol_capacity())), slow, Odds::rare);
    ir_.leave_if(ir_.CreateIsNull(ir_.load_entry(constants_.distinct_symbols(), head)), slow,
                 Odds::rare);
    return head;
  };
  if (signature[book_.signature()[function_.symbol].arguments.front()].numeric) {
    ir_.CreateBr(slow);
  } else {
    ir_.leave_if(ir_.has_bits(ir_.CreateOr(left, right), integer_tag, integer_tag), slow,
                 Odds::rare);
    Value* const left_head = distinct_head(left);
    Value* const right_head = distinct_head(right);
    ir_.leave_if(
        ir_.CreateAnd(ir_.CreateICmpEQ(left_head, right_head), ir_.CreateICmpNE(left, right)),
        slow);
    count_step();
    exits_.conclude(truth(left_head, right_head));
  }

  ir_.SetInsertPoint(slow);
  if (function_.mode == Mode::speculate) return;
  Value* const order = ir_.ask(runtime::Service::compare, {left, right});
  answer_unless(ir_.is(order, as_word(runtime::Order::different)),
                [&] { return truth(order, ir_.word(as_word(runtime::Order::same))); });
}

}  // namespace setjit::jit
