#include "automaton/rewriting/crowding.hpp"

namespace setjit::automaton {
namespace {

/// With more, a symbol's states seldom fit one function.
constexpr std::size_t most_forks = 32;

}  // namespace

bool Crowding::is_crowded(Symbol symbol) const {
  const std::span<const RuleId> rules = book_.rules_of(symbol);
  if (rules.size() <= few_goals) return false;
  if (const auto known = known_.find(symbol); known != known_.end()) return known->second;
  std::size_t forks = 0;
  for (const RuleId rule : rules) forks += count_forks(book_[rule].pattern);
  return known_[symbol] = forks > most_forks;
}

/// The symbols under which other patterns may go their own way. Constants are none, and nor are
/// numerals such as `s(s(z))`, so a flat table is not crowded however long it is.
std::size_t Crowding::count_forks(const Pattern& pattern) const {
  std::size_t forks = 0;
  for (std::uint32_t i = 1; i < pattern.size(); ++i) {
    const Pattern::Obligation& own = pattern[i];
    const std::size_t arity = book_.signature()[own.symbol].arity();
    const bool is_mixed = own.parent != 0 && pattern[own.parent].symbol != own.symbol;
    forks += arity > 1 || (arity == 1 && is_mixed) ? 1 : 0;
  }
  return forks;
}

}  // namespace setjit::automaton
