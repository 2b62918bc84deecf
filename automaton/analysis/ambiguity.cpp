#include "automaton/analysis/ambiguity.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "automaton/analysis/convergence.hpp"
#include "automaton/analysis/convergence/symbolic_rules.hpp"
#include "automaton/analysis/reachability.hpp"
#include "automaton/rules/overlap.hpp"

namespace setjit::automaton {
namespace {

std::vector<const Rule*> addresses_of(const std::vector<Rule>& rules) {
  std::vector<const Rule*> addresses;
  addresses.reserve(rules.size());
  for (const Rule& rule : rules) addresses.push_back(&rule);
  return addresses;
}

class AmbiguitySearch {
public:
  explicit AmbiguitySearch(const RuleSet& source)
      : source_(source), rules_(source.pool, addresses_of(source.rules), effort_) {}

  std::vector<Ambiguity> run(std::size_t most) {
    for (const auto& [head, entries] : rules_.by_head()) {
      for (const Entry& outer : entries) {
        if (found_.size() >= most) break;
        search_root(outer);
        search_inside(outer);
      }
    }
    found_.resize(std::min(found_.size(), most));
    return found_;
  }

private:
  using Entry = convergence::SymbolicRules::Entry;
  using Substitution = convergence::SymbolicRules::Substitution;

  RuleId id(const Entry& rule) const {
    return RuleId{static_cast<std::size_t>(rule.source - source_.rules.data())};
  }

  /// Notes one rule at most, as does `search_inside`.
  void search_root(const Entry& later) {
    for (const Entry& earlier : rules_.rules_of(later.own.lhs)) {
      if (&earlier == &later) return;
      if (overlap(rules_.pool(), earlier.own, later.own) == Overlap::disagree &&
          !is_harmless(earlier.own, earlier.own.lhs, later.other)) {
        return found_.push_back({id(earlier), id(later), true});
      }
    }
  }

  void search_inside(const Entry& outer) {
    // Unifying each of these with a pattern as deep as they are takes quadratic time.
    constexpr std::size_t most_calls = 1000;
    std::vector<TermId> calls = rules_.pool().subterms(rules_.pool().arguments(outer.own.lhs));
    std::erase_if(calls, [&](TermId part) { return rules_.rules_of(part).empty(); });
    for (const TermId call : calls) {
      const Rule part{.lhs = call, .rhs = call};
      for (const Entry& inner : rules_.rules_of(call)) {
        if (calls.size() > most_calls ||
            (overlap(rules_.pool(), part, inner.own) != Overlap::none &&
             !is_harmless(outer.own, call, inner.other))) {
          return found_.push_back({id(outer), id(inner), false});
        }
      }
    }
  }

  /// The overlap of `inner` with `place`, which is a subterm of the left-hand side of `outer`.
  bool is_harmless(const Rule& outer, TermId place, const Rule& inner) {
    effort_ = {};
    try {
      Substitution unifier;
      if (!rules_.unify(place, inner.lhs, unifier)) return true;
      std::vector<Condition> conditions = outer.conditions;
      conditions.insert(conditions.end(), inner.conditions.begin(), inner.conditions.end());
      for (auto& [kind, left, right] : conditions) {
        left = rules_.instance(left, unifier);
        right = rules_.instance(right, unifier);
      }
      const TermId result = rules_.instance(outer.rhs, unifier);
      return std::ranges::all_of(
          rules_.replacements(outer.lhs, place, inner.rhs), [&](TermId term) {
            return lead_to_one_result(outer, conditions, result, rules_.instance(term, unifier));
          });
    } catch (const convergence::TooHard&) {
      return false;
    }
  }

  bool lead_to_one_result(const Rule& outer, std::vector<Condition> conditions, TermId first,
                          TermId second) {
    if (imply_equal(conditions, first, second)) return true;
    add_consequences(conditions);
    for (auto& [kind, left, right] : conditions) {
      left = rules_.normal_form(left);
      if (kind != Condition::Kind::matches) right = rules_.normal_form(right);
    }
    return imply_equal(conditions, first, second) ||
           (imply_equal(conditions, rules_.normal_form(first), rules_.normal_form(second)) &&
            converges_from(rules_.pool().symbol(outer.lhs)));
  }

  /// Puts the values that some conditions name into the others. Given `p(x) = true`, the condition
  /// `not(p(x)) = true` yields `not(true) = true`.
  void add_consequences(std::vector<Condition>& conditions) {
    std::unordered_map<TermId, TermId> values;
    for (const auto& [kind, left, right] : conditions) {
      if (kind == Condition::Kind::unequal) continue;
      if (value(right) == right) {
        values.emplace(left, right);
      } else if (value(left) == left) {
        values.emplace(right, left);
      }
    }
    TermPool& pool = rules_.pool();
    const auto with_values = [&](TermId side) {
      std::unordered_map<TermId, TermId> replaced = values;
      replaced.erase(side);
      return pool.copy(pool, side, replaced);
    };
    for (const auto& [kind, left, right] : std::vector(conditions))
      conditions.push_back({kind, with_values(left), with_values(right)});
  }

  /// Also where the conditions cannot all hold.
  bool imply_equal(const std::vector<Condition>& conditions, TermId first, TermId second) {
    Substitution known;
    for (const auto& [kind, left, right] : conditions) {
      if (kind != Condition::Kind::unequal && !rules_.unify(value(left), value(right), known))
        return true;
    }
    const auto are_equal = [&](TermId a, TermId b) {
      return rules_.instance(value(a), known) == rules_.instance(value(b), known);
    };
    return are_equal(first, second) || std::ranges::any_of(conditions, [&](const Condition& own) {
             return own.kind == Condition::Kind::unequal && are_equal(own.left, own.right);
           });
  }

  /// What is known of a term's normal form: its constructors, and a variable for each call.
  TermId value(TermId term) {
    const convergence::Effort::Visit visit(effort_);
    TermPool& pool = rules_.pool();
    if (pool.is_variable(term)) return term;
    if (!rules_.rules_of(term).empty())
      return pool.variable("call " + std::to_string(term.index()));
    std::vector<TermId> parts = rules_.arguments(term);
    for (TermId& part : parts) part = value(part);
    return pool.apply(pool.symbol(term), parts);
  }

  bool converges_from(Symbol head) {
    const auto [known, is_new] = converges_.try_emplace(head);
    if (is_new) known->second = prove_convergent(source_, reachability_.from({&head, 1}));
    return known->second;
  }

  const RuleSet& source_;
  convergence::Effort effort_;
  convergence::SymbolicRules rules_;
  Reachability reachability_{source_};
  std::unordered_map<Symbol, bool> converges_;
  std::vector<Ambiguity> found_;
};

}  // namespace

std::vector<Ambiguity> find_ambiguities(const RuleSet& rules, std::size_t most) {
  return AmbiguitySearch(rules).run(most);
}

}  // namespace setjit::automaton
