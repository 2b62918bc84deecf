// Two terms are joined only by rules that hold wherever they match: those without conditions, whose
// overlap with each earlier rule joins too. Any other rule depends on its turn.

#include "automaton/analysis/convergence/critical_pairs.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

namespace setjit::automaton::convergence {
namespace {

class CriticalPairs {
public:
  CriticalPairs(const TermPool& source, Rules rules, Effort& effort) : effort_(effort) {
    for (const Rule* rule : rules) {
      std::unordered_map<TermId, TermId> names;
      std::unordered_map<TermId, TermId> other_names;
      for (const TermId term : source.subterms(rule->lhs)) {
        if (!source.is_variable(term)) continue;
        names[term] = pool_.variable("own " + source.text(term));
        other_names[term] = pool_.variable("other " + source.text(term));
      }
      rules_[source.symbol(rule->lhs)].push_back(
          {.lhs = pool_.copy(source, rule->lhs, names),
           .rhs = pool_.copy(source, rule->rhs, names),
           .other_lhs = pool_.copy(source, rule->lhs, other_names),
           .other_rhs = pool_.copy(source, rule->rhs, other_names),
           .always_holds = rule->conditions.empty()});
    }
  }

  void find_rules_that_always_hold() {
    for (bool changed = true; std::exchange(changed, false);) {
      for (auto& [symbol, rules] : rules_) {
        for (auto rule = rules.begin(); rule != rules.end(); ++rule) {
          const auto joins = [&](const Sides& earlier) {
            return join(*rule, rule->lhs, {}, earlier);
          };
          if (!rule->always_holds || std::all_of(rules.begin(), rule, joins)) continue;
          rule->always_holds = false;
          normal_forms_.clear();
          changed = true;
        }
      }
    }
  }

  bool all_join_inside() {
    Path path;
    return std::ranges::all_of(rules_, [&](const auto& entry) {
      return std::ranges::all_of(
          entry.second, [&](const Sides& rule) { return join_inside(rule, rule.lhs, path); });
    });
  }

private:
  /// A rule twice, with different variables.
  struct Sides {
    TermId lhs;
    TermId rhs;
    TermId other_lhs;
    TermId other_rhs;
    bool always_holds;
  };
  using Path = std::vector<std::pair<TermId, std::size_t>>;
  using Substitution = std::map<TermId, TermId>;

  std::vector<TermId> arguments(TermId term) const {
    return {pool_.arguments(term).begin(), pool_.arguments(term).end()};
  }

  /// The overlap of `other` with one place of a left-hand side, to which `path` leads.
  bool join(const Sides& rule, TermId place, const Path& path, const Sides& other) {
    Substitution unifier;
    if (!unify(place, other.other_lhs, unifier)) return true;
    TermId stepped = other.other_rhs;
    for (auto step = path.rbegin(); step != path.rend(); ++step) {
      std::vector<TermId> parts = arguments(step->first);
      parts[step->second] = stepped;
      stepped = pool_.apply(pool_.symbol(step->first), parts);
    }
    return normal_form(substitute(rule.rhs, unifier, true)) ==
           normal_form(substitute(stepped, unifier, true));
  }

  bool join_inside(const Sides& rule, TermId place, Path& path) {
    const Effort::Visit visit(effort_);
    for (std::size_t i = 0; i < pool_.arguments(place).size(); ++i) {
      const TermId part = pool_.arguments(place)[i];
      path.emplace_back(place, i);
      const auto joins = [&](const Sides& other) { return join(rule, part, path, other); };
      if (!std::ranges::all_of(rules_of(part), joins) || !join_inside(rule, part, path))
        return false;
      path.pop_back();
    }
    return true;
  }

  std::span<const Sides> rules_of(TermId term) const {
    const auto found = rules_.find(pool_.symbol(term));
    return found == rules_.end() ? std::span<const Sides>() : found->second;
  }

  bool unify(TermId a, TermId b, Substitution& unifier) {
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

  bool match(TermId pattern, TermId term, Substitution& matcher) {
    const Effort::Visit visit(effort_);
    if (pool_.is_variable(pattern)) return matcher.try_emplace(pattern, term).first->second == term;
    return pool_.symbol(pattern) == pool_.symbol(term) &&
           std::ranges::equal(pool_.arguments(pattern), pool_.arguments(term),
                              [&](TermId x, TermId y) { return match(x, y, matcher); });
  }

  /// A unifier's values may hold variables that it binds in turn.
  TermId substitute(TermId term, const Substitution& values, bool is_unifier) {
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

  TermId normal_form(TermId term) {
    const Effort::Visit visit(effort_);
    if (pool_.is_variable(term)) return term;
    if (const auto known = normal_forms_.find(term); known != normal_forms_.end())
      return known->second;
    std::vector<TermId> parts = arguments(term);
    for (TermId& part : parts) part = normal_form(part);
    TermId result = pool_.apply(pool_.symbol(term), parts);
    for (const Sides& rule : rules_of(result)) {
      if (Substitution matcher; rule.always_holds && match(rule.lhs, result, matcher)) {
        result = normal_form(substitute(rule.rhs, matcher, false));
        break;
      }
    }
    return normal_forms_[term] = result;
  }

  Effort& effort_;
  TermPool pool_;
  std::map<Symbol, std::vector<Sides>> rules_;  ///< By head, in reading order.
  std::unordered_map<TermId, TermId> normal_forms_;
};

}  // namespace

bool inner_pairs_join(const TermPool& pool, Rules rules, Effort& effort) {
  CriticalPairs pairs(pool, rules, effort);
  pairs.find_rules_that_always_hold();
  return pairs.all_join_inside();
}

}  // namespace setjit::automaton::convergence
