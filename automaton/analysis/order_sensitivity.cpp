#include "automaton/analysis/order_sensitivity.hpp"

#include <algorithm>
#include <map>

#include "automaton/analysis/convergence.hpp"

namespace setjit::automaton {
namespace {

/// Calls `grow` on every symbol until it has returned false for all.
template <class Grow>
void close_over_symbols(const Signature& signature, Grow grow) {
  for (bool grown = true; grown;) {
    grown = false;
    for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) grown |= grow(Symbol{i});
  }
}

/// The sort of the place where an obligation stands: a literal has none of its own.
Sort sort_at(const RuleBook& book, const Pattern& pattern, std::uint32_t index) {
  const Sort own = book.signature()[pattern[index].symbol].result;
  if (own != runtime::any_sort) return own;
  const Symbol parent = pattern[pattern[index].parent].symbol;
  return book.signature()[parent].arguments[book.positions().last_index(pattern[index].position)];
}

/// Whether two conditional rules of the symbol agree, and have different left-hand sides.
bool has_racing_conditions(const RuleBook& book, Symbol head) {
  // Rules whose results have different roots disagree, so they are paired only within each root.
  // None stands for a variable, which may be anything.
  std::map<Symbol, std::vector<RuleId>> by_root;
  const RuleSet& written = book.rule_set();
  for (const RuleId id : book.rules_of(head)) {
    if (book[id].built_in || book[id].conditions.empty()) continue;
    by_root[written.pool.symbol(written.rules[id.index()].rhs)].push_back(id);
  }
  std::size_t pairs = 0;
  const auto race = [&](const std::vector<RuleId>& some, const std::vector<RuleId>& others) {
    return std::ranges::any_of(some, [&](RuleId one) {
      return std::ranges::any_of(others, [&](RuleId other) {
        if (++pairs > most_rules_to_pair * most_rules_to_pair) return true;
        return book[one].lhs != book[other].lhs && book.overlap(one, other) == Overlap::agree;
      });
    });
  };
  const std::vector<RuleId> open = by_root[Symbol{}];
  return std::ranges::any_of(by_root, [&](const auto& group) {
    return race(group.second, group.second) || (group.first && race(group.second, open));
  });
}

}  // namespace

bool OrderSensitivity::Sorts::add(Sort sort) {
  if (has(sort)) return false;
  members_[sort.index()] = true;
  empty_ = false;
  return true;
}

OrderSensitivity::OrderSensitivity(const RuleBook& book)
    : single_step_(book.signature()),
      ordered_(book.signature()),
      compared_(book.signature()),
      holding_compared_(book.signature()),
      dropped_(book.signature()) {
  find_compared(book);
  find_races(book);
  if (book.order().is_free()) return;
  find_single_step_sorts(book);
  find_dropped(book);
  compares_after_each_step_ = !compared_.empty() && may_loop_at_the_root(book.rule_set());
}

void OrderSensitivity::find_single_step_sorts(const RuleBook& book) {
  std::vector<bool> has_such_rule(book.signature().symbol_count());
  for (const PlacedRule& rule : book.rules()) {
    for (std::uint32_t i = 1; i < rule.pattern.size() && !rule.built_in; ++i) {
      if (!book.is_defined(rule.pattern[i].symbol)) continue;
      dropped_.add(sort_at(book, rule.pattern, i));
      if (!rule.matches_thunks) continue;
      has_such_rule[rule.head().index()] = true;
      single_step_.add(sort_at(book, rule.pattern, i));
    }
  }
  // Whatever such a symbol's rules inspect may decide a race with an inner rule.
  for (const PlacedRule& rule : book.rules()) {
    for (std::uint32_t i = 1; i < rule.pattern.size() && has_such_rule[rule.head().index()]; ++i) {
      ordered_.add(sort_at(book, rule.pattern, i));
    }
  }
  close_over_symbols(book.signature(), [&](Symbol symbol) {
    const runtime::SymbolInfo& info = book.signature()[symbol];
    // A symbol of any sort takes on that of its arguments, as `if` does.
    return info.result != runtime::any_sort &&
           std::ranges::any_of(info.arguments, [&](Sort sort) { return is_ordered(sort); }) &&
           ordered_.add(info.result);
  });
}

