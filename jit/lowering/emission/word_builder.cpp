#include "jit/lowering/emission/word_builder.hpp"

#include <llvm/IR/MDBuilder.h>

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;
using runtime::Word;

llvm::MDNode* branch_weights(llvm::LLVMContext& context, Odds odds, std::size_t others) {
  if (odds == Odds::even) return nullptr;
  llvm::SmallVector<std::uint32_t> all(1 + others, static_cast<std::uint32_t>(odds));
  all.front() = 1;
  return llvm::MDBuilder(context).createBranchWeights(all);
}

BasicBlock* WordBuilder::block(const llvm::Twine& name) {
  return BasicBlock::Create(getContext(), name, function_);
}

BasicBlock* WordBuilder::side_block(llvm::function_ref<void()> fill) {
  const InsertPointGuard guard(*this);
  BasicBlock* const side = block("");
  SetInsertPoint(side);
  fill();
  return side;
}

void WordBuilder::leave_if(Value* condition, BasicBlock* target, Odds odds) {
  BasicBlock* const rest = block("");
  rest->moveAfter(GetInsertBlock());
  CreateCondBr(condition, target, rest, branch_weights(getContext(), odds));
  SetInsertPoint(rest);
}

void WordBuilder::dispatch(Value* value, const Cases& cases, BasicBlock* otherwise, Odds odds) {
  const auto key = [&](std::uint64_t number) {
    return getIntN(value->getType()->getIntegerBitWidth(), number);
  };
  if (cases.size() > 2) {
    llvm::SwitchInst* const choice = CreateSwitch(value, otherwise, cases.size(),
                                                  branch_weights(getContext(), odds, cases.size()));
    for (const auto& [number, target] : cases) choice->addCase(key(number), target);
  } else if (cases.empty()) {
    CreateBr(otherwise);
  } else {
    // Branches are quicker to compile than a switch.
    if (cases.size() == 2)
      leave_if(CreateICmpEQ(value, key(cases.front().first)), cases.front().second);
    CreateCondBr(CreateICmpNE(value, key(cases.back().first)), otherwise, cases.back().second,
                 branch_weights(getContext(), odds));
  }
}

Value* WordBuilder::replace_if(Value* condition, Value* word,
                               llvm::function_ref<Value*()> replacement, Odds odds) {
  BasicBlock* const before = GetInsertBlock();
  BasicBlock* const replace = block("");
  leave_if(condition, replace, odds);
  BasicBlock* const after = GetInsertBlock();
  replace->moveAfter(before);
  SetInsertPoint(replace);
  Value* const replaced = replacement();
  BasicBlock* const replaced_in = GetInsertBlock();
  CreateBr(after);

  SetInsertPoint(after);
  llvm::PHINode* const result = CreatePHI(getInt64Ty(), 2);
  result->addIncoming(word, before);
  result->addIncoming(replaced, replaced_in);
  return result;
}

Value* WordBuilder::has_power(Value* term, Word mark) {
  Value* const has_mark = has_bits(term, runtime::mark_mask, mark);
  return mark != 0 ? has_mark : CreateAnd(has_mark, has_exponent(term));
}

Value* WordBuilder::lower_exponent(Value* term, Value* count, Word mark) {
  Value* const lowered =
      CreateSub(term, CreateShl(CreateZExt(count, getInt64Ty()), runtime::exponent_shift));
  if (mark == 0) return lowered;
  return CreateSelect(has_exponent(lowered), lowered, CreateAnd(lowered, ~runtime::mark_mask));
}

Value* WordBuilder::address(Value* term, Word tag, std::size_t index) {
  Value* const node = CreateIntToPtr(term, getPtrTy());
  const Word offset = index * sizeof(Word) - tag;
  return offset == 0 ? node : CreateConstGEP1_64(getInt8Ty(), node, offset);
}

Value* WordBuilder::head(Value* term, Word tag) {
  static_assert(offsetof(runtime::Node, head) == 0);
  return CreateLoad(getInt32Ty(), address(term, tag, 0), "head");
}

Value* WordBuilder::size(Value* term) {
  Value* const half = CreateConstGEP1_64(getInt32Ty(), address(term, 0, 0), 1);
  return CreateAnd(CreateLoad(getInt32Ty(), half), ~runtime::black_hole_size_bits);
}

Value* WordBuilder::field(Value* term, Word tag, std::size_t index) {
  return CreateLoad(getInt64Ty(), address(term, tag, 1 + index));
}

Value* WordBuilder::skip_indirection(Value* term) {
  return replace_if(is_thunk(term), term, [&] {
    return replace_if(is_indirection(term), term,
                      [&] { return field(term, runtime::thunk_tag, 0); });
  });
}

Value* WordBuilder::head_of_any(Value* term, const runtime::IteratedSymbols& iterated) {
  Value* symbol = word(iterated.by_mark.front().index());
  for (Word i = 1; i < iterated.all().size(); ++i) {
    symbol = CreateSelect(has_power(term, i << runtime::mark_shift),
                          word(iterated.by_mark[i].index()), symbol);
  }
  Value* const without_node = CreateSelect(has_bits(term, runtime::power_mask, 0),
                                           CreateLShr(term, runtime::tag_bits), symbol);
  return replace_if(has_bits(term, runtime::power_mask | runtime::tag_mask, 0), without_node,
                    [&] { return CreateZExt(head(term, 0), getInt64Ty()); });
}

Value* WordBuilder::argument_of_any(Value* term, std::size_t index,
                                    const runtime::IteratedSymbols& iterated) {
  if (index != 0) return field(term, 0, index);
  Value* const inside =
      lower_exponent(term, getInt32(1), iterated.all().size() > 1 ? runtime::mark_mask : 0);
  return replace_if(CreateNot(has_exponent(term)), inside, [&] { return field(term, 0, 0); });
}

}  // namespace setjit::jit
