// Lowering the set automaton: one function for a symbol, one block for a state.
//
//   in the paper           here
//   inspect a symbol       a test of the tag, a load and a switch
//   hypertransition        a branch to the outer goals' state; later, a call for a pending subterm
//   configuration stack    the call stack
//   prune                  the return from that call, and a branch back
//   replace the subterm    overwriting the pending node
//
// The states past a function's budget become functions of their own, compiled on first use.
#pragma once

#include <deque>
#include <unordered_map>

#include "automaton/analysis/iterated_symbol.hpp"
#include "jit/lowering/emitter.hpp"
#include "jit/lowering/frame.hpp"
#include "jit/lowering/term_lowering.hpp"
#include "jit/plan.hpp"

namespace setjit::jit {

/// What a unit in `Mode::step` returns where it has taken no step that anyone could see.
inline constexpr runtime::Word no_visible_step = runtime::small(INT32_MAX);

class StateLowering {
public:
  StateLowering(Plan& plan, Emitter& ir, const FunctionInfo& unit)
      : plan_(plan), ir_(ir), unit_(unit), frame_(plan, ir, unit) {}

  void lower();

private:
  using Action = automaton::Action;

  // state_lowering.cpp
  bool start();
  void try_table(const Table& table);
  llvm::BasicBlock* block_of(State state, bool is_usual = true);
  void lower_state(State state);
  void continue_elsewhere(State state);
  void rewrite_inside(State state, const Action& move);
  void stuck();
  void conclude(llvm::Value* settled);
  llvm::BasicBlock* give_up();
  const automaton::Goal& goal_at(State state, Position position) const;

  // inspection.cpp
  void inspect(State state, const Action& all_edges);
  void switch_on_head(const Action& move, llvm::Value* word, runtime::Word tag,
                      llvm::BasicBlock* otherwise);
  Odds odds_of_otherwise(const Action& move) const;
  void switch_on_group(State state, const Action& move, llvm::Value* word);
  bool switch_on_run(const Action& first, const automaton::Pattern& pattern, llvm::Value* word);
  void inspect_thunk(State state, const Action& move, llvm::Value* word, llvm::BasicBlock* again);
  llvm::BasicBlock* compare_large_numerals(const Action& move, llvm::Value* word);

  // rule_lowering.cpp
  void compare_repeats(const Action& move);
  void apply_rule(State state, const Action& move);
  bool apply_to_run(const automaton::Goal& goal);
  void climb_run(const automaton::Goal& goal, const automaton::Recursion& recursion,
                 TermLowering& terms, llvm::Value* count);
  void bind_variables(TermLowering& terms, const automaton::Goal& goal,
                      std::span<const TermId> roots);
  void replace_root(TermLowering& terms, TermId rhs);
  void leave_if_plainly_different(llvm::Value* left, llvm::Value* right,
                                  llvm::BasicBlock* different);
  void branch_on_equal(llvm::Value* left, llvm::Value* right, llvm::BasicBlock* same,
                       llvm::BasicBlock* different);

  // built-ins.cpp
  void try_builtin(const runtime::Builtin& builtin);
  void try_instruction(runtime::Builtin::Instruction instruction, llvm::Value* left,
                       llvm::Value* right);
  void try_comparison(const runtime::Builtin& builtin, llvm::Value* left, llvm::Value* right);
  void answer_unless(llvm::Value* has_none, llvm::function_ref<llvm::Value*()> answer);

  Plan& plan_;
  Emitter& ir_;
  const FunctionInfo& unit_;
  Frame frame_;
  std::unordered_map<State, llvm::BasicBlock*> blocks_;
  std::deque<State> usual_;      ///< States to lower that settled symbols lead to.
  std::deque<State> unusual_;    ///< And those after a pending one, which get what budget is left.
  std::size_t goals_named_ = 0;  ///< Of all states that have a block.
  llvm::BasicBlock* give_up_ = nullptr;
};

}  // namespace setjit::jit