void OrderSensitivity::find_compared(const RuleBook& book) {
  for (const PlacedRule& rule : book.rules()) {
    has_repeated_variables_ |= !rule.built_in && !rule.equalities.empty();
    if (rule.built_in || rule.compares_forced) continue;
    for (const auto& [first, later] : rule.equalities) {
      const Symbol parent = rule.pattern[*rule.pattern.find(book.positions().parent(later))].symbol;
      compared_.add(book.signature()[parent].arguments[book.positions().last_index(later)]);
    }
  }
  close_over_symbols(book.signature(), [&](Symbol symbol) {
    const runtime::SymbolInfo& info = book.signature()[symbol];
    return compared_.has(info.result) &&
           std::ranges::any_of(info.arguments, [&](Sort sort) { return compared_.add(sort); });
  });
  close_over_symbols(book.signature(), [&](Symbol symbol) {
    const runtime::SymbolInfo& info = book.signature()[symbol];
    const auto holds = [&](Sort sort) {
      return compared_.has(sort) || holding_compared_.has(sort);
    };
    return (compared_.has(info.result) || std::ranges::any_of(info.arguments, holds)) &&
           holding_compared_.add(info.result);
  });
}

void OrderSensitivity::find_races(const RuleBook& book) {
  for (std::uint32_t i = 0; i < book.signature().symbol_count() && !book.order().is_free(); ++i) {
    const auto rules = book.rules_of(Symbol{i});
    if (std::ranges::any_of(rules, [&](RuleId id) { return book[id].races_inner_steps; }) ||
        (rules.size() > 1 && has_racing_conditions(book, Symbol{i}))) {
      seeing_order_.emplace_back(i);
    }
  }
  for (std::uint32_t i = 0; i < book.rules().size() && !repeats_race_conditions_; ++i) {
    const RuleId id{i};
    if (book[id].built_in || book[id].equalities.empty()) continue;
    const auto rules = book.rules_of(book[id].head());
    repeats_race_conditions_ =
        rules.size() > most_rules_to_pair || std::ranges::any_of(rules, [&](RuleId other) {
          return other < id && !book[other].conditions.empty() &&
                 book.overlap(other, id) == Overlap::agree;
        });
  }
}

void OrderSensitivity::find_dropped(const RuleBook& book) {
  // Where two rules overlap, a stuck term rules out the one that looks at it and leaves the other.
  const auto add_unless_shared = [&](const Pattern& pattern, const Pattern* other) {
    bool grown = false;
    for (std::uint32_t i = 1; i < pattern.size(); ++i) {
      if (other != nullptr && other->find(pattern[i].position)) continue;
      grown |= dropped_.add(sort_at(book, pattern, i));
    }
    return grown;
  };
  for (std::uint32_t i = 0; i < book.signature().symbol_count(); ++i) {
    const auto rules = book.rules_of(Symbol{i});
    for (std::size_t later = 0; later < rules.size() && !book[rules[later]].built_in; ++later) {
      const Pattern& pattern = book[rules[later]].pattern;
      if (rules.size() > most_rules_to_pair) {
        add_unless_shared(pattern, nullptr);
        continue;
      }
      for (const RuleId earlier : rules.first(later)) {
        if (book.overlap(earlier, rules[later]) == Overlap::none) continue;
        add_unless_shared(pattern, &book[earlier].pattern);
        add_unless_shared(book[earlier].pattern, &pattern);
      }
    }
  }
  // A stuck argument makes its parent stuck, and is dropped with it.
  close_over_symbols(book.signature(), [&](Symbol symbol) {
    return may_drop_stuck(book.signature()[symbol].result) &&
           std::ranges::any_of(book.rules_of(symbol), [&](RuleId rule) {
             return !book[rule].built_in && add_unless_shared(book[rule].pattern, nullptr);
           });
  });
}

}  // namespace setjit::automaton
