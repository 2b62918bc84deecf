#include "automaton/analysis/permutation.hpp"

#include <array>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "automaton/analysis/convergence/symbolic_rules.hpp"
#include "automaton/rules/subsumption.hpp"

namespace setjit::automaton {
namespace {

/// How often each symbol and each variable occurs in the term as a tree, modulo 2^64.
std::map<std::pair<Symbol, TermId>, std::uint64_t> census(const TermPool& pool, TermId term) {
  std::map<std::pair<Symbol, TermId>, std::uint64_t> counts;
  std::unordered_map<TermId, std::uint64_t> occurrences{{term, 1}};
  const std::vector<TermId> parts = pool.subterms(term);
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    const std::uint64_t own = occurrences[*part];
    counts[{pool.symbol(*part), pool.symbol(*part) ? TermId{} : *part}] += own;
    for (const TermId argument : pool.arguments(*part)) occurrences[argument] += own;
  }
  return counts;
}

bool leaves_some_term_as_it_is(const TermPool& pool, const Rule& rule) {
  convergence::Effort effort;
  convergence::SymbolicRules copy(pool, std::array{&rule}, effort);
  const Rule& own = copy.by_head().begin()->second.front().own;
  try {
    convergence::SymbolicRules::Substitution unifier;
    return copy.unify(own.lhs, own.rhs, unifier);
  } catch (const convergence::TooHard&) {
    return false;
  }
}

}  // namespace

PermutationLoop permutation_loop(const TermPool& pool, const Rule& rule) {
  if (!rule.conditions.empty() || pool.symbol(rule.lhs) != pool.symbol(rule.rhs) ||
      census(pool, rule.lhs) != census(pool, rule.rhs)) {
    return PermutationLoop::none;
  }
  if (subsumes(pool, rule, {.lhs = rule.rhs})) return PermutationLoop::all_terms;
  return leaves_some_term_as_it_is(pool, rule) ? PermutationLoop::some_terms
                                               : PermutationLoop::none;
}

}  // namespace setjit::automaton
