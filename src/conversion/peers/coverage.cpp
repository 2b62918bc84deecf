// Patterns cover all cases if, however a column of them is split by its constructors, each part is
// left with a row of variables.

#include "conversion/peers/coverage.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "automaton/interpreters/instances.hpp"

namespace setjit::conversion {
namespace {

class Coverage {
public:
  Coverage(const Problem& problem, const std::set<Symbol>& data) : problem_(problem) {
    for (const Symbol symbol : data) data_[problem.signature()[symbol].result].push_back(symbol);
  }

  bool is_total(Symbol symbol) {
    std::vector<Rows> cases{rows_that_always_fire(symbol)};
    for (std::size_t work = 0; !cases.empty();) {
      const Rows rows = std::move(cases.back());
      cases.pop_back();
      if (rows.empty()) return false;
      if (std::ranges::any_of(rows, [&](const Row& row) { return has_only_variables(row); }))
        continue;
      const auto known =
          std::ranges::find_if(rows, [&](const Row& row) { return head(row.back()) != Symbol{}; });
      const std::vector<Symbol> any{Symbol{}};
      for (const Symbol constructor :
           known == rows.end() ? any : data_[problem_.signature()[head(known->back())].result]) {
        cases.push_back(rows_for(rows, constructor));
        work += rows.size() + cases.back().size() * rows.front().size();
        if (work > most_work) return false;
      }
    }
    return true;
  }

private:
  /// Patterns, of which the last is read first. An empty id matches anything.
  using Row = std::vector<TermId>;
  using Rows = std::vector<Row>;

  /// The question is NP-hard.
  static constexpr std::size_t most_work = 10'000'000;

  Symbol head(TermId pattern) const { return pattern ? problem_.pool().symbol(pattern) : Symbol{}; }
  bool has_only_variables(const Row& row) const {
    return std::ranges::all_of(row, [&](TermId pattern) { return !head(pattern); });
  }

  /// Those that are left once the last column has been read, and has shown `constructor`.
  Rows rows_for(const Rows& rows, Symbol constructor) const {
    Rows left;
    for (const Row& row : rows) {
      const Symbol wanted = head(row.back());
      if (wanted && wanted != constructor) continue;
      Row& rest = left.emplace_back(row.begin(), row.end() - 1);
      if (wanted) {
        const auto arguments = problem_.pool().arguments(row.back());
        rest.insert(rest.end(), arguments.begin(), arguments.end());
      } else if (constructor) {
        rest.resize(rest.size() + problem_.signature()[constructor].arity());
      }
    }
    return left;
  }

  /// The linear left-hand sides that have a rule without conditions, a rule for `a = b` and one for
  /// `a <> b`, or a rule `a = c` for each constant of the sort.
  Rows rows_that_always_fire(Symbol symbol) {
    using Test = std::pair<TermId, TermId>;  // A left-hand side, and the left of its condition.
    std::map<Test, std::set<std::pair<Condition::Kind, TermId>>> outcomes;
    Rows rows;
    for (const Rule* rule : problem_.rules_of(symbol)) {
      if (rule->conditions.size() > 1) continue;
      if (!automaton::interpreters::RuleForm(problem_.pool(), *rule).is_linear) continue;
      if (rule->conditions.size() == 1) {
        const auto& [kind, left, right] = rule->conditions.front();
        auto& seen = outcomes[{rule->lhs, left}];
        seen.emplace(kind, right);
        const bool has_both = seen.contains({Condition::Kind::equal, right}) &&
                              seen.contains({Condition::Kind::unequal, right});
        if (!has_both && !lists_all_constants(seen)) continue;
      }
      const auto arguments = problem_.pool().arguments(rule->lhs);
      rows.emplace_back(arguments.begin(), arguments.end());
    }
    return rows;
  }

  bool lists_all_constants(const std::set<std::pair<Condition::Kind, TermId>>& outcomes) {
    std::set<Symbol> constants;
    for (const auto& [kind, term] : outcomes) {
      if (kind == Condition::Kind::equal && head(term) && problem_.pool().arguments(term).empty())
        constants.insert(head(term));
    }
    return !constants.empty() &&
           std::ranges::equal(constants, data_[problem_.signature()[*constants.begin()].result]);
  }

  const Problem& problem_;
  std::map<Sort, std::vector<Symbol>> data_;
};

}  // namespace

std::optional<Symbol> find_partial_symbol(const Problem& problem, std::set<Sort> sorts,
                                          const std::set<Symbol>& data) {
  Coverage coverage(problem, data);
  std::multimap<Sort, Symbol> by_sort;
  for (const Symbol symbol : problem.symbols())
    by_sort.emplace(problem.signature()[symbol].result, symbol);
  std::vector<Sort> open(sorts.begin(), sorts.end());
  const auto reach = [&](Sort sort) {
    if (sorts.insert(sort).second) open.push_back(sort);
  };
  while (!open.empty()) {
    const auto [first, last] = by_sort.equal_range(open.back());
    open.pop_back();
    for (auto entry = first; entry != last; ++entry) {
      const Symbol symbol = entry->second;
      if (!data.contains(symbol) && !coverage.is_total(symbol)) return symbol;
      std::ranges::for_each(problem.signature()[symbol].arguments, reach);
      for (const Rule* rule : problem.rules_of(symbol)) {
        for (const Condition& condition : rule->conditions)
          reach(problem.sort_of(condition.left, problem.variables(*rule)));
      }
    }
  }
  return std::nullopt;
}

}  // namespace setjit::conversion
