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
/// Most look-ups in a list end within so many rounds.
constexpr std::uint32_t fuel_for_loops = 8;
/// About what a thunk costs. A dearer call takes fuel, so that its site can hold it back.
constexpr std::uint32_t highest_cost_without_fuel = 8;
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
  bool builds_nodes = false;
  bool any_takes_exponents = false;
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
        const Estimate inner = estimate(book_.pool().symbol(term), depth + 1);
        cost += inner.cost;
        builds_nodes |= inner.builds_nodes;
      } else if (!book_.pool().arguments(term).empty()) {
        cost += iterated_.contains(book_.pool().symbol(term)) ? 0 : 1;
        builds_nodes = true;
      }
      if (cost > highest_cost) return {};
    }
    if (own_calls != 0) {
      const auto recursion = find_recursion(book_, iterated_, id);
      const bool takes_exponents = recursion && recursion->only_counts;
      if (!takes_exponents && (own_calls > 1 || book_.pool().symbol(rule.rhs) != symbol)) return {};
      any_takes_exponents |= takes_exponents;
      fuel = std::max(fuel, takes_exponents ? fuel_for_exponents : fuel_for_loops);
    }
    dearest = std::max(dearest, cost);
  }
  if (fuel == 0 && dearest > highest_cost_without_fuel) fuel = 1;
  return {.cost = dearest * std::max(fuel, 1U),
          .fuel = fuel,
          .builds_nodes = builds_nodes,
          .takes_exponents = any_takes_exponents};
}

}  // namespace setjit::automaton
