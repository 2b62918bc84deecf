#include "automaton/analysis/convergence/symbolic_rules.hpp"

#include <algorithm>
#include <utility>

namespace setjit::automaton::convergence {

SymbolicRules::SymbolicRules(const TermPool& source, Rules rules, Effort& effort)
    : effort_(effort) {
  for (const Rule* rule : rules) {
    rules_[source.symbol(rule->lhs)].push_back({.source = rule,
                                                .own = renamed(source, *rule, "own "),
                                                .other = renamed(source, *rule, "other "),
                                                .always_holds = rule->conditions.empty()});
  }
}

Rule SymbolicRules::renamed(const TermPool& source, const Rule& rule, const char* prefix) {
  std::vector<TermId> sides = outcomes(rule);
  sides.push_back(rule.lhs);
  std::unordered_map<TermId, TermId> names;
  for (const TermId term : source.subterms(sides)) {
    if (source.is_variable(term)) names[term] = pool_.variable(prefix + source.text(term));
  }
  const auto copy = [&](TermId term) { return pool_.copy(source, term, names); };
  Rule result{.lhs = copy(rule.lhs), .rhs = copy(rule.rhs)};
  for (const auto& [kind, left, right] : rule.conditions)
    result.conditions.push_back({kind, copy(left), copy(right)});
  return result;
}

std::span<const SymbolicRules::Entry> SymbolicRules::rules_of(TermId term) const {
  const auto found = rules_.find(pool_.symbol(term));
  return found == rules_.end() ? std::span<const Entry>() : found->second;
}

void SymbolicRules::stop_using(Entry& rule) {
  rule.always_holds = false;
  normal_forms_.clear();
}

bool SymbolicRules::unify(TermId a, TermId b, Substitution& unifier) {
  const Effort::Visit visit(effort_);
  while (unifier.contains(a)) a = unifier[a];
  while (unifier.contains(b)) b = unifier[b];
  if (a == b) return true;
  if (pool_.is_variable(b)) std::swap(a, b);
  if (pool_.is_variable(a)) {
    b = substitute(b, unifier, true);
    return std::ranges::count(pool_.subterms(b), a) == 0 && unifier.emplace(a, b).second;
  }
  return pool_.symbol(a) == pool_.symbol(b) &&
         std::ranges::equal(arguments(a), arguments(b),
                            [&](TermId x, TermId y) { return unify(x, y, unifier); });
}

bool SymbolicRules::match(TermId pattern, TermId term, Substitution& matcher) {
  const Effort::Visit visit(effort_);
  if (pool_.is_variable(pattern)) return matcher.try_emplace(pattern, term).first->second == term;
  return pool_.symbol(pattern) == pool_.symbol(term) &&
         std::ranges::equal(pool_.arguments(pattern), pool_.arguments(term),
                            [&](TermId x, TermId y) { return match(x, y, matcher); });
}

/// A unifier's values may hold variables that it binds in turn.
TermId SymbolicRules::substitute(TermId term, const Substitution& values, bool is_unifier) {
  const Effort::Visit visit(effort_);
  if (pool_.is_variable(term)) {
    const auto value = values.find(term);
    if (value == values.end()) return term;
    return is_unifier ? substitute(value->second, values, true) : value->second;
  }
  std::vector<TermId> parts = arguments(term);
  for (TermId& part : parts) part = substitute(part, values, is_unifier);
  return pool_.apply(pool_.symbol(term), parts);
}

TermId SymbolicRules::normal_form(TermId term) {
  const Effort::Visit visit(effort_);
  if (pool_.is_variable(term)) return term;
  if (const auto known = normal_forms_.find(term); known != normal_forms_.end())
    return known->second;
  std::vector<TermId> parts = arguments(term);
  for (TermId& part : parts) part = normal_form(part);
  TermId result = pool_.apply(pool_.symbol(term), parts);
  for (const Entry& rule : rules_of(result)) {
    if (Substitution matcher; rule.always_holds && match(rule.own.lhs, result, matcher)) {
      result = normal_form(substitute(rule.own.rhs, matcher, false));
      break;
    }
  }
  return normal_forms_[term] = result;
}

std::vector<TermId> SymbolicRules::replacements(TermId term, TermId part, TermId replacement) {
  const Effort::Visit visit(effort_);
  if (term == part) return {replacement};
  std::vector<TermId> results;
  std::vector<TermId> parts = arguments(term);
  for (TermId& argument : parts) {
    const TermId before = argument;
    for (const TermId changed : replacements(before, part, replacement)) {
      argument = changed;
      results.push_back(pool_.apply(pool_.symbol(term), parts));
    }
    argument = before;
  }
  return results;
}

}  // namespace setjit::automaton::convergence
