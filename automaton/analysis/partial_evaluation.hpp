// Running the automaton over right-hand sides at compile time.
//
// A right-hand side's symbols are known. Where they alone lead the automaton from a call to a rule,
// the step is taken now, and native code never builds or matches that call.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>

#include "automaton/set_automaton.hpp"

namespace setjit::automaton {

/// Fuses the terms of one rule. A subterm that they share stays shared.
class PartialEvaluator {
public:
  PartialEvaluator(RuleBook& book, const OrderSensitivity& sensitivity, SetAutomaton& automaton)
      : book_(book), sensitivity_(sensitivity), automaton_(automaton) {}

  /// Leaves a term as it is, since it has been fused before.
  void keep(TermId term) { evaluated_[term] = term; }
  /// The term after the steps that can be taken now. `is_needed` says that it is about to settle.
  TermId evaluate(TermId term, bool is_needed);
  /// The same for a call whose arguments are to stay as they are.
  TermId evaluate_root(TermId term);
  /// The steps taken since the last call.
  std::uint32_t take_steps() { return std::exchange(steps_, 0); }

private:
  std::optional<TermId> step(TermId call);
  bool fires_unseen(Symbol symbol);

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  SetAutomaton& automaton_;
  std::unordered_map<TermId, TermId> evaluated_;
  std::unordered_map<Symbol, std::uint32_t> unfolding_;  ///< How often each is under way.
  std::uint32_t steps_ = 0;
  std::uint32_t fuel_ = 2048;
};

/// The subterm at a position, or the variable above it.
TermId subterm_at(const RuleBook& book, TermId term, Position position);

/// A placed rule's term, with the subterms of `call` for the variables of their positions. The
/// variable of a position under one of `call`'s own variables stays.
TermId instantiate(RuleBook& book, TermId term, TermId call);

}  // namespace setjit::automaton
