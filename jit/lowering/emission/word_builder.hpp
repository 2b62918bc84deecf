// IRBuilder with the layout of terms: words, nodes, and the branches that take them apart. All that
// it knows comes from runtime/term/word.hpp. Rewriting and matching both build on it.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <llvm/IR/IRBuilder.h>

#include "runtime/term/word.hpp"

namespace setjit::jit {

using Words = llvm::ArrayRef<llvm::Value*>;

/// How often a branch is taken, for the layout of code and the choice of what to spill.
enum class Odds : std::uint16_t { even = 1, seldom = 8, rare = 2000 };

/// For a branch whose first target has those odds against each of `others`.
llvm::MDNode* branch_weights(llvm::LLVMContext& context, Odds odds, std::size_t others = 1);

class WordBuilder : public llvm::IRBuilder<> {
public:
  using Cases = std::vector<std::pair<std::uint64_t, llvm::BasicBlock*>>;

  explicit WordBuilder(llvm::Function& function)
      : IRBuilder(function.getContext()), function_(&function) {}

  // Control flow.
  llvm::BasicBlock* block(const llvm::Twine& name);
  /// A new block, which `fill` lowers. The builder stays where it is.
  llvm::BasicBlock* side_block(llvm::function_ref<void()> fill);
  void go_on_in(llvm::BasicBlock* next) {
    CreateBr(next);
    SetInsertPoint(next);
  }
  /// Leaves for `target` where `condition` holds, and goes on in a new block where it does not.
  void leave_if(llvm::Value* condition, llvm::BasicBlock* target, Odds odds = Odds::even);
  /// Ends the block with a switch. `odds` are those of `otherwise`.
  void dispatch(llvm::Value* value, const Cases& cases, llvm::BasicBlock* otherwise,
                Odds odds = Odds::even);
  /// `replacement()` where `condition` holds, else `word`.
  llvm::Value* replace_if(llvm::Value* condition, llvm::Value* word,
                          llvm::function_ref<llvm::Value*()> replacement, Odds odds = Odds::even);

  // Words.
  llvm::ConstantInt* word(runtime::Word value) { return getInt64(value); }
  llvm::Value* small(llvm::Value* count) {
    return CreateOr(CreateShl(CreateZExt(count, getInt64Ty()), runtime::tag_bits),
                    runtime::integer_tag);
  }
  llvm::Value* decrement(llvm::Value* small) {
    return CreateSub(small, word(1U << runtime::tag_bits));
  }
  llvm::Value* is(llvm::Value* term, runtime::Word value) {
    return CreateICmpEQ(term, word(value));
  }
  /// Whether the bits under `mask` are `value`.
  llvm::Value* has_bits(llvm::Value* term, runtime::Word mask, runtime::Word value) {
    return is(CreateAnd(term, mask), value);
  }
  llvm::Value* is_thunk(llvm::Value* term) {
    return has_bits(term, runtime::power_mask | runtime::thunk_tag, runtime::thunk_tag);
  }
  llvm::Value* is_immediate(llvm::Value* term) {
    return CreateIsNotNull(CreateAnd(term, runtime::immediate_mask));
  }
  /// For a word that is no integer.
  llvm::Value* has_exponent(llvm::Value* term) {
    return CreateICmpUGE(term, word(runtime::exponent_one));
  }
  llvm::Value* exponent(llvm::Value* term) {
    return CreateTrunc(CreateLShr(term, runtime::exponent_shift), getInt32Ty(), "exponent");
  }
  /// Whether it has an exponent, and this mark.
  llvm::Value* has_power(llvm::Value* term, runtime::Word mark);
  /// For a word with that mark, or with any if `mark` is `runtime::mark_mask`.
  llvm::Value* lower_exponent(llvm::Value* term, llvm::Value* count, runtime::Word mark);

  // Nodes. A word that is taken apart has the given tag, and no exponent.
  llvm::Value* head(llvm::Value* term, runtime::Word tag);
  llvm::Value* is_indirection(llvm::Value* thunk) {
    return CreateICmpEQ(head(thunk, runtime::thunk_tag), getInt32(runtime::indirection));
  }
  /// The number of fields of a root-stable node, in 32 bits.
  llvm::Value* size(llvm::Value* term);
  llvm::Value* field(llvm::Value* term, runtime::Word tag, std::size_t index);
  /// What an indirection holds, which may be another. Any other word stays as it is.
  llvm::Value* skip_indirection(llvm::Value* term);
  /// As `runtime::head_of`, in 64 bits, for a root-stable term that is no small integer.
  llvm::Value* head_of_any(llvm::Value* term, const runtime::IteratedSymbols& iterated);
  /// An argument of a root-stable term whose symbol is not known. It may be an indirection.
  llvm::Value* argument_of_any(llvm::Value* term, std::size_t index,
                               const runtime::IteratedSymbols& iterated);

  llvm::Value* pointer(const void* address) {
    return CreateIntToPtr(word(reinterpret_cast<runtime::Word>(address)), getPtrTy());
  }
  /// An entry of an array of integers that outlives the code.
  template <class Entry>
  llvm::Value* load_entry(const Entry* entries, llvm::Value* index) {
    llvm::Type* const type = getIntNTy(8 * sizeof(Entry));
    return CreateLoad(type, CreateGEP(type, pointer(entries), CreateZExt(index, getInt64Ty())));
  }

protected:
  /// Word `index` of a node, counted from its header.
  llvm::Value* address(llvm::Value* term, runtime::Word tag, std::size_t index);

  llvm::Function* function_;
};

}  // namespace setjit::jit
