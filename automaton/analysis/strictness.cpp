#include "automaton/analysis/strictness.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <set>
#include <unordered_map>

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
  while (!unsure.empty()) {
    const Symbol symbol = unsure.extract(std::prev(unsure.end())).value();
    Arguments& needed = needed_[symbol.index()];
    if (needed == 0 || book_.signature()[symbol].builtin != nullptr) continue;
    const Arguments before = needed;
    needed &= recompute(symbol);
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

std::vector<TermId> Strictness::needed_in(std::span<const TermId> roots) const {
  return book_.pool().subterms(roots, [&](TermId term, std::uint32_t argument) {
    return needs(book_.pool().symbol(term), argument);
  });
}

Strictness::Arguments Strictness::arguments_needed_in(std::span<const TermId> roots) const {
  Arguments arguments = 0;
  for (const TermId term : needed_in(roots)) {
    const std::optional<Position> position = book_.position_of(term);
    if (position && book_.positions().depth(*position) == 1) {
      arguments |= 1U << book_.positions().last_index(*position);
    }
  }
  return arguments;
}

Strictness::Arguments Strictness::needed_by_first_condition(RuleId rule) const {
  if (book_[rule].conditions.empty()) return 0;
  const Condition& first = book_[rule].conditions.front();
  return arguments_needed_in(std::array{first.left, first.right});
}

Strictness::Arguments Strictness::recompute(Symbol symbol) const {
  Arguments by_every_rule = ~0U;
  Arguments before_stuck = 0;
  for (const RuleId id : book_.rules_of(symbol)) {
    const PlacedRule& rule = book_[id];
    const Shape& shape = shapes_[id.index()];
    Arguments needed = shape.inspected | shape.awaited | arguments_needed_in(rule.terms());
    for (const RuleId sibling : shape.siblings) needed |= needed_by_first_condition(sibling);
    by_every_rule &= needed;

    if (std::has_single_bit(shape.inspected)) before_stuck |= shape.inspected;
    if (shape.inspected == 0 && rule.equalities.empty()) {
      before_stuck |= rule.conditions.empty() ? ~0U : needed_by_first_condition(id);
    }
  }
  // Where a stuck call is never dropped, the result holds it and needs all its arguments.
  const bool may_drop = sensitivity_.may_drop_stuck(book_.signature()[symbol].result);
  return may_drop ? by_every_rule & before_stuck : by_every_rule;
}

}  // namespace setjit::automaton
