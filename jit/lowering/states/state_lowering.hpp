// Lowering the automaton that rewriting follows: one function for a symbol, one block for a state.
//
//   in the paper               here
//   an inner target, needed    a call of its lifted state, with the subterms that have been read
//   an inner target, unneeded  a store of its lifted state into the thunk's header
//   the configuration stack    the call stack
//   prune                      the return from that call, and a branch back
//   replacing a subterm        overwriting its thunk
//
// The states past a function's budget become functions of their own, compiled on first use.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "jit/lowering/rules/rule_lowering.hpp"
#include "jit/lowering/states/liveness.hpp"

namespace setjit::jit {

class StateLowering : InContext {
public:
  StateLowering(const Context& context, automaton::AnalysedRules& rules,
                Precomputation& precomputation, const FunctionInfo& function)
      : InContext(context),
        sensitivity_(rules.sensitivity),
        automaton_(rules.automaton),
        precomputation_(precomputation),
        function_(function),
        rules_(context, rules, precomputation, states_, frame_, exits_, function) {}

  /// The function gets no more than `most_states` of them. Returns how many it names.
  std::size_t lower(std::uint32_t most_states);
  /// In place of the function's states, starts again from the symbol's first rule alone.
  void lower_rule_by_rule();

private:
  using Action = automaton::Action;
  using Target = automaton::Hypertransition::Target;

  // state_lowering.cpp
  bool start();
  void call_memoised();
  void try_table(const Table& table);
  std::uint32_t budget_from(State first, std::uint32_t most_states) const;
  llvm::BasicBlock* block_of(State state, bool unusual = false);
  void lower_state(State state);
  void continue_elsewhere(State state);
  /// The same, but speculation gives up.
  void go_on_without_states(State state);
  void end_excursion(State reached);
  const automaton::Goal& goal_at(State state, Position position) const;

  // hypertransition.cpp
  llvm::BasicBlock* take(const automaton::Edge& edge, Position label, llvm::Value* word,
                         runtime::Word tag, bool unusual = false);
  void suspend(const Target& target);
  void rewrite_inside(State state, const Action& action);
  llvm::Value* enter(const Action& action, llvm::Value* visible_depth);

  // inspection.cpp
  void inspect(State state, const Action& action);
  std::vector<Symbol> edges_lowered_here(State state, const Action& action, llvm::Value* word);
  void switch_on_group(State state, const Action& action, llvm::Value* word);
  bool switch_on_exponent(const Action& first, const automaton::Pattern& pattern, llvm::Value* word,
                          Symbol iterated);
  void inspect_thunk(State state, const Action& action, llvm::Value* word, llvm::BasicBlock* again);
  llvm::BasicBlock* compare_large_literals(const Action& action, llvm::Value* word);
  Odds odds_of_other(const Action& action) const;

  const automaton::OrderSensitivity& sensitivity_;
  automaton::RewriteAutomaton& automaton_;
  Precomputation& precomputation_;
  const FunctionInfo& function_;
  Liveness liveness_{book_, automaton_, calls_};
  AutomatonLowering states_{ir_, book_.signature(), constants_.iterated()};
  Frame frame_{book_, calls_, constants_.iterated(), ir_, function_};
  Exits exits_{context_, frame_, function_};
  RuleLowering rules_;
  std::size_t goals_named_ = 0;  ///< Of all states that have a block.
};

}  // namespace setjit::jit
