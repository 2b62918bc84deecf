// Two terms are joined only by rules that hold wherever they match: those without conditions, whose
// overlap with each earlier rule joins too. Any other rule depends on its turn.

#include "automaton/analysis/convergence/critical_pairs.hpp"

#include <algorithm>
#include <utility>

#include "automaton/analysis/convergence/symbolic_rules.hpp"

namespace setjit::automaton::convergence {
namespace {

class CriticalPairs {
public:
  CriticalPairs(const TermPool& source, Rules rules, Effort& effort)
      : effort_(effort), rules_(source, rules, effort) {}

  void find_rules_that_always_hold() {
    for (bool changed = true; std::exchange(changed, false);) {
      for (auto& [symbol, rules] : rules_.by_head()) {
        for (auto rule = rules.begin(); rule != rules.end(); ++rule) {
          const auto joins = [&](const Entry& earlier) {
            return join(rule->own, rule->own.lhs, earlier.other);
          };
          if (!rule->always_holds || std::all_of(rules.begin(), rule, joins)) continue;
          rules_.stop_using(*rule);
          changed = true;
        }
      }
    }
  }

  bool all_join_inside() {
    return std::ranges::all_of(rules_.by_head(), [&](const auto& entry) {
      return std::ranges::all_of(entry.second,
                                 [&](const Entry& rule) { return join_inside(rule.own); });
    });
  }

private:
  using Entry = SymbolicRules::Entry;

  /// The overlaps of `other` with `place`, wherever that stands in the rule's left-hand side.
  bool join(const Rule& rule, TermId place, const Rule& other) {
    SymbolicRules::Substitution unifier;
    if (!rules_.unify(place, other.lhs, unifier)) return true;
    const auto result = [&](TermId term) {
      return rules_.normal_form(rules_.instance(term, unifier));
    };
    return std::ranges::all_of(rules_.replacements(rule.lhs, place, other.rhs),
                               [&](TermId stepped) { return result(rule.rhs) == result(stepped); });
  }

  bool join_inside(const Rule& rule) {
    for (const TermId part : rules_.pool().subterms(rules_.pool().arguments(rule.lhs))) {
      const Effort::Visit visit(effort_);
      const auto joins = [&](const Entry& inner) { return join(rule, part, inner.other); };
      if (!std::ranges::all_of(rules_.rules_of(part), joins)) return false;
    }
    return true;
  }

  Effort& effort_;
  SymbolicRules rules_;
};

}  // namespace

bool inner_pairs_join(const TermPool& pool, Rules rules, Effort& effort) {
  CriticalPairs pairs(pool, rules, effort);
  pairs.find_rules_that_always_hold();
  return pairs.all_join_inside();
}

}  // namespace setjit::automaton::convergence
