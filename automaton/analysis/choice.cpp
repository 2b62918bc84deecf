#include "automaton/analysis/choice.hpp"

#include <algorithm>
#include <array>

namespace setjit::automaton {

bool is_choice(const RuleBook& book, Symbol symbol) {
  const Signature& signature = book.signature();
  const std::span<const RuleId> rules = book.rules_of(symbol);
  if (rules.size() < 2 || signature[symbol].builtin != nullptr || signature[symbol].arity() < 2 ||
      book.is_wide(symbol)) {
    return false;
  }
  return std::ranges::all_of(std::array{true, false}, [&](bool value) {
    return std::ranges::any_of(rules.first(2), [&](RuleId id) {
      const PlacedRule& rule = book[id];
      return rule.built_in && rule.conditions.empty() && rule.equalities.empty() &&
             rule.pattern.size() == 2 && rule.pattern[1].symbol == signature.truth_value(value) &&
             book.positions().last_index(rule.pattern[1].position) == 0;
    });
  });
}

}  // namespace setjit::automaton
