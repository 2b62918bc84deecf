#include "explore/successors/unrolling.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>
#include <utility>

namespace setjit::explore {
namespace {

/// Each instance that a state enables costs a millisecond or two to compile, so one summand adds at
/// most about a second.
constexpr std::size_t most_instances = 512;
/// Each variable that is tried costs a pass over the summand. A lineariser adds one for each level
/// of a parallel composition, or a few where it counts in binary.
constexpr std::size_t most_variables_tried = 64;

}  // namespace

std::vector<Summand> Unroller::unroll(const Summand& summand) {
  std::vector<Summand> instances;
  add_instance(summand, {}, instances);
  std::vector<SumVariable> tried;
  for (const SumVariable& variable : summand.variables) {
    if (tried.size() < most_variables_tried && !values_of(variable.sort).empty())
      tried.push_back(variable);
  }
  // The value of one variable may show what another decides, as in `d == C2(e, d1, d2)`.
  for (bool changed = true; changed;) {
    changed = false;
    for (const SumVariable& variable : tried) changed |= split_all(instances, variable);
  }
  return instances;
}

const std::vector<TermId>& Unroller::values_of(mcrl2::Sort sort) {
  const auto [entry, is_new] = values_.try_emplace(sort);
  if (is_new) entry->second = data_.constants(sort);
  if (entry->second.size() > most_instances) entry->second.clear();
  return entry->second;
}

bool Unroller::split_all(std::vector<Summand>& summands, const SumVariable& variable) {
  const std::vector<TermId>& values = values_of(variable.sort);
  const auto is_the_variable = [&](const SumVariable& other) {
    return other.term == variable.term;
  };
  bool changed = false;
  std::vector<Summand> split;
  for (const Summand& summand : summands) {
    const std::size_t steps_before = folder_.steps();
    std::vector<Summand> instances;
    if (Summand rest = summand; std::erase_if(rest.variables, is_the_variable) != 0) {
      for (const TermId value : values) add_instance(rest, {{variable.term, value}}, instances);
    }
    if (folder_.steps() == steps_before) {
      split.push_back(summand);
    } else {
      std::ranges::move(instances, std::back_inserter(split));
      changed = true;
    }
    if (split.size() > most_instances) return false;
  }
  summands = std::move(split);
  return changed;
}

void Unroller::add_instance(Summand summand, CaseFolder::Folded values,
                            std::vector<Summand>& into) {
  summand.condition = folder_.fold(summand.condition, values);
  const automaton::RuleSet& rules = data_.rules();
  if (rules.pool.symbol(summand.condition) == rules.signature.truth_value(false)) return;
  for (TermId& action : summand.actions) action = folder_.fold(action, values);
  for (Assignment& assignment : summand.assignments)
    assignment.value = folder_.fold(assignment.value, values);
  into.push_back(std::move(summand));
}

void remove_unused(Summand& summand, const ProcessTerms& process, const automaton::TermPool& pool) {
  std::erase_if(summand.assignments, [&](const Assignment& assignment) {
    return assignment.value == process.parameters[assignment.parameter.index()].variable;
  });
  std::vector<TermId> terms = summand.results();
  terms.push_back(summand.condition);
  const std::vector<TermId> parts = pool.subterms(terms);
  const std::unordered_set<TermId> used(parts.begin(), parts.end());
  std::erase_if(summand.variables,
                [&](const SumVariable& variable) { return !used.contains(variable.term); });
}

}  // namespace setjit::explore
