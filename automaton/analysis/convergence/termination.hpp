// Two ways to show that rules, with the terms in their conditions, lead to no endless rewrite.
#pragma once

#include <span>
#include <vector>

#include "automaton/analysis/convergence/effort.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton::convergence {

using Rules = std::span<const Rule* const>;

/// The right-hand side and both sides of each condition.
inline std::vector<TermId> outcomes(const Rule& rule) {
  std::vector<TermId> terms{rule.rhs};
  for (const Condition& condition : rule.conditions)
    terms.insert(terms.end(), {condition.left, condition.right});
  return terms;
}

/// Whether all rules decrease in one lexicographic path order, whose precedence is found rule by
/// rule. Steps then end in whatever order they are taken.
bool fall_in_path_order(const TermPool& pool, Rules rules, Effort& effort);

/// Whether every cycle of calls among these rules shrinks an argument (Lee, Jones and Ben-Amram).
/// Innermost steps then end, if they do for the other symbols that the rules call.
bool shrink_in_every_cycle(const RuleSet& all, Rules rules, Effort& effort);

}  // namespace setjit::automaton::convergence
