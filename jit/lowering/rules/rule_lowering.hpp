// The states that announce a rule: its repeated variables, its conditions, and its step.
#pragma once

#include <span>
#include <vector>

#include "automaton/analysis/iterated_symbol.hpp"
#include "jit/lowering/emission/automaton_lowering.hpp"
#include "jit/lowering/rules/exits.hpp"
#include "jit/lowering/terms/precomputation.hpp"

namespace setjit::jit {

class RuleLowering : InContext {
public:
  RuleLowering(const Context& context, const automaton::AnalysedRules& rules,
               Precomputation& precomputation, AutomatonLowering& states, Frame& frame,
               Exits& exits, const FunctionInfo& function)
      : InContext(context),
        sensitivity_(rules.sensitivity),
        automaton_(rules.automaton),
        precomputation_(precomputation),
        states_(states),
        frame_(frame),
        exits_(exits),
        function_(function) {}

  /// Each of these ends the state's block.
  void compare_repeats(const automaton::Action& action);
  void apply_rules(State state, const automaton::Action& action);

private:
  llvm::Value* race(llvm::Value* left, llvm::Value* right, const automaton::Rival& rival,
                    runtime::RaceRules rules);
  void apply_rule(const automaton::Goal& goal, const automaton::Check& check,
                  llvm::BasicBlock* otherwise);
  bool may_recurse_without_steps(std::span<const TermId> sides) const;
  void hand_on(TermLowering& terms, const automaton::Check& check, std::span<const TermId> values);
  std::vector<std::vector<RuleId>> evaluate(const automaton::Check& check, std::span<TermId> roots,
                                            std::size_t rhs);
  void bind_variables(TermLowering& terms, const automaton::Goal& goal,
                      std::span<const TermId> roots);
  void replace_root(TermLowering& terms, TermId rhs);

  Symbol peeled_symbol(const automaton::PlacedRule& rule, std::uint32_t argument) const;
  bool apply_to_exponent(const automaton::Goal& goal);
  void unwind(const automaton::Goal& goal, const automaton::Recursion& recursion,
              TermLowering& terms, llvm::Value* count);

  void compare_sides(TermLowering& terms, TermId left, TermId right, llvm::BasicBlock* same,
                     llvm::BasicBlock* different);
  void branch_on_equal(llvm::Value* left, llvm::Value* right, llvm::BasicBlock* same,
                       llvm::BasicBlock* different, runtime::Service comparison);
  void leave_if_plainly_different(llvm::Value* left, llvm::Value* right,
                                  llvm::BasicBlock* different);

  const automaton::OrderSensitivity& sensitivity_;
  const automaton::RewriteAutomaton& automaton_;
  Precomputation& precomputation_;
  AutomatonLowering& states_;
  Frame& frame_;
  Exits& exits_;
  const FunctionInfo& function_;
};

}  // namespace setjit::jit
