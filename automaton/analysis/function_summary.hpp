#pragma once

#include <unordered_set>

#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

/// What the rules of one symbol do with a call, taken together.
struct FunctionSummary {
  FunctionSummary(const RuleBook& book, Symbol symbol);

  /// Every rule only picks among arguments and constructors, as those of `if` do.
  bool is_selector = true;
  bool calls_in_conditions = false;
  bool calls_itself = false;               ///< In a right-hand side.
  std::unordered_set<Position> inspected;  ///< By a pattern.
  std::unordered_set<Position> tested;     ///< By a condition.
};

}  // namespace setjit::automaton
