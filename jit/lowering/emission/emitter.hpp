// The builder for one generated function of the rewriter. It adds the machine's operations to those
// on words: allocating, overwriting, calling and counting.
//
// Every i64 that is live across a call must be a term, because `spill_roots` hands them all to the
// collector. So counts and heads are i32, and a node's address is never kept past a call.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "automaton/rules/profile.hpp"
#include "jit/backend/convention.hpp"
#include "jit/lowering/emission/constants.hpp"
#include "jit/lowering/emission/word_builder.hpp"
#include "runtime/native/registers.hpp"

namespace setjit::jit {

class Emitter : public WordBuilder {
public:
  using Declare = std::function<llvm::Function*(runtime::FunctionId)>;

  struct Environment {
    Declare declare;
    std::function<void()> on_operation;  ///< As for `Lowering::lower`.
    runtime::FunctionId force;
    /// None where an indirection always leads straight to a root-stable term. Only rewriting one
    /// step at a time makes chains of them.
    runtime::FunctionId follow;
    const std::uint32_t* symbols;  ///< `CodeTable::symbols`; null if no thunk is suspended.
    const automaton::ProfileLayout* profile;  ///< Null where nothing is counted.
    bool has_deadlines;                       ///< The code may run in an attempt or in a race.
    std::optional<std::uint32_t> hole;        ///< As in `FunctionInfo`.
  };

  /// Leaves the builder where the body starts.
  Emitter(runtime::FunctionId function, std::size_t arity, Environment environment);
  /// To be called once the body is complete.
  void finish();
  /// The functions that this one reaches other than by a call, above all those of its thunks.
  const std::vector<runtime::FunctionId>& thunks_made() const { return thunks_made_; }

  void note_progress() const { environment_.on_operation(); }

  llvm::Value* parameter(std::size_t index) { return get(parameters_[index]); }
  void name_parameter(std::size_t index, const llvm::Twine& name) {
    parameters_[index]->setName(name);
  }
  /// A place for a word, which becomes SSA values.
  llvm::AllocaInst* variable(const llvm::Twine& name);
  llvm::Value* get(llvm::AllocaInst* place) { return CreateLoad(place->getAllocatedType(), place); }

  // The heap.
  llvm::Value* allocate(std::uint32_t head, Words fields, runtime::Word tag);
  /// The same for a 32-bit head. Its function is not counted among `thunks_made`.
  llvm::Value* allocate(llvm::Value* head, Words fields, runtime::Word tag);
  /// Applies an iterated symbol so many times, which is once at least.
  llvm::Value* raise_exponent(llvm::Value* term, llvm::Value* count, Symbol symbol,
                              const Constants& constants);
  /// Gives a thunk a new head and no more fields than it has room for.
  void overwrite(llvm::Value* thunk, std::uint32_t head, Words fields);
  /// Points an indirection at the end of its chain.
  void shorten(llvm::Value* indirection, llvm::Value* end) {
    store_node(indirection, runtime::indirection, end);
  }
  void black_hole(llvm::Value* thunk);
  /// Has a thunk start in `resumption` when it is forced. It stays a call of the same symbol.
  void suspend(llvm::Value* thunk, runtime::FunctionId resumption);
  /// For a thunk that is no indirection: its symbol, or the head of a closure.
  llvm::Value* symbol_of(llvm::Value* thunk);

  // Thunks.
  llvm::Value* force(llvm::Value* term);
  /// What an indirection stands for.
  llvm::Value* follow(llvm::Value* indirection);
  /// Looks through an indirection, and rewrites nothing.
  llvm::Value* peek(llvm::Value* term);
  runtime::FunctionId force_function() const { return environment_.force; }
  bool has_chains() const { return static_cast<bool>(environment_.follow); }

  /// The result and the steps of the entry with that 64-bit index.
  std::pair<llvm::Value*, llvm::Value*> look_up(const KnownResult* entries, llvm::Value* index);

