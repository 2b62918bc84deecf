#include "automaton/analysis/function_summary.hpp"

#include <vector>

namespace setjit::automaton {

FunctionSummary::FunctionSummary(const RuleBook& book, Symbol symbol) {
  std::vector<TermId> results;
  std::vector<TermId> sides;
  for (const RuleId id : book.rules_of(symbol)) {
    const PlacedRule& rule = book[id];
    for (const auto& obligation : rule.pattern.obligations()) inspected.insert(obligation.position);
    for (const Condition& condition : rule.conditions)
      sides.insert(sides.end(), {condition.left, condition.right});
    results.push_back(rule.rhs);
  }
  for (const TermId term : book.pool().subterms(results)) {
    is_selector &= !book.is_call(term);
    calls_itself |= book.pool().symbol(term) == symbol;
  }
  for (const TermId term : book.pool().subterms(sides)) {
    calls_in_conditions |= book.is_call(term);
    if (const auto position = book.position_of(term)) tested.insert(*position);
  }
}

}  // namespace setjit::automaton
