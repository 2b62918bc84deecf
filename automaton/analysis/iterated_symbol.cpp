#include "automaton/analysis/iterated_symbol.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

namespace setjit::automaton {
namespace {

/// How the rules, as they were written, use the constructors that could be iterated.
class UnaryConstructors {
public:
  explicit UnaryConstructors(const RuleBook& book) : book_(book), pool_(book.rule_set().pool) {
    for (const Rule& rule : book.rule_set().rules) read(rule);
  }

  /// Those that count come first, and among equals those in more rules.
  std::vector<Symbol> ranked() const {
    std::vector<Symbol> symbols;
    for (std::uint32_t i = 0; i < book_.signature().symbol_count(); ++i) {
      if (is_candidate(Symbol{i})) symbols.emplace_back(i);
    }
    std::ranges::sort(symbols, std::greater(), [&](Symbol symbol) {
      return std::tuple(counts(symbol), rule_counts_[symbol.index()], ~symbol.index());
    });
    return symbols;
  }
  /// Whether a recursion takes one off an argument, or puts one around an argument or its result.
  bool counts(Symbol symbol) const { return counting_.contains(symbol); }
  /// Whether one stands right under the other, or a pattern expects either in the same place.
  bool alternate(Symbol one, Symbol other) const {
    return nested_.contains({one, other}) || nested_.contains({other, one}) ||
           std::ranges::any_of(expected_, [&](const auto& place) {
             return place.second.contains(one) && place.second.contains(other);
           });
  }

private:
  bool is_candidate(Symbol symbol) const {
    if (!symbol) return false;
    const Signature& signature = book_.signature();
    const runtime::SymbolInfo& info = signature[symbol];
    if (info.arity() != 1 || info.arguments[0] != info.result || book_.is_defined(symbol))
      return false;
    // An integer has no room for an exponent.
    return info.result == runtime::any_sort ? !signature.has_numbers()
                                            : !signature[info.result].numeric;
  }

  /// What is under the candidates at the root of a term.
  TermId base_of(TermId term) const {
    while (is_candidate(pool_.symbol(term))) term = pool_.arguments(term)[0];
    return term;
  }

  void read(const Rule& rule) {
    const Symbol head = pool_.symbol(rule.lhs);
    const std::span<const TermId> patterns = pool_.arguments(rule.lhs);
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      if (is_candidate(pool_.symbol(patterns[i])))
        expected_[{head, i}].insert(pool_.symbol(patterns[i]));
    }
    std::vector<TermId> sides{rule.lhs, rule.rhs};
    for (const Condition& condition : rule.conditions)
      sides.insert(sides.end(), {condition.left, condition.right});
    std::set<Symbol> used;
    for (const TermId term : pool_.subterms(sides)) {
      const Symbol symbol = pool_.symbol(term);
      if (symbol == head && term != rule.lhs) read_recursive_call(patterns, pool_.arguments(term));
      if (!is_candidate(symbol)) continue;
      used.insert(symbol);
      const Symbol under = pool_.symbol(pool_.arguments(term)[0]);
      if (under == head) counting_.insert(symbol);
      if (is_candidate(under)) nested_.insert({symbol, under});
    }
    for (const Symbol symbol : used) ++rule_counts_[symbol.index()];
  }

  void read_recursive_call(std::span<const TermId> patterns, std::span<const TermId> arguments) {
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      if (patterns[i] == arguments[i] || base_of(patterns[i]) != base_of(arguments[i])) continue;
      for (const TermId side : {patterns[i], arguments[i]}) {
        if (is_candidate(pool_.symbol(side))) counting_.insert(pool_.symbol(side));
      }
    }
  }

  const RuleBook& book_;
  const TermPool& pool_;
  std::vector<std::size_t> rule_counts_ =
      std::vector<std::size_t>(book_.signature().symbol_count());
  std::set<Symbol> counting_;
  std::set<std::pair<Symbol, Symbol>> nested_;
  /// By a symbol with rules, and the index of an argument.
  std::map<std::pair<Symbol, std::size_t>, std::set<Symbol>> expected_;
};

}  // namespace

IteratedSymbols choose_iterated(const RuleBook& book, bool may_alternate) {
  const UnaryConstructors unary(book);
  IteratedSymbols chosen;
  for (const Symbol symbol : unary.ranked()) {
    const std::size_t count = chosen.all().size();
    if (count == chosen.by_mark.size()) break;
    const auto alternates = [&](Symbol other) { return unary.alternate(symbol, other); };
    if (count == 0 || may_alternate ||
        (unary.counts(symbol) && std::ranges::none_of(chosen.all(), alternates))) {
      chosen.by_mark[count] = symbol;
    }
  }
  return chosen;
}

std::optional<Recursion> find_recursion(RuleBook& book, const IteratedSymbols& iterated,
                                        RuleId id) {
  const PlacedRule& rule = book[id];
  const TermPool& pool = book.pool();
  const auto inside = [&](TermId term) {
    return iterated.contains(pool.symbol(term)) ? pool.arguments(term)[0] : TermId{};
  };
  if (!rule.conditions.empty() || !rule.equalities.empty() || rule.has_call_inside) return {};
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