  // Calls. A `cold` one is never inlined, nor compiled along with its caller.
  llvm::Value* call(runtime::FunctionId callee, Words arguments, bool cold = false);
  void tail_call(runtime::FunctionId callee, Words arguments, bool cold = false);
  /// Hands the nodes so far on to a filling function. With `node`, that is added to them first.
  void tail_call_filling(runtime::FunctionId callee, std::vector<llvm::Value*> arguments,
                         llvm::Value* node = nullptr);
  /// What stands in a hole until it is filled.
  llvm::Value* placeholder();
  /// Calls the function with this 32-bit index.
  void tail_call(llvm::Value* callee, Words arguments);
  /// The same as a call, which returns `no_answer` if the attempt that it begins fails.
  llvm::Value* attempt(llvm::Value* callee, Words arguments);
  void tail_ask(runtime::Service service, Words arguments);
  llvm::Value* ask(runtime::Service service, Words arguments,
                   runtime::Symbol subject = runtime::Symbol{0});
  /// Has the runtime call a function, unless it remembers the result.
  llvm::Value* call_memoised(runtime::FunctionId callee, Words arguments);
  /// Counting `steps` here leaves a rule's block empty, so that a switch can become a table.
  void return_word(llvm::Value* result, std::span<const automaton::RuleId> steps = {});

  // The machine's registers, by their offsets.
  llvm::Value* place_of(std::size_t offset);
  llvm::Value* load_register(std::size_t offset) {
    return CreateLoad(getInt64Ty(), place_of(offset));
  }
  /// The work clock, as a `runtime::Moment` plus some ticks.
  llvm::Value* now() { return get(machine_[convention::poll_counter]); }
  llvm::Value* is_before(runtime::Alarm alarm);
  static std::size_t offset_of(runtime::Alarm alarm);

  // Counting. A step of a built-in operation has no rule. Counts are 32 bits wide.
  void count_steps(std::span<const automaton::RuleId> steps);
  void count_steps(automaton::RuleId rule, llvm::Value* times);
  /// For steps whose rules are not known, which is never the case in a profile.
  void count_steps(llvm::Value* steps);
  /// Steps that take no time, however many they are.
  void count_free_steps(automaton::RuleId rule, llvm::Value* times);
  /// One unit of work that is no step.
  void count_work();
  /// These add no code unless there is a profile.
  void profile_failure(automaton::RuleId rule, std::size_t condition);
  void profile_inspection();

private:
  llvm::SmallVector<llvm::Value*> operands(Words arguments, llvm::Value* request);
  llvm::Value* ask(std::uint64_t request, Words arguments);
  void store_node(llvm::Value* thunk, std::uint32_t head, Words fields);
  void remember(llvm::Value* node, runtime::Word tag);
  void fill_hole(llvm::Value* term);
  void jump(runtime::FunctionId callee, Words arguments, bool cold);
  /// Comes before any effect that would outlast an attempt or a turn.
  void check_deadline(llvm::Value* black_hole);
  void add_extra_steps(llvm::Value* steps);
  void finish_return();
  void finish_loop();
  llvm::Value* receive(llvm::CallInst* results);
  void profile_steps(std::span<const automaton::RuleId> steps);
  void tally(std::size_t counter, llvm::Value* amount);

  runtime::FunctionId id_;
  Environment environment_;
  std::array<llvm::AllocaInst*, convention::first_argument> machine_{};
  std::vector<llvm::AllocaInst*> parameters_;
  std::vector<runtime::FunctionId> thunks_made_;
  llvm::AllocaInst* result_ = nullptr;
  llvm::AllocaInst* last_steps_ = nullptr;
  llvm::BasicBlock* return_ = nullptr;  ///< All paths share one, as a return is slow to compile.
  llvm::BasicBlock* start_;
  llvm::BasicBlock* loop_ = nullptr;  ///< Where the function's tail calls of itself go.
};

}  // namespace setjit::jit
