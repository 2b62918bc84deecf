// Partial evaluation: running the automaton over right-hand sides at compile time.
//
// A right-hand side's symbols are known. Where they alone lead the automaton from a call to a rule,
// the step is taken now, and native code never builds or matches that call.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "automaton/rewriting/rewrite_automaton.hpp"

namespace setjit::automaton {

/// Evaluates the terms of one rule. A subterm that they share stays shared.
class PartialEvaluator {
public:
  PartialEvaluator(RuleBook& book, const OrderSensitivity& sensitivity, RewriteAutomaton& automaton)
      : book_(book), sensitivity_(sensitivity), automaton_(automaton) {}

  /// Leaves a term as it is, since it has been evaluated before.
  void keep(TermId term) { evaluated_[term] = term; }
  /// The term after the steps that can be taken now. `is_needed` says that it is about to be
  /// forced.
  TermId evaluate(TermId term, bool is_needed);
  /// The same for a call whose arguments are to stay as they are.
  TermId evaluate_root(TermId term);
  /// The rules of the steps taken since the last call.
  std::vector<RuleId> take_steps() { return std::exchange(steps_, {}); }

private:
  RuleId rule_for(TermId call);
  bool fires_unseen(Symbol symbol);

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  RewriteAutomaton& automaton_;
  std::unordered_map<TermId, TermId> evaluated_;
  std::unordered_map<Symbol, std::uint32_t> unfolding_;  ///< How often each is under way.
  std::vector<RuleId> steps_;
  /// The steps that are left for one rule. This bounds the time to compile it.
  std::uint32_t fuel_ = 2048;
};

/// The subterm at a position, or the variable above it.
TermId subterm_at(const RuleBook& book, TermId term, Position position);

/// A placed rule's term, with the subterms of `call` for the variables of their positions. The
/// variable of a position under one of `call`'s own variables stays.
TermId instantiate(RuleBook& book, TermId term, TermId call);

}  // namespace setjit::automaton
