#include "automaton/analysis/speculation.hpp"

#include <algorithm>
#include <vector>

#include "automaton/analysis/iterated_symbol.hpp"

namespace setjit::automaton {
namespace {

/// More arguments than this cost more to pass twice, to the call and to its thunk, than is gained.
constexpr std::size_t widest_speculated = 16;
/// The estimate recurses on the call graph, and this bounds its use of the stack.
constexpr std::uint32_t deepest_speculated = 64;
/// One round takes a whole exponent, one more the term under it, and a third the next exponent.
constexpr std::uint32_t fuel_for_exponents = 3;
/// Eight cells spread the cost of one thunk thin, and waste little if only the first is wanted.
constexpr std::uint32_t fuel_for_lists = 8;

}  // namespace

Speculation::Estimate Speculation::estimate(Symbol symbol, std::uint32_t depth) {
  // While a symbol is under way it counts as too costly, which rules out mutual recursion.
  const auto [entry, added] = estimates_.try_emplace(symbol);
  if (!added) return entry->second;
  const runtime::SymbolInfo& info = book_.signature()[symbol];
  if (depth > deepest_speculated || info.arity() > widest_speculated ||
      sensitivity_.is_built_as_written(info.result)) {
    return {};
  }
  if (info.builtin == nullptr) return estimates_[symbol] = estimate_rules(symbol, depth);
  return info.builtin->has_inline_form() ? estimates_[symbol] = {.cost = 1} : Estimate{};
}

Speculation::Estimate Speculation::estimate_rules(Symbol symbol, std::uint32_t depth) {
  std::uint32_t dearest = 0;
  std::uint32_t fuel = 0;
  for (const RuleId id : book_.rules_of(symbol)) {
    const PlacedRule& rule = book_[id];
    // A built-in rule with a repeated variable is for open terms, on which speculation gives up.
    if (rule.built_in && !rule.equalities.empty()) continue;
    std::uint32_t cost = 1;
    std::uint32_t own_calls = 0;
    for (const TermId term : book_.pool().subterms(rule.terms())) {
      if (book_.pool().symbol(term) == symbol) {
        ++own_calls;
      } else if (book_.is_call(term)) {
        cost += estimate(book_.pool().symbol(term), depth + 1).cost;
      } else if (!book_.pool().arguments(term).empty() &&
                 !iterated_.contains(book_.pool().symbol(term))) {
        ++cost;
      }
      if (cost > highest_cost) return {};
    }
    if (own_calls > 1 || (own_calls == 1 && !returns_own_call(rule))) return {};
    if (own_calls == 1) {
      const auto recursion = find_recursion(book_, iterated_, id);
      const bool takes_exponents = recursion && recursion->only_counts;
      fuel = std::max(fuel, takes_exponents ? fuel_for_exponents : fuel_for_lists);
    }
    dearest = std::max(dearest, cost);
  }
  return {.cost = dearest * std::max(fuel, 1U), .fuel = fuel};
}

/// Whether only constructors stand above a rule's call of its own symbol. Under another call, a
/// speculation that runs out of fuel would leave a chain of thunks in place of one.
bool Speculation::returns_own_call(const PlacedRule& rule) const {
  const TermPool& pool = book_.pool();
  const auto is_own = [&](TermId term) { return pool.symbol(term) == rule.head(); };
  for (const TermId term : pool.subterms(rule.terms())) {
    if (!book_.is_call(term) || is_own(term)) continue;
    if (std::ranges::any_of(pool.subterms(term), is_own)) return false;
  }
  std::vector<TermId> conditions = rule.terms();
  conditions.pop_back();
  return std::ranges::none_of(pool.subterms(conditions), is_own);
}

}  // namespace setjit::automaton
