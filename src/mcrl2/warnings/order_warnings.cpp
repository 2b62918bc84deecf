// Many equations that overlap are harmless: `xor(tt, x) = neg(x)` and `xor(x, ff) = x` meet at
// `xor(tt, ff)`, where both give `tt`. So each overlap is simplified, and split on the constructors
// that its conditions ask about. It counts only if it can then still apply and differ.
#include "mcrl2/warnings/order_warnings.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "mcrl2/translation/symbolic/call_graph.hpp"
#include "mcrl2/translation/symbolic/exclusion.hpp"
#include "mcrl2/translation/symbolic/simplifier.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

/// An overlap that is not seen to be harmless within so many cases gets its warning.
constexpr std::size_t most_overlap_cases = 256;
/// Past so many pairs for one function, an equation is compared only with its nearest neighbours.
constexpr std::size_t most_pairs = 5000;

class OrderReview {
public:
  explicit OrderReview(Library& library)
      : library_(library), rules_(library.rules()), pool_(library.pool()) {}

  /// The first two equations of the symbol between which the order decides.
  std::optional<std::pair<std::size_t, std::size_t>> first_rivals(Symbol symbol) {
    std::vector<std::size_t> own = library_.rules_of(symbol);
    std::erase_if(own, [&](std::size_t rule) { return rules_.rules[rule].built_in; });
    const std::size_t place = most_telling_argument(own, library_.signature()[symbol].arity());
    std::map<Symbol, std::vector<std::size_t>> by_key;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const Symbol wanted = key(own[i], place);
      const auto nearest = [&](std::span<const std::size_t> rules) {
        return rules.last(std::min(rules.size(), pairs_tried_ < most_pairs ? SIZE_MAX : 2));
      };
      std::vector<std::size_t> earlier;
      std::ranges::merge(nearest(wanted ? by_key[wanted] : std::span(own).first(i)),
                         nearest(wanted ? by_key[{}] : std::span<std::size_t>()),
                         std::back_inserter(earlier));
      pairs_tried_ += earlier.size();
      for (const std::size_t rival : earlier) {
        if (order_decides(rival, own[i])) return std::pair(rival, own[i]);
      }
      by_key[wanted].push_back(own[i]);
    }
    return std::nullopt;
  }

