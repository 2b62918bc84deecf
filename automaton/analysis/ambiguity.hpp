// The places at which the order of steps may decide a normal form.
//
// A rewriter has a choice only where a left-hand side overlaps another, at its root or inside it.
// The choice is harmless if the conditions of the two rules exclude each other, if both steps give
// the same term, or if they give terms that join under rules which terminate. Where all overlaps
// are harmless, all strategies that end on a term give it the same normal form.
#pragma once

#include <cstddef>
#include <vector>

#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

struct Ambiguity {
  RuleId outer;  ///< At the root, the earlier rule.
  RuleId inner;
  bool is_at_root;
};

/// The first `most` overlaps that are not proved harmless, for rules without built-in operations.
std::vector<Ambiguity> find_ambiguities(const RuleSet& rules, std::size_t most);

}  // namespace setjit::automaton
