// IRBuilder for one generated function, with the machine's operations: words, nodes and calls.
//
// Every i64 that is live across a call must be a term, for `spill_roots` hands them all to the
// collector. Counts and heads are i32, and a node's address is never kept past a call.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <llvm/IR/IRBuilder.h>

#include "jit/lowering/table.hpp"
#include "jit/target/convention.hpp"
#include "runtime/registers.hpp"

namespace setjit::jit {

using convention::Odds;
using Words = llvm::ArrayRef<llvm::Value*>;

class Emitter : public llvm::IRBuilder<> {
public:
  using Cases = std::vector<std::pair<std::uint64_t, llvm::BasicBlock*>>;
  using Declare = std::function<llvm::Function*(runtime::FunctionId)>;

  /// `declare` gives the function of any unit. Leaves the builder where the body starts.
  Emitter(runtime::FunctionId unit, std::size_t arity, Declare declare);
  /// To be called once the body is complete.
  void finish();
  /// The units of the pending nodes that the function makes.
  std::vector<runtime::FunctionId>& thunks_made() { return thunks_made_; }

  llvm::Value* parameter(std::size_t index) { return get(parameters_[index]); }
  void name_parameter(std::size_t index, const llvm::Twine& name) {
    parameters_[index]->setName(name);
  }
  /// A place for a word, which becomes SSA values.
  llvm::AllocaInst* variable(const llvm::Twine& name);
  llvm::Value* get(llvm::AllocaInst* place) { return CreateLoad(place->getAllocatedType(), place); }

  llvm::BasicBlock* block(const llvm::Twine& name);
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
    return has_bits(term, runtime::exponent_mask | runtime::thunk_tag, runtime::thunk_tag);
  }
  llvm::Value* is_immediate(llvm::Value* term) {
    return CreateIsNotNull(CreateAnd(term, runtime::immediate_mask));
  }
  llvm::Value* exponent(llvm::Value* term) {
    return CreateTrunc(CreateLShr(term, runtime::exponent_shift), getInt32Ty(), "run");
  }
  llvm::Value* raise_exponent(llvm::Value* term, llvm::Value* count);
  llvm::Value* lower_exponent(llvm::Value* term, llvm::Value* count);

  // Nodes. A word that is taken apart has the given tag, and no run.
  llvm::Value* head(llvm::Value* term, runtime::Word tag);
  llvm::Value* is_indirection(llvm::Value* thunk) {
    return CreateICmpEQ(head(thunk, runtime::thunk_tag), getInt32(runtime::indirection));
  }
  llvm::Value* field(llvm::Value* term, runtime::Word tag, std::size_t index);
  llvm::Value* allocate(std::uint32_t head, Words fields, runtime::Word tag);
  /// Gives a pending node a new head and no more fields than it has room for.
  void overwrite(llvm::Value* thunk, std::uint32_t head, Words fields);

  /// The result and the steps of the entry with that 64-bit index.
  std::pair<llvm::Value*, llvm::Value*> look_up(const KnownResult* entries, llvm::Value* index);

  // Calls. A `cold` one is never inlined.
  llvm::Value* call(runtime::FunctionId unit, Words arguments);
  void tail_call(runtime::FunctionId unit, Words arguments, bool cold = false);
  /// Calls the unit with this 32-bit index.
  void tail_call(llvm::Value* unit, Words arguments);
  llvm::Value* ask(runtime::Service service, Words arguments,
                   runtime::Symbol subject = runtime::Symbol{0});
  /// Counting `steps` here leaves a rule's block empty, so that a switch can become a table.
  void return_word(llvm::Value* result, std::uint32_t steps = 0);
  void count_steps(llvm::Value* steps);
  void count_steps(std::uint32_t steps);

private:
  llvm::Value* address(llvm::Value* term, runtime::Word tag, std::size_t index);
  llvm::SmallVector<llvm::Value*> operands(Words arguments, llvm::Value* request);
  void finish_return();
  void finish_loop();
  llvm::Value* receive(llvm::CallInst* results);

  runtime::FunctionId unit_;
  Declare declare_;
  llvm::Function* function_;
  std::array<llvm::AllocaInst*, convention::first_argument> machine_{};
  std::vector<llvm::AllocaInst*> parameters_;
  std::vector<runtime::FunctionId> thunks_made_;
  llvm::AllocaInst* result_ = nullptr;
  llvm::AllocaInst* last_steps_ = nullptr;
  llvm::BasicBlock* return_ = nullptr;  ///< One for all: a return is slow to compile.
  llvm::BasicBlock* start_;
  llvm::BasicBlock* loop_ = nullptr;  ///< Where the function's tail calls of itself go.
};

}  // namespace setjit::jit
