#pragma once

#include "automaton/rules/rule_set.hpp"

namespace setjit::mcrl2 {

/// Whether two equations may both apply to one term and then give different right-hand sides. It is
/// false where their conditions can be seen to exclude each other: by logic, or by comparisons of
/// the form `x + 1 < y`.
bool may_conflict(const automaton::RuleSet& rules, const automaton::Rule& first,
                  const automaton::Rule& second);

}  // namespace setjit::mcrl2
