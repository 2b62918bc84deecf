// How the enumerator avoids loops inside loops.
//
// `exists x, y. p(x) && q(y)` is two quantifiers, and so is `exists x, y. p(x) || q(y)`. A problem
// with too many assignments to try is *wide*. It is also simplified, and where a test still needs
// most of the variables, its symbolic copy is asked before each loop whether that loop can find
// anything.
#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "mcrl2/translation/closures.hpp"
#include "mcrl2/translation/enumeration/enumerator.hpp"
#include "mcrl2/translation/sort_values.hpp"
#include "mcrl2/translation/symbolic/simplifier.hpp"

namespace setjit::mcrl2 {
namespace {

/// Trying so many assignments takes about as long as compiling the rules that would avoid them.
constexpr std::uint64_t most_assignments_tried = 65'536;
/// Bounds are known only at run time, so a variable of an infinite sort counts for this many
/// values.
constexpr std::uint64_t usual_bound = 8;
/// Each case repeats the other tests, so cases inside cases multiply.
constexpr std::size_t most_cases = 1024;

}  // namespace

std::uint64_t Enumerator::width(std::span<const TypedTerm> variables) {
  std::uint64_t product = 1;
  for (const TypedTerm& variable : variables) {
    const std::uint64_t count = SortValues(library_).count(variable.sort);
    const std::uint64_t factor =
        count == SortValues::infinite ? usual_bound : std::min(count, most_assignments_tried + 1);
    product = std::min(product * factor, most_assignments_tried + 1);
  }
  return product;
}

bool Enumerator::is_wide(std::span<const TypedTerm> variables) {
  return width(variables) > most_assignments_tried;
}

bool Enumerator::is_wide(TermId test, const Problem& problem) {
  return is_wide(mentioned({&test, 1}, problem.variables));
}

/// Makes one problem of `exists x. exists y. ...` over finite sorts, if that one is wide.
void Enumerator::absorb_nested(Problem& problem) {
  const auto is_infinite = [&](const Binder::Variable& variable) {
    return SortValues(library_).count(variable.sort) == SortValues::infinite;
  };
  Problem whole{problem.variables, {}, problem.result};
  for (std::vector<TermId> rest(problem.tests.rbegin(), problem.tests.rend()); !rest.empty();) {
    const TermId test = rest.back();
    rest.pop_back();
    const bool wanted = pool().symbol(test) != library_.shared(operation("!", 1));
    const TermId call = wanted ? test : pool().arguments(test).front();
    const Closures::Quantifier* inner = library_.closures().quantifier(pool().symbol(call));
    if (inner == nullptr || (inner->binder.keyword == "exists") != wanted ||
        whole.variables.size() > most_cases ||
        std::ranges::any_of(inner->binder.variables, is_infinite) ||
        mentioned({&call, 1}, whole.variables).empty()) {
      whole.tests.push_back(test);
      continue;
    }
    std::unordered_map<TermId, TermId> values;
    for (const TermId parameter : inner->abstraction.parameters)
      values.emplace(parameter, pool().arguments(call)[values.size()]);
    for (std::size_t i = 0; i < inner->binder.variables.size(); ++i) {
      const TermId fresh = pool().variable("nested " + std::to_string(whole.variables.size()));
      whole.variables.push_back({inner->binder.variables[i].sort, fresh});
      values[inner->abstraction.variables[i]] = fresh;
    }
    const std::vector<TermId> tests =
        conjuncts(pool().copy(pool(), inner->abstraction.body, values), wanted);
    rest.insert(rest.end(), tests.rbegin(), tests.rend());
  }
  if (is_wide(whole.variables)) problem = std::move(whole);
}

void Enumerator::simplify(Problem& problem) {
  if (problem.tests.empty()) return;
  problem.tests = conjuncts(simplified(library_, conjunction(problem.tests)), true);
}

/// Moves a variable to a problem of its own, with all the tests and variables that it is tied to.
Enumerator::Problem Enumerator::take_part(Problem& problem, std::size_t variable) {
  Problem part{{problem.variables[variable]}, {}, builder_.truth(true), problem.is_simplified};
  const auto is_tied = [&](TermId test) { return !mentioned({&test, 1}, part.variables).empty(); };
  for (std::size_t known = 0; known != part.variables.size();) {
    known = part.variables.size();
    part.tests.clear();
    std::ranges::copy_if(problem.tests, std::back_inserter(part.tests), is_tied);
    if (!part.tests.empty()) part.variables = mentioned(part.tests, problem.variables);
  }
  std::erase_if(problem.tests, is_tied);
  std::erase_if(problem.variables, [&](const TypedTerm& other) {
    return std::ranges::count(part.variables, other.term, &TypedTerm::term) > 0;
  });
  return part;
}

TermId Enumerator::solve_in_parts(Problem problem, std::size_t first) {
  Problem part = take_part(problem, first);
  if (problem.variables.empty()) return {};
  const TermId found = solve(std::move(part));
  return builder_.helper("_both", {found, solve(std::move(problem))});
}

/// In a wide sum, finite variables on which the item does not depend need only have some solution.
TermId Enumerator::solve_unused_part(const Problem& problem) {
  const auto is_infinite = [&](const TypedTerm& variable) {
    return SortValues(library_).count(variable.sort) == SortValues::infinite;
  };
  for (std::size_t i = 0; problem.is_simplified && i < problem.variables.size(); ++i) {
    if (!mentioned({&problem.result, 1}, {&problem.variables[i], 1}).empty()) continue;
    Problem rest = problem;
    Problem part = take_part(rest, i);
    if (!mentioned({&problem.result, 1}, part.variables).empty() ||
        std::ranges::any_of(part.variables, is_infinite)) {
      continue;
    }
    const SolutionList* const list = std::exchange(list_, nullptr);
    const TermId found = solve(std::move(part));
    list_ = list;
    return pool().apply(guard_, {found, solve(std::move(rest))});
  }
  return {};
}

/// Tests of which one is true just where `test` is.
std::vector<TermId> Enumerator::disjuncts(TermId test) {
  const auto negation = [&](TermId term) { return builder_.apply("!", bool_sort, {term}); };
  std::vector<TermId> found;
  for (const TermId denial : conjuncts(test, false)) {
    const bool wanted = pool().symbol(denial) == library_.shared(operation("!", 1));
    const TermId core = wanted ? pool().arguments(denial).front() : denial;
    const Instance* instance = library_.instance_of(pool().symbol(core));
    if (instance == nullptr || instance->operation->name != "if") {
      found.push_back(wanted ? core : negation(core));
      continue;
    }
    const std::vector<TermId> parts(pool().arguments(core).begin(), pool().arguments(core).end());
    for (const std::size_t branch : {1, 2}) {
      found.push_back(builder_.apply("&&", bool_sort,
                                     {branch == 1 ? parts[0] : negation(parts[0]),
                                      wanted ? parts[branch] : negation(parts[branch])}));
    }
  }
  return found;
}

/// Where one test alone is wide and is a disjunction, each of its narrow cases is a problem of its
/// own. The others stay together, so that none waits for a loop that finds nothing.
TermId Enumerator::solve_by_cases(const Problem& problem) {
  const auto is_wide_test = [&](TermId test) { return is_wide(test, problem); };
  if (!problem.is_simplified || std::ranges::count_if(problem.tests, is_wide_test) != 1) return {};
  const auto place = std::ranges::find_if(problem.tests, is_wide_test) - problem.tests.begin();
  std::vector<TermId> cases;
  TermId wide;
  for (const TermId one : disjuncts(problem.tests[place])) {
    // A case that is a disjunction itself, but for narrow tests, will be split again.
    const auto is_whole = [&](TermId test) {
      return is_wide_test(test) && disjuncts(test).size() == 1;
    };
    if (std::ranges::none_of(conjuncts(one, true), is_whole)) {
      cases.push_back(one);
    } else {
      wide = wide ? builder_.apply("||", bool_sort, {wide, one}) : one;
    }
  }
  if (wide) cases.push_back(wide);
  if (cases.size() < 2 || cases_made_ + cases.size() > most_cases) return {};
  cases_made_ += cases.size();
  TermId found;
  for (std::size_t i = cases.size(); i-- > 0;) {
    Problem one = problem;
    one.tests[place] = cases[i];
    const TermId own = solve(std::move(one));
    found = found ? join(own, found) : own;
  }
  return found;
}

TermId Enumerator::unless_ruled_out(const Problem& problem, TermId loops) {
  const TermId test = test_closure(problem, 0);
  const TermId nothing_known = builder_.helper("_known", {builder_.list({})});
  return builder_.helper("_when",
                         {builder_.helper("_rules_out", {nothing_known, test}), nothing(), loops});
}

}  // namespace setjit::mcrl2
