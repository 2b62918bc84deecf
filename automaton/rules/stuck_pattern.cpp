#include "automaton/rules/stuck_pattern.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace setjit::automaton {
namespace {

bool clashes_alone(const TermPool& pool, TermId lhs, TermId subpattern) {
  bool clashes = false;
  for (std::vector<std::pair<TermId, TermId>> pairs{{lhs, subpattern}}; !pairs.empty();) {
    const auto [wanted, found] = pairs.back();
    pairs.pop_back();
    if (pool.is_variable(wanted)) continue;
    if (pool.is_variable(found)) return false;
    clashes |= pool.symbol(wanted) != pool.symbol(found);
    if (pool.symbol(wanted) != pool.symbol(found)) continue;
    for (std::size_t i = 0; i < pool.arguments(wanted).size(); ++i) {
      pairs.emplace_back(pool.arguments(wanted)[i], pool.arguments(found)[i]);
    }
  }
  return clashes;
}

/// Whether every call of the symbol forces its first argument before any other, even one that is
/// stuck: all rules look at that argument, and some rule at no other.
bool leads_with_first_argument(const RuleBook& book, Symbol symbol) {
  const auto rules = book.rules_of(symbol);
  const auto looks_at_first = [&](RuleId rule) {
    const Pattern& pattern = book[rule].pattern;
    return pattern.size() > 1 && book.positions().last_index(pattern[1].position) == 0;
  };
  const auto looks_at_one = [&](RuleId rule) {
    return book[rule].pattern[1].end == book[rule].pattern.size();
  };
  return !book.is_wide(symbol) && std::ranges::all_of(rules, looks_at_first) &&
         std::ranges::any_of(rules, looks_at_one);
}

// The automaton reads all the constructors that it can reach before it forces a thunk. Of the
// calls, only those on the *spine* of leading arguments are sure to be forced before a variable.
bool meets_clash_first(const RuleBook& book, TermId lhs, TermId subpattern) {
  struct Pair {
    TermId wanted;
    TermId found;
    bool is_on_spine;
  };
  const TermPool& pool = book.pool();
  for (std::vector<Pair> pairs{{lhs, subpattern, true}}; !pairs.empty();) {
    const auto [wanted, found, is_on_spine] = pairs.back();
    pairs.pop_back();
    if (pool.is_variable(wanted) || pool.is_variable(found)) continue;
    if (book.is_call(found) && !is_on_spine) continue;
    if (pool.symbol(wanted) != pool.symbol(found)) return true;
    const bool leads = book.is_call(found) && leads_with_first_argument(book, pool.symbol(found));
    for (std::size_t i = 0; i < pool.arguments(wanted).size(); ++i)
      pairs.push_back({pool.arguments(wanted)[i], pool.arguments(found)[i], leads && i == 0});
  }
  return false;
}

}  // namespace

bool is_stuck(const RuleBook& book, TermId subpattern, Clash clash) {
  const Symbol head = book.pool().symbol(subpattern);
  const auto rules = book.rules_of(head);
  if (rules.size() > most_rules_to_pair || book.signature()[head].builtin != nullptr) return false;
  return std::ranges::all_of(rules, [&](RuleId rule) {
    return clashes_alone(book.pool(), book[rule].lhs, subpattern) ||
           (clash == Clash::met_first && meets_clash_first(book, book[rule].lhs, subpattern));
  });
}

}  // namespace setjit::automaton
