#pragma once

#include <span>
#include <vector>

#include "automaton/rules/rule_set.hpp"

namespace setjit::mcrl2 {

/// Whether two equations may both apply to one term and then give different right-hand sides. It is
/// false where their conditions can be seen to exclude each other: by logic, or by comparisons of
/// the form `x + 1 < y`.
bool may_conflict(const automaton::RuleSet& rules, const automaton::Rule& first,
                  const automaton::Rule& second);

/// Two rules on the most general term that both match.
struct CriticalPair {
  automaton::TermId first;  ///< The right-hand sides.
  automaton::TermId second;
  std::vector<automaton::Condition> conditions;  ///< Those of both.
};

/// The left-hand sides must unify. The new terms go into `into`, which may be `source`.
CriticalPair critical_pair(const automaton::TermPool& source, const automaton::Rule& first,
                           const automaton::Rule& second, automaton::TermPool& into);
/// False where the conditions are seen to exclude each other.
bool may_hold(const runtime::Signature& signature, const automaton::TermPool& pool,
              std::span<const automaton::Condition> conditions);

}  // namespace setjit::mcrl2
