#include "automaton/analysis/strictness.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <numeric>
#include <set>
#include <unordered_map>

#include <tsl/robin_map.h>

namespace setjit::automaton {
namespace {

/// A rule is compared with only so many rules before it, which keeps the analysis linear. Stopping
/// early is safe: it can only miss a needed argument.
constexpr std::size_t most_earlier_rules = 16;

}  // namespace

Strictness::Strictness(RuleBook& book, const OrderSensitivity& sensitivity)
    : book_(book), sensitivity_(sensitivity) {
  extend();
}

// A worklist of the symbols whose answer may still shrink.
void Strictness::extend() {
  std::unordered_map<Symbol, std::vector<Symbol>> callers;
  while (shapes_.size() < book_.rules().size()) {
    const RuleId id{shapes_.size()};
    shapes_.push_back(shape(id));
    for (const TermId term : book_.pool().subterms(book_[id].terms())) {
      if (!book_.is_call(term)) continue;
      std::vector<Symbol>& list = callers[book_.pool().symbol(term)];
      if (list.empty() || list.back() != book_[id].head()) list.push_back(book_[id].head());
    }
  }

  std::set<Symbol> unsure;
  while (needed_.size() < book_.signature().symbol_count()) {
    unsure.emplace_hint(unsure.end(), needed_.size());
    needed_.push_back(upper_bound(Symbol{needed_.size()}));
  }
  for (const Symbol symbol : unsure) note_if_selector(symbol);
  while (!unsure.empty()) {
    const Symbol symbol = unsure.extract(std::prev(unsure.end())).value();
    Arguments& needed = needed_[symbol.index()];
    if (needed == 0 || book_.signature()[symbol].builtin != nullptr) continue;
    const Arguments before = needed;
    Arguments by_all = before;
    for (const Arguments outcome : outcomes(symbol)) by_all &= outcome;
    needed = by_all;
    if (needed != before) unsure.insert(callers[symbol].begin(), callers[symbol].end());
  }
}

/// The arguments that a caller could force without changing the order of any step that matters.
Strictness::Arguments Strictness::upper_bound(Symbol symbol) const {
  const runtime::SymbolInfo& info = book_.signature()[symbol];
  if (!book_.is_defined(symbol) || info.arity() > analysed) return 0;
  if (info.builtin != nullptr) return (1U << info.builtin->forced_arguments(info.arity())) - 1;
  Arguments arguments = leading(symbol);
  for (std::size_t i = 0; i < info.arity(); ++i) {
    if (!sensitivity_.is_ordered(info.arguments[i])) arguments |= 1U << i;
  }
  return arguments;
}

/// The arguments with which all patterns begin, until one reads deeper or may match a thunk.
Strictness::Arguments Strictness::leading(Symbol symbol) const {
  const auto rules = book_.rules_of(symbol);
  const Pattern& first = book_[rules.front()].pattern;
  Arguments arguments = 0;
  for (std::uint32_t i = 1; i < first.size() && first[i].parent == 0; ++i) {
    const auto forces_it_next = [&](RuleId id) {
      const PlacedRule& rule = book_[id];
      return i < rule.pattern.size() && rule.pattern[i].position == first[i].position &&
             !(rule.matches_thunks && book_.is_defined(rule.pattern[i].symbol));
    };
    if (!std::ranges::all_of(rules, forces_it_next)) break;
    arguments |= 1U << book_.positions().last_index(first[i].position);
  }
  return arguments;
}

Strictness::Shape Strictness::shape(RuleId id) {
  const PlacedRule& rule = book_[id];
  if (book_.signature()[rule.head()].arity() > analysed) return {};
  // The arguments in which `pattern` demands a symbol where `known` does not.
  const auto differences = [&](const Pattern& pattern, const Pattern* known) {
    Arguments arguments = 0;
    for (std::uint32_t top = 1; top < pattern.size(); top = pattern[top].end) {
      for (std::uint32_t i = top; i < pattern[top].end; ++i) {
        if (known != nullptr && known->find(pattern[i].position)) continue;
        arguments |= 1U << book_.positions().last_index(pattern[top].position);
        break;
      }
    }
    return arguments;
  };

  Shape shape{.inspected = differences(rule.pattern, nullptr)};
  for (const auto& [first, later] : rule.equalities) {
    for (const Position position : {first, later}) {
      if (rule.compares_forced) shape.awaited |= 1U << book_.positions().path(position).front();
    }
  }
  const auto rules = book_.rules_of(rule.head());
  const auto own = std::ranges::lower_bound(rules, id) - rules.begin();
  for (const RuleId earlier : rules.first(std::min<std::size_t>(own, most_earlier_rules))) {
    if (book_.overlap(earlier, id) == Overlap::none || !book_.waits_for(id, earlier)) continue;
    if (book_[earlier].lhs == rule.lhs) shape.siblings.push_back(earlier);
    const Arguments deciding = differences(book_[earlier].pattern, &rule.pattern);
    if (std::has_single_bit(deciding)) shape.awaited |= deciding;
  }
  return shape;
}

Strictness::Arguments Strictness::arguments_needed_in(std::span<const TermId> roots) const {
  const TermPool& pool = book_.pool();
  const auto may_need = [&](TermId term, std::uint32_t argument) {
    return needs(pool.symbol(term), argument) || selectors_.contains(pool.symbol(term));
  };
  tsl::robin_map<TermId, Arguments> by_term;
  const auto by_arguments = [&](TermId call, Arguments chosen) {
    Arguments all = 0;
    for (; chosen != 0; chosen &= chosen - 1)
      all |= by_term[pool.arguments(call)[std::countr_zero(chosen)]];
    return all;
  };
  for (const TermId term : pool.subterms(roots, may_need)) {
    Arguments own = 0;
    if (const auto selector = selectors_.find(pool.symbol(term)); selector != selectors_.end()) {
      own = ~0U;
      for (const Arguments outcome : selector->second) own &= by_arguments(term, outcome);
    } else if (book_.is_call(term)) {
      own = by_arguments(term, needed_[pool.symbol(term).index()]);
    } else if (const std::optional<Position> position = book_.position_of(term)) {
      if (book_.positions().depth(*position) == 1)
        own = 1U << book_.positions().last_index(*position);
    }
    by_term[term] = own;
  }
  Arguments arguments = 0;
  for (const TermId root : roots) arguments |= by_term[root];
  return arguments;
}

Strictness::Arguments Strictness::needed_by_first_condition(RuleId rule) const {
  if (book_[rule].conditions.empty()) return 0;
  const Condition& first = book_[rule].conditions.front();
  return arguments_needed_in(std::array{first.left, first.right});
}

Strictness::Arguments Strictness::needed_to_rule_out(RuleId id) const {
  const PlacedRule& rule = book_[id];
  const Arguments inspected = shapes_[id.index()].inspected;
  if (inspected != 0) return std::has_single_bit(inspected) ? inspected : 0;
  if (rule.equalities.empty()) return rule.conditions.empty() ? ~0U : needed_by_first_condition(id);
  // Two arguments differ only once both are root-stable, as in `if(b, x, x) = x`.
  if (rule.equalities.size() > 1 || !rule.conditions.empty() ||
      sensitivity_.has_single_step_sorts())
    return 0;
  const auto [first, later] = rule.equalities.front();
  return 1U << book_.positions().last_index(first) | 1U << book_.positions().last_index(later);
}

/// The arguments that each rule needs if it fires, and those that a stuck call has needed.
std::vector<Strictness::Arguments> Strictness::outcomes(Symbol symbol) const {
  std::vector<Arguments> all;
  Arguments before_stuck = 0;
  for (const RuleId id : book_.rules_of(symbol)) {
    const Shape& shape = shapes_[id.index()];
    Arguments needed = shape.inspected | shape.awaited | arguments_needed_in(book_[id].terms());
    for (const RuleId sibling : shape.siblings) needed |= needed_by_first_condition(sibling);
    all.push_back(needed);
    before_stuck |= needed_to_rule_out(id);
  }
  // Where a stuck call is never dropped, the result holds it and needs all its arguments.
  const bool may_drop = sensitivity_.may_drop_stuck(book_.signature()[symbol].result);
  if (may_drop && before_stuck != ~0U) all.push_back(before_stuck);
  return all;
}

// Where a pattern matches thunks, a term that is forced earlier can have another normal form.
void Strictness::note_if_selector(Symbol symbol) {
  if (sensitivity_.has_single_step_sorts() || needed_[symbol.index()] == 0 ||
      book_.signature()[symbol].builtin != nullptr || book_.rules_of(symbol).size() > analysed) {
    return;
  }
  for (const RuleId id : book_.rules_of(symbol)) {
    if (std::ranges::any_of(book_.pool().subterms(book_[id].terms()),
                            [&](TermId term) { return book_.is_call(term); })) {
      return;
    }
  }
  std::vector<Arguments> all = outcomes(symbol);
  // If one outcome needs no more than every other, the outcomes say no more than `needs` does.
  if (std::ranges::count(all, std::reduce(all.begin(), all.end(), ~0U, std::bit_and())) == 0)
    selectors_.emplace(symbol, std::move(all));
}

}  // namespace setjit::automaton
