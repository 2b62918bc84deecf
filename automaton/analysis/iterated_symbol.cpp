#include "automaton/analysis/iterated_symbol.hpp"

#include <algorithm>

namespace setjit::automaton {

Symbol choose_iterated(const RuleBook& book) {
  const Signature& signature = book.signature();
  std::vector<std::size_t> uses(signature.symbol_count());
  for (const PlacedRule& rule : book.rules()) {
    for (const auto& obligation : rule.pattern.obligations()) ++uses[obligation.symbol.index()];
    for (const TermId term : book.pool().subterms(rule.terms())) {
      if (const Symbol symbol = book.pool().symbol(term)) ++uses[symbol.index()];
    }
  }

  Symbol best;
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    const runtime::SymbolInfo& info = signature[Symbol{i}];
    if (info.arity() != 1 || info.arguments[0] != info.result || book.is_defined(Symbol{i}))
      continue;
    // An integer has no room for an exponent.
    if (info.result == runtime::any_sort ? signature.has_numbers() : signature[info.result].numeric)
      continue;
    if (!best || uses[i] > uses[best.index()]) best = Symbol{i};
  }
  return best;
}

std::optional<Recursion> find_recursion(RuleBook& book, Symbol iterated, RuleId id) {
  const PlacedRule& rule = book[id];
  const TermPool& pool = book.pool();
  const auto inside = [&](TermId term) {
    return pool.symbol(term) == iterated ? pool.arguments(term)[0] : TermId{};
  };
  if (!iterated || !rule.conditions.empty() || !rule.equalities.empty() || rule.has_call_inside)
    return {};
  std::vector<TermId> calls = pool.subterms(rule.rhs);
  std::erase_if(calls, [&](TermId term) { return pool.symbol(term) != rule.head(); });
  if (calls.size() != 1) return {};
  const TermId call = calls.front();
  const bool only_counts = rule.rhs == call || inside(rule.rhs) == call;

  std::vector<std::uint32_t> peeled;
  std::vector<std::uint32_t> changed;
  for (std::uint32_t i = 0; i < pool.arguments(call).size(); ++i) {
    const TermId whole = book.argument_variable(i);
    const TermId before = pool.arguments(rule.lhs)[i];
    const TermId after = pool.arguments(call)[i];
    if (after == whole || after == before) continue;
    changed.push_back(i);
    if (inside(before) == after && pool.is_variable(after)) {
      peeled.push_back(i);
    } else if (!only_counts || before != whole || inside(after) != whole) {
      return {};
    }
  }

  if (peeled.empty()) return {};

  // A rule that it waits for must have been ruled out by an argument that stays.
  for (const RuleId earlier : book.rules_of(rule.head())) {
    if (earlier == id) break;
    if (!book.waits_for(id, earlier)) continue;
    const PlacedRule& other = book[earlier];
    const auto decides = [&](std::uint32_t i) {
      const TermId argument = pool.arguments(other.lhs)[i];
      return !pool.is_variable(argument) && argument != pool.arguments(rule.lhs)[i];
    };
    if (!other.conditions.empty() || !other.equalities.empty() ||
        std::ranges::any_of(changed, decides)) {
      return {};
    }
  }
  return Recursion{call, peeled, only_counts};
}

}  // namespace setjit::automaton
