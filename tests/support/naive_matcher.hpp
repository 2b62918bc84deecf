// Matching as a textbook defines it: try every rule at every position. It reads rules and terms as
// data, and shares no code with the automaton. It knows nothing of numbers and built-ins.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <map>
#include <vector>

#include "automaton/rules/rule_set.hpp"

namespace setjit::test {

using automaton::RuleSet;
using automaton::TermId;
using automaton::TermPool;

/// From variables in a rule set's pool to terms in the subject's pool.
using Substitution = std::map<TermId, TermId>;

struct NaiveMatch {
  std::vector<std::uint32_t> position;  ///< Arguments count from 1; empty at the root.
  std::size_t rule = 0;                 ///< From 1, in reading order.

  friend auto operator<=>(const NaiveMatch&, const NaiveMatch&) = default;
};

/// As a line of `setjit match`, without its end.
std::ostream& operator<<(std::ostream& out, const NaiveMatch& match);

/// Extends `bound` so that `pattern`, from `rules.pool`, becomes `term`, from `pool`.
bool naive_match(const RuleSet& rules, TermId pattern, const TermPool& pool, TermId term,
                 Substitution& bound);

/// Every match of a left-hand side, whatever its conditions say, sorted. Walks `term` as a tree.
std::vector<NaiveMatch> naive_matches(const RuleSet& rules, const TermPool& pool, TermId term);

/// Builds `pattern` in `pool`, which is not `rules.pool`.
TermId naive_instance(const RuleSet& rules, TermId pattern, const Substitution& bound,
                      TermPool& pool);

/// Whether the left-hand sides unify at the root, and the right-hand sides then differ.
bool naive_disagree(const RuleSet& rules, const automaton::Rule& one, const automaton::Rule& other);

/// Whether no variable occurs twice.
bool naive_is_linear(const TermPool& pool, TermId term);

}  // namespace setjit::test
