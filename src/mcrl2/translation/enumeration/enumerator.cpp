// Which variable gets its values next, and from where.
#include "mcrl2/translation/enumeration/enumerator.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "mcrl2/translation/sort_values.hpp"
#include "mcrl2/translation/symbolic/call_graph.hpp"

namespace setjit::mcrl2 {
namespace {

/// Trying so many values of a finite sort costs no more than working out which can pass.
constexpr std::uint64_t few_values = 16;

}  // namespace

TermId Enumerator::exists(std::span<const TypedTerm> variables, TermId condition, bool wanted,
                          Symbol quantifier) {
  quantifier_ = quantifier;
  list_ = nullptr;
  Problem problem{
      {variables.begin(), variables.end()}, conjuncts(condition, wanted), builder_.truth(true)};
  absorb_nested(problem);
  return solve(std::move(problem));
}

TermId Enumerator::solutions(std::span<const TypedTerm> variables, TermId condition, TermId item,
                             const SolutionList& list) {
  quantifier_ = {};
  list_ = &list;
  cases_made_ = 0;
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
  return quantifier_ && CallGraph(library_).reaches(test, quantifier_);
}

std::vector<TypedTerm> Enumerator::mentioned(std::span<const TermId> terms,
                                             std::span<const TypedTerm> variables) {
  if (variables.empty()) return {};
  std::vector<TermId> used = pool().subterms(terms);
  std::erase_if(used, [&](TermId part) { return !pool().is_variable(part); });
  std::vector<TypedTerm> found(variables.begin(), variables.end());
  std::erase_if(found,
                [&](const TypedTerm& one) { return std::ranges::count(used, one.term) == 0; });
  return found;
}

TermId Enumerator::solve(Problem problem) {
  problem.is_simplified = problem.is_simplified || is_wide(problem.variables);
  for (bool changed = true; changed;) {
    if (problem.is_simplified) simplify(problem);
    changed = false;
    while (substitute_equation(problem)) changed = problem.is_simplified;
  }
  std::vector<TermId> terms = problem.tests;
  terms.push_back(problem.result);
  problem.variables = mentioned(terms, problem.variables);
  std::vector<TermId> ready;
  for (const TermId test : std::exchange(problem.tests, {})) {
    const bool waits = !mentioned({&test, 1}, problem.variables).empty() ||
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
      if (variable == problem.variables.end() || !mentioned({&value, 1}, {&*variable, 1}).empty() ||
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
std::optional<Enumerator::Choice> Enumerator::choose(const Problem& problem) {
  std::optional<Choice> second_best;
  for (std::size_t i = 0; i < problem.variables.size(); ++i) {
    const std::uint64_t count = SortValues(library_).count(problem.variables[i].sort);
    if (count <= few_values) return Choice{i, {}, true};
    Domain domain = Domains(library_, problem.variables[i], problem.variables).of(problem.tests);
    if (count != SortValues::infinite || domain.bounded() == Domain::Bounded::yes) {
      return Choice{i, std::move(domain), true};
    }
    if (!second_best &&
        (domain.bounded() != Domain::Bounded::no || problem.variables.size() == 1)) {
      second_best = {i, std::move(domain), false};
    }
  }
  return second_best;
}

TermId Enumerator::enumerate(Problem problem) {
  const std::optional<Choice> next = choose(problem);
  if (problem.variables.size() > 1 &&
      std::ranges::none_of(problem.tests, [&](TermId test) { return recurses(test); })) {
    TermId apart;
    if (list_ != nullptr) {
      apart = solve_unused_part(problem);
    } else {
      // A part that needs a search waits, since another one may show that it need not end.
      if (next && next->is_bounded) apart = solve_in_parts(problem, next->index);
      if (!apart) apart = solve_by_cases(problem);
    }
    if (apart) return apart;
    const auto is_wide_test = [&](TermId test) { return is_wide(test, problem); };
    problem.is_probed = problem.is_probed ||
                        (problem.is_simplified && std::ranges::any_of(problem.tests, is_wide_test));
  }
  if (!next) return enumerate_together(problem);
  const TermId loops = enumerate_one(problem, next->index, next->domain);
  const bool is_worth_it = problem.is_probed && width(problem.variables) > few_values * few_values;
  return is_worth_it ? unless_ruled_out(problem, loops) : loops;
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
  const auto shape = [&] { return builder_.helper("_shape", {}, variable.sort); };
  if (values.count(variable.sort) != SortValues::infinite) {
    // A wide struct is built field by field, so that a test can rule out many values at once.
    const bool is_sifted = variable.sort.is(Sort::Kind::declared) && is_wide({&variable, 1});
    list = is_sifted ? builder_.helper("_sift", {builder_.helper("_whole", {shape()}),
                                                 test_closure(problem, 1)})
                     : values.all(variable.sort);
  } else if (domain.bounded() == Domain::Bounded::yes) {
    list = builder_.helper("_open_bound");  // Reached only where a bound is an open term.
  } else {
    const TermId test = test_closure(problem, 1);
    const TermId task = search_task(problem, shape());
    list = variable.sort.integral() && variable.sort.depth == 0
               ? builder_.helper("_search_numbers", {domains.as_term(domain), test, task})
               : builder_.helper("_search", {test, task});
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
  const TermId shape = SortValues(library_).tuple_shape(problem.variables);
  const TermId list = builder_.helper(
      "_search", {test_closure(problem, variables.size()), search_task(problem, shape)});
  return loop_over(variables, list, solve({{}, problem.tests, problem.result}));
}

}  // namespace setjit::mcrl2