private:
  Symbol key(std::size_t rule, std::size_t place) const {
    const std::span<const TermId> patterns = pool_.arguments(rules_.rules[rule].lhs);
    return place < patterns.size() ? pool_.symbol(patterns[place]) : Symbol{};
  }

  /// Rules are compared only if they agree on this argument's symbol, so a table costs little.
  std::size_t most_telling_argument(std::span<const std::size_t> own, std::size_t arity) const {
    std::pair<std::size_t, std::size_t> best;
    for (std::size_t place = 0; place < arity && best.first < own.size() / 2; ++place) {
      std::set<Symbol> keys;
      for (const std::size_t rule : own) keys.insert(key(rule, place));
      best = std::max(best, {keys.size(), place});
    }
    return best.second;
  }

  bool order_decides(std::size_t earlier, std::size_t later) {
    for (std::size_t place = 0; place < pool_.arguments(rules_.rules[later].lhs).size(); ++place) {
      const Symbol a = key(earlier, place);
      const Symbol b = key(later, place);
      if (a && b && a != b) return false;
    }
    if (!may_conflict(rules_, rules_.rules[earlier], rules_.rules[later])) return false;
    std::vector open{critical_pair(pool_, rules_.rules[earlier], rules_.rules[later], pool_)};
    for (std::size_t cases = 0; !open.empty(); ++cases) {
      CriticalPair pair = std::move(open.back());
      open.pop_back();
      for_each_term(pair, [&](TermId& term) { term = simplified(library_, term); });
      if (!may_differ(pair)) continue;
      if (cases >= most_overlap_cases || !split(pair, open)) return true;
    }
    return false;
  }

  static void for_each_term(CriticalPair& pair, const auto& visit) {
    visit(pair.first);
    visit(pair.second);
    for (automaton::Condition& condition : pair.conditions) {
      visit(condition.left);
      visit(condition.right);
    }
  }

  const Operation* operation_at(TermId term) const {
    const Instance* instance = library_.instance_of(pool_.symbol(term));
    return instance == nullptr ? nullptr : instance->operation;
  }

  /// Whether a simplified term needs something like `head([])`, which has no value.
  bool is_undefined(TermId term) const {
    const auto is_strict = [&](TermId parent, std::uint32_t argument) {
      const Operation* operation = operation_at(parent);
      return operation != nullptr && (argument == 0 || operation->role != Operation::Role::lazy);
    };
    return std::ranges::any_of(pool_.subterms({&term, 1}, is_strict), [&](TermId part) {
      const Function* own = library_.declarations().function_of(pool_.symbol(part));
      const std::string_view name = operation_at(part) == nullptr ? "" : operation_at(part)->name;
      const bool selects = own != nullptr ? own->is_projection
                                          : name == "head" || name == "tail" || name == "rhead" ||
                                                name == "rtail" || name == ".";
      const Symbol argument = selects ? pool_.symbol(pool_.arguments(part).front()) : Symbol{};
      return argument && library_.signature()[argument].distinct &&
             (own != nullptr || library_.signature()[argument].arity() == 0);
    });
  }

  /// Two calls of one symbol differ only if two of their arguments do.
  bool may_differ(CriticalPair pair) const {
    if (std::ranges::any_of(pair.conditions, [&](const automaton::Condition& condition) {
          return is_undefined(condition.left) || is_undefined(condition.right);
        })) {
      return false;
    }
    std::set<std::pair<TermId, TermId>> seen;
    for (std::vector<std::pair<TermId, TermId>> open{{pair.first, pair.second}}; !open.empty();) {
      const auto [left, right] = open.back();
      open.pop_back();
      if (left == right || !seen.emplace(left, right).second) continue;
      pair.conditions.push_back({automaton::Condition::Kind::unequal, left, right});
      const bool can_differ = may_hold(rules_.signature, pool_, pair.conditions);
      pair.conditions.pop_back();
      if (!can_differ) continue;
      if (!pool_.symbol(left) || pool_.symbol(left) != pool_.symbol(right)) return true;
      for (std::size_t i = 0; i < pool_.arguments(left).size(); ++i)
        open.emplace_back(pool_.arguments(left)[i], pool_.arguments(right)[i]);
    }
    return false;
  }

  /// Adds a case for each value that a variable must or can have. False if there is no such
  /// variable.
  bool split(const CriticalPair& pair, std::vector<CriticalPair>& into) {
    const auto [variable, values] = cases(pair);
    for (const TermId value : values) {
      std::unordered_map<TermId, TermId> copies{{variable, value}};
      for_each_term(into.emplace_back(pair),
                    [&](TermId& term) { term = pool_.copy(pool_, term, copies); });
    }
    return !values.empty();
  }

  std::pair<TermId, std::vector<TermId>> cases(const CriticalPair& pair) {
    std::vector<TermId> terms;
    for (auto [kind, left, right] : pair.conditions) {
      terms.insert(terms.end(), {left, right});
      if (operation_at(left) != nullptr && operation_at(left)->name == "==" &&
          pool_.symbol(right) == rules_.signature.truth_value(true)) {
        right = pool_.arguments(left)[1];
        left = pool_.arguments(left)[0];
      }
      if (!pool_.is_variable(left)) std::swap(left, right);
      if (pool_.is_variable(left) && std::ranges::count(pool_.subterms(right), left) == 0)
        return {left, {right}};
    }
    terms.insert(terms.end(), {pair.first, pair.second});
    for (const TermId call : pool_.subterms(terms)) {
      for (std::size_t place = 0; place < pool_.arguments(call).size(); ++place) {
        const TermId argument = pool_.arguments(call)[place];
        if (!pool_.is_variable(argument)) continue;
        if (std::vector<TermId> values = forms(pool_.symbol(call), place); !values.empty())
          return {argument, std::move(values)};
      }
    }
    return {};
  }

  /// A term for each constructor, where the rules of `symbol` look at one in this place.
  std::vector<TermId> forms(Symbol symbol, std::size_t place) {
    const std::vector<std::size_t> rules = library_.rules_of(symbol);
    if (std::ranges::none_of(rules, [&](std::size_t rule) { return bool{key(rule, place)}; }))
      return {};
    const auto form = [&](Symbol constructor) {
      const std::string stem = "case " + std::to_string(++forms_made_) + '.';
      return pool_.apply(
          constructor, numbered_variables(pool_, stem, library_.signature()[constructor].arity()));
    };
    const Sort sort = library_.sorts().lift(library_.signature()[symbol].arguments[place]);
    if (sort.depth > 0)
      return {form(library_.shared(operation("|>", 2))), form(library_.shared(operation("[]", 0)))};
    if (sort == bool_sort)
      return {form(rules_.signature.truth_value(true)), form(rules_.signature.truth_value(false))};
    std::vector<TermId> values;
    for (const Function* constructor : library_.declarations().constructors(sort))
      values.push_back(form(constructor->symbol));
    return values;
  }

  Library& library_;
  automaton::RuleSet& rules_;
  automaton::TermPool& pool_;
  std::size_t forms_made_ = 0;
  std::size_t pairs_tried_ = 0;
};

}  // namespace

std::vector<std::string> warn_of_rule_order(Library& library, std::vector<TermId> terms) {
  const std::unordered_set<Symbol> reached = CallGraph(library).reached(std::move(terms));
  std::vector<Symbol> heads;
  std::set<Symbol> seen;
  for (const automaton::Rule& rule : library.rules().rules) {
    const Symbol head = library.pool().symbol(rule.lhs);
    // The call graph does not see into the built-in operations, nor which function is applied.
    const bool is_called = reached.contains(head) || !library.declarations().function_of(head);
    if (!rule.built_in && is_called && seen.insert(head).second) heads.push_back(head);
  }
  std::vector<std::string> warnings;
  for (const Symbol head : heads) {
    const auto rivals = OrderReview(library).first_rivals(head);
    if (!rivals) continue;
    const automaton::Rule& later = library.rules().rules[rivals->second];
    TermId named = later.lhs;  // `f(x)(y)` is an equation of `f`.
    while (!library.declarations().function_of(library.pool().symbol(named)) &&
           !library.instance_of(library.pool().symbol(named)) &&
           !library.pool().arguments(named).empty() &&
           library.pool().symbol(library.pool().arguments(named).front())) {
      named = library.pool().arguments(named).front();
    }
    warnings.push_back(later.place.file + ':' + std::to_string(later.place.line) + ':' +
                       std::to_string(later.place.column) + ": warning: this equation of " +
                       formats::quote(library.signature()[library.pool().symbol(named)].name) +
                       " overlaps with that on line " +
                       std::to_string(library.rules().rules[rivals->first].place.line) +
                       ", and they may disagree; by rule order the earlier one wins here, but "
                       "mCRL2 may take either");
  }
  return warnings;
}

}  // namespace setjit::mcrl2
