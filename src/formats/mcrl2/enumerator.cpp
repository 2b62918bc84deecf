// Which variable gets its values next, and from where.
#include "formats/mcrl2/enumerator.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "formats/mcrl2/closures.hpp"
#include "formats/mcrl2/sort_values.hpp"

namespace setjit::mcrl2 {
namespace {

/// Trying so many values of a finite sort costs no more than working out which can pass.
constexpr std::uint64_t few_values = 16;

bool mentions(const automaton::TermPool& pool, std::span<const TermId> terms,
              std::span<const TypedTerm> variables) {
  if (variables.empty()) return false;
  return std::ranges::any_of(pool.subterms(terms), [&](TermId part) {
    return pool.is_variable(part) && std::ranges::count(variables, part, &TypedTerm::term) > 0;
  });
}

}  // namespace

TermId Enumerator::exists(std::span<const TypedTerm> variables, TermId condition, bool wanted,
                          Symbol quantifier) {
  quantifier_ = quantifier;
  list_ = nullptr;
  return solve(
      {{variables.begin(), variables.end()}, conjuncts(condition, wanted), builder_.truth(true)});
}

TermId Enumerator::solutions(std::span<const TypedTerm> variables, TermId condition, TermId item,
                             const SolutionList& list) {
  quantifier_ = {};
  list_ = &list;
  if (lists_of_ != list.cons) define_list_operations();
  const TermId one = pool().apply(list.cons, {item, nothing()});
  return solve({{variables.begin(), variables.end()}, conjuncts(condition, true), one});
}

/// Tests that are all true just where `condition` has the value `wanted`.
std::vector<TermId> Enumerator::conjuncts(TermId condition, bool wanted) {
  std::vector<TermId> found;
  std::set<std::pair<TermId, bool>> seen;
  for (std::vector<std::pair<TermId, bool>> rest{{condition, wanted}}; !rest.empty();) {
    const auto [part, value] = rest.back();
    rest.pop_back();
    if (part == builder_.truth(value) || !seen.emplace(part, value).second) continue;
    const Instance* instance = library_.instance_of(pool().symbol(part));
    const std::string_view name = instance == nullptr ? "" : instance->operation->name;
    const std::span<const TermId> arguments = pool().arguments(part);
    if (name == "!") {
      rest.emplace_back(arguments[0], !value);
    } else if (value ? name == "&&" : name == "||" || name == "=>") {
      rest.emplace_back(arguments[1], value);
      rest.emplace_back(arguments[0], value != (name == "=>"));
    } else {
      found.push_back(value ? part : builder_.apply("!", bool_sort, {part}));
    }
  }
  return found;
}

TermId Enumerator::conjunction(std::span<const TermId> tests) {
  TermId all = tests.back();
  for (std::size_t i = tests.size() - 1; i-- > 0;)
    all = builder_.apply("&&", bool_sort, {tests[i], all});
  return all;
}

/// Whether a test can lead back to the quantifier. It may then end only because earlier tests guard
/// it, as in `wins(n) = exists i: Nat. i < n && !wins(n - 1)`, so it must not overtake them.
bool Enumerator::recurses(TermId test) {
  if (!quantifier_) return false;
  std::unordered_set<Symbol> seen;
  for (std::vector<TermId> open{test}; !open.empty();) {
    for (const TermId part : pool().subterms(std::exchange(open, {}))) {
      const Symbol symbol = pool().symbol(part);
      if (symbol == quantifier_) return true;
      if (!symbol || library_.instance_of(symbol) != nullptr || !seen.insert(symbol).second)
        continue;
      library_.closures().add_bodies(symbol, open);
      for (const std::size_t index : library_.rules_of(symbol)) {
        const automaton::Rule& rule = library_.rules().rules[index];
        open.push_back(rule.rhs);
        for (const auto& [kind, left, right] : rule.conditions)
          open.insert(open.end(), {left, right});
      }
    }
  }
  return false;
}

TermId Enumerator::solve(Problem problem) {
  while (substitute_equation(problem)) {
  }
  std::erase_if(problem.variables, [&](const TypedTerm& variable) {
    return !mentions(pool(), problem.tests, {&variable, 1}) &&
           !mentions(pool(), {&problem.result, 1}, {&variable, 1});
  });
  std::vector<TermId> ready;
  for (const TermId test : std::exchange(problem.tests, {})) {
    const bool waits = mentions(pool(), {&test, 1}, problem.variables) ||
                       (!problem.tests.empty() && recurses(test));
    (waits ? problem.tests : ready).push_back(test);
  }
  const TermId inner = problem.variables.empty() ? problem.result : enumerate(problem);
  if (ready.empty()) return inner;
  if (list_ != nullptr) return pool().apply(guard_, {conjunction(ready), inner});
  if (inner != builder_.truth(true)) ready.push_back(inner);
  return conjunction(ready);
}

/// Replaces a variable `x` by `e` where a test is `x == e`, and tells whether there was one.
bool Enumerator::substitute_equation(Problem& problem) {
  for (TermId& test : problem.tests) {
    const Instance* instance = library_.instance_of(pool().symbol(test));
    if (instance == nullptr || instance->operation->name != "==") continue;
    for (const std::size_t side : {0, 1}) {
      const auto variable =
          std::ranges::find(problem.variables, pool().arguments(test)[side], &TypedTerm::term);
      const TermId value = pool().arguments(test)[1 - side];
      if (variable == problem.variables.end() || mentions(pool(), {&value, 1}, {&*variable, 1}) ||
          !(library_.equality_is_identity() || variable->sort.numeric())) {
        continue;
      }
      std::unordered_map<TermId, TermId> values{{variable->term, value}};
      test = variable->sort == int_sort ? builder_.truth(true)
                                        : SortValues(library_).within(variable->sort, value);
      if (instance->first == real_sort && variable->sort != real_sort) {
        test = builder_.apply("&&", bool_sort, {builder_.helper("_is_integer", {value}), test});
      }
      problem.variables.erase(variable);
      std::erase(problem.tests, builder_.truth(true));
      for (TermId& other : problem.tests) other = pool().copy(pool(), other, values);
      problem.result = pool().copy(pool(), problem.result, values);
      return true;
    }
  }
  return false;
}

// The first variable that is sure to have few values goes first, and then one that may.
TermId Enumerator::enumerate(const Problem& problem) {
  std::optional<std::pair<std::size_t, Domain>> second_best;
  for (std::size_t i = 0; i < problem.variables.size(); ++i) {
    const std::uint64_t count = SortValues(library_).count(problem.variables[i].sort);
    if (count <= few_values) return enumerate_one(problem, i, {});
    Domain domain = Domains(library_, problem.variables[i], problem.variables).of(problem.tests);
    if (count != SortValues::infinite || domain.bounded() == Domain::Bounded::yes) {
      return enumerate_one(problem, i, domain);
    }
    if (!second_best &&
        (domain.bounded() != Domain::Bounded::no || problem.variables.size() == 1)) {
      second_best.emplace(i, std::move(domain));
    }
  }
  if (second_best) return enumerate_one(problem, second_best->first, second_best->second);
  return enumerate_together(problem);
}

TermId Enumerator::enumerate_one(Problem problem, std::size_t index, const Domain& domain) {
  const auto place = problem.variables.begin() + static_cast<std::ptrdiff_t>(index);
  std::rotate(problem.variables.begin(), place, place + 1);
  const TypedTerm variable = problem.variables.front();
  Problem inner = problem;
  inner.variables.erase(inner.variables.begin());
  Domains domains(library_, variable, problem.variables);
  if (domain.further.empty() && domain.bounded() == Domain::Bounded::yes) {
    return loop_between(variable.term, domains.tightest(domain.lower, false),
                        domains.tightest(domain.upper, true), solve(inner));
  }

  SortValues values(library_);
  TermId list;
  if (values.count(variable.sort) != SortValues::infinite) {
    list = values.all(variable.sort);
  } else if (domain.bounded() == Domain::Bounded::yes) {
    list = builder_.helper("_open_bound");  // Reached only where a bound is an open term.
  } else {
    const TermId test = test_closure(problem, 1);
    const TermId shape = builder_.helper("_shape", {}, variable.sort);
    const TermId may_stop = builder_.truth(list_ == nullptr);
    list =
        variable.sort.is(Sort::Kind::pos) || variable.sort.is(Sort::Kind::nat) ||
                variable.sort == int_sort
            ? builder_.helper("_search_numbers", {domains.as_term(domain), test, shape, may_stop})
            : builder_.helper("_search", {test, shape, may_stop});
  }
  if (!domain.further.empty()) {
    list = builder_.helper("_members", {domains.as_term(domain), list});
    const TermId within = values.within(variable.sort, variable.term);
    if (within != builder_.truth(true)) inner.tests.insert(inner.tests.begin(), within);
  }
  return loop_over({&variable.term, 1}, list, solve(inner));
}

/// One search for all variables, so that none of them waits for another that has no end.
TermId Enumerator::enumerate_together(const Problem& problem) {
  std::vector<TermId> variables;
  variables.reserve(problem.variables.size());
  for (const TypedTerm& variable : problem.variables) variables.push_back(variable.term);
  const TermId list =
      builder_.helper("_search", {test_closure(problem, variables.size()),
                                  SortValues(library_).tuple_shape(problem.variables),
                                  builder_.truth(list_ == nullptr)});
  return loop_over(variables, list, solve({{}, problem.tests, problem.result}));
}

}  // namespace setjit::mcrl2
