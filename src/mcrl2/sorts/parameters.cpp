#include "mcrl2/sorts/parameters.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <setjit/error.hpp>

namespace setjit::mcrl2 {
namespace {

Checker resolved(const Expression& expression, const Scope& scope) {
  Checker term(expression, scope);
  term.resolve(unknown_sort);
  return term;
}

bool is_well_sorted(const Expression& expression, const Scope& scope) {
  try {
    resolved(expression, scope);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Gives each parameter that has no sort yet the one that its places in the term demand.
void settle_parameters(const Checker& term, std::span<formats::Parameter> parameters) {
  const SortTable& sorts = term.scope().declarations->sorts();
  std::unordered_map<std::string_view, std::pair<formats::Parameter*, Sort>> by_name;
  for (formats::Parameter& parameter : parameters) {
    by_name[parameter.name] = {&parameter, unknown_sort};
  }
  for (const NodeId id : term.order()) {
    const Node& node = term.expression()[id];
    const auto found = term.is_variable(id) ? by_name.find(node.text) : by_name.end();
    const bool is_applied = term.reading(id).form == Reading::Form::applied;
    const runtime::Sort demanded =
        sorts.lower(is_applied ? term.variable_sort(id) : term.expected(id));
    if (found == by_name.end() || demanded == runtime::any_sort) continue;
    auto& [parameter, earlier] = found->second;
    if (parameter->sort != runtime::any_sort && parameter->sort != demanded) {
      term.scope().source->fail(node.offset, "expected " + sorts.name(term.expected(id)) +
                                                 ", found " + formats::quote(node.text) +
                                                 ", which is also used as " + sorts.name(earlier));
    }
    parameter->sort = demanded;
    earlier = term.expected(id);
  }
}

}  // namespace

Checker check_term(const Expression& expression, const Source& source,
                   const Declarations& declarations, std::span<formats::Parameter> parameters,
                   Variables& variables) {
  const SortTable& sorts = declarations.sorts();
  const Scope scope{&declarations, &source, &variables, true};
  for (const formats::Parameter& parameter : parameters) {
    variables[parameter.name] = sorts.lift(parameter.sort);
  }
  if (parameters.empty()) return resolved(expression, scope);
  const Checker first = resolved(expression, scope);
  settle_parameters(first, parameters);

  std::vector<formats::Parameter*> numbers;
  for (formats::Parameter& parameter : parameters) {
    if (parameter.sort == sorts.lower(int_sort)) numbers.push_back(&parameter);
  }
  // Arithmetic on integers is quicker, so only a term that has a Real in it takes Reals.
  const bool has_reals = std::ranges::any_of(
      first.order(), [&](NodeId node) { return first.expected(node) == real_sort; });
  for (const formats::Parameter* number : numbers) {
    variables[number->name] = has_reals ? real_sort : int_sort;
  }
  if (is_well_sorted(expression, scope)) return resolved(expression, scope);

  for (const formats::Parameter* number : numbers) variables[number->name] = pos_sort;
  for (formats::Parameter* number : numbers) {
    for (const Sort sort : {has_reals ? real_sort : int_sort, int_sort, nat_sort, pos_sort}) {
      variables[number->name] = sort;
      number->sort = sorts.narrow(sort);
      if (is_well_sorted(expression, scope)) break;
    }
  }
  return resolved(expression, scope);
}

}  // namespace setjit::mcrl2
