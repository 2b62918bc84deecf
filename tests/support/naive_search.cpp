#include "support/naive_search.hpp"

#include <algorithm>
#include <map>
#include <vector>

namespace setjit::test {

namespace {

class NormalFormSearch {
public:
  struct GaveUp {};
  using Terms = std::set<TermId>;

  NormalFormSearch(const RuleSet& rules, TermPool& pool, StepOrder order, std::size_t budget)
      : rules_(rules), pool_(pool), order_(order), budget_(budget) {}

  const Terms& normal_forms(TermId term) {
    if (const auto known = normal_forms_.find(term); known != normal_forms_.end()) {
      return known->second;
    }
    enter();
    Terms found;
    if (rules_of(term).empty()) {
      found = with_normal_arguments(term);
    } else {
      const Moves& next = moves(term);
      if (next.may_stay) found.insert(term);
      for (const TermId reduct : next.reducts) found.merge(Terms(normal_forms(reduct)));
    }
    --depth_;
    return normal_forms_[term] = std::move(found);
  }

private:
  using Rule = automaton::Rule;
  using Kind = automaton::Condition::Kind;

  struct Moves {
    Terms reducts;
    bool may_stay = true;  ///< Each rule that matches, anywhere, may fail in a condition.
  };

  struct Attempt {
    Terms reducts;
    bool may_fail = false;
  };

  void enter() {
    if (++depth_ > 300) throw GaveUp{};
    spend();
  }
  void spend() {
    if (budget_-- == 0) throw GaveUp{};
  }

  std::vector<const Rule*> rules_of(TermId term) const {
    std::vector<const Rule*> found;
    for (const Rule& rule : rules_.rules) {
      if (rules_.pool.symbol(rule.lhs) == pool_.symbol(term)) found.push_back(&rule);
    }
    return found;
  }

  TermId with_argument(TermId term, std::size_t index, TermId argument) {
    std::vector<TermId> arguments(pool_.arguments(term).begin(), pool_.arguments(term).end());
    arguments[index] = argument;
    return pool_.apply(pool_.symbol(term), arguments);
  }

  Terms with_normal_arguments(TermId term) {
    Terms terms{term};
    for (std::size_t i = 0; i < pool_.arguments(term).size(); ++i) {
      Terms next;
      for (const TermId argument : normal_forms(pool_.arguments(term)[i])) {
        for (const TermId partial : terms) {
          if (!next.empty()) spend();
          next.insert(with_argument(partial, i, argument));
        }
      }
      terms = std::move(next);
    }
    return terms;
  }

  const Moves& moves(TermId term) {
    if (const auto known = moves_.find(term); known != moves_.end()) return known->second;
    enter();
    Moves found;
    bool root_goes_first = false;
    std::vector<const Rule*> earlier;
    for (const Rule* rule : rules_of(term)) {
      Attempt tried = attempt(*rule, term);
      found.may_stay &= tried.may_fail;
      bool waits = false;
      bool may_go = !tried.reducts.empty();
      for (const Rule* other : earlier) {
        if (!may_go || !naive_disagree(rules_, *other, *rule)) continue;
        waits = true;
        may_go = may_be_ruled_out(*other, term);
      }
      if (may_go) found.reducts.merge(tried.reducts);
      root_goes_first |= order_ == StepOrder::outermost && may_go && !waits &&
                         rule->conditions.empty() && naive_is_linear(rules_.pool, rule->lhs);
      earlier.push_back(rule);
    }
    for (std::size_t i = 0; !root_goes_first && i < pool_.arguments(term).size(); ++i) {
      const Moves& inner = moves(pool_.arguments(term)[i]);
      found.may_stay &= inner.may_stay;
      for (const TermId reduct : inner.reducts) {
        found.reducts.insert(with_argument(term, i, reduct));
      }
      // A shared term has as many reducts as its tree has redexes.
      if (found.reducts.size() > 5000) throw GaveUp{};
    }
    --depth_;
    return moves_[term] = std::move(found);
  }

  /// A rule that matches is ruled out by a condition; another, by what the arguments come to.
  bool may_be_ruled_out(const Rule& rule, TermId term) {
    if (Substitution bound; naive_match(rules_, rule.lhs, pool_, term, bound)) {
      return attempt(rule, term).may_fail;
    }
    return std::ranges::any_of(with_normal_arguments(term),
                               [&](TermId later) { return attempt(rule, later).may_fail; });
  }

  Attempt attempt(const Rule& rule, TermId term) {
    Attempt result;
    Substitution bound;
    result.may_fail = !naive_match(rules_, rule.lhs, pool_, term, bound);
    if (!result.may_fail) try_conditions(rule, 0, bound, result);
    return result;
  }

  void try_conditions(const Rule& rule, std::size_t first, const Substitution& bound,
                      Attempt& result) {
    const auto instance = [&](TermId side) { return naive_instance(rules_, side, bound, pool_); };
    if (first == rule.conditions.size()) {
      result.reducts.insert(instance(rule.rhs));
      return;
    }
    const automaton::Condition& condition = rule.conditions[first];
    std::set<Substitution> holding;
    for (const TermId left : normal_forms(instance(condition.left))) {
      Substitution extended = bound;
      const auto record = [&](bool holds) {
        if (holds) holding.insert(extended);
        result.may_fail |= !holds;
      };
      if (condition.kind == Kind::matches) {
        record(naive_match(rules_, condition.right, pool_, left, extended));
        continue;
      }
      for (const TermId right : normal_forms(instance(condition.right))) {
        record((left == right) == (condition.kind == Kind::equal));
      }
    }
    for (const Substitution& next : holding) try_conditions(rule, first + 1, next, result);
  }

  const RuleSet& rules_;
  TermPool& pool_;
  StepOrder order_;
  std::size_t budget_;
  int depth_ = 0;
  std::map<TermId, Terms> normal_forms_;
  std::map<TermId, Moves> moves_;
};

}  // namespace

std::optional<std::set<TermId>> naive_normal_forms(const RuleSet& rules, TermPool& pool,
                                                   TermId term, StepOrder order,
                                                   std::size_t budget) {
  try {
    return NormalFormSearch(rules, pool, order, budget).normal_forms(term);
  } catch (const NormalFormSearch::GaveUp&) {
    return std::nullopt;
  }
}

}  // namespace setjit::test
