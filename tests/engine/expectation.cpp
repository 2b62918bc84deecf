#include "engine/expectation.hpp"

#include <algorithm>
#include <vector>

#include "support/naive_rewriter.hpp"
#include "support/naive_search.hpp"

namespace setjit::test {

namespace {

bool holds_call(const RuleSet& rules, const TermPool& pool, TermId root) {
  return std::ranges::any_of(pool.subterms(root), [&](TermId term) {
    return std::ranges::any_of(rules.rules, [&](const automaton::Rule& rule) {
      return rules.pool.symbol(rule.lhs) == pool.symbol(term);
    });
  });
}

/// With rule order, such a system gives each term one normal form.
bool is_constructor_system(const RuleSet& rules) {
  return std::ranges::all_of(rules.rules, [&](const automaton::Rule& rule) {
    return std::ranges::none_of(rules.pool.arguments(rule.lhs), [&](TermId pattern) {
      return holds_call(rules, rules.pool, pattern);
    });
  });
}

/// The engine counts each such match as a step.
bool has_matching_conditions(const RuleSet& rules) {
  return std::ranges::any_of(rules.rules, [](const automaton::Rule& rule) {
    return std::ranges::count(rule.conditions, automaton::Condition::Kind::matches,
                              &automaton::Condition::kind) > 0;
  });
}

bool repeats_a_variable(const RuleSet& rules) {
  return !std::ranges::all_of(rules.rules, [&](const automaton::Rule& rule) {
    return naive_is_linear(rules.pool, rule.lhs);
  });
}

/// Whether two places of `root` may come to hold one redex.
bool shares_work(const RuleSet& rules, const TermPool& pool, TermId root) {
  std::set<TermId> seen;
  for (const TermId parent : pool.subterms(root)) {
    for (const TermId term : pool.arguments(parent)) {
      if (!seen.insert(term).second && holds_call(rules, pool, term)) return true;
    }
  }
  return !naive_is_linear(pool, root);
}

/// Whether rewriting a graph is here the same as rewriting a tree.
bool never_shares(const RuleSet& rules, const TermPool& pool, TermId term) {
  return !shares_work(rules, pool, term) &&
         std::ranges::all_of(rules.rules, [&](const automaton::Rule& rule) {
           return rule.conditions.empty() && naive_is_linear(rules.pool, rule.lhs) &&
                  !shares_work(rules, rules.pool, rule.rhs);
         });
}

}  // namespace

Expectation expect(const RuleSet& rules, bool confluent, Strategy strategy, TermPool& pool,
                   TermId term) {
  if (strategy == Strategy::lazy) {
    const auto result = naive_normal_form(rules, pool, term, 600, Patterns::see_stable_symbols);
    if (!result) return {};
    return {.permitted = {result->normal_form}, .must_end = true, .unique = true};
  }
  const bool outermost = strategy == Strategy::outermost;
  const bool is_program = is_constructor_system(rules);
  Expectation expected{.unique = confluent || is_program};
  if (expected.unique) {
    if (const auto result = naive_normal_form(rules, pool, term, 600)) {
      expected.permitted = {result->normal_form};
      // The oracle rewrites trees. In the engine equal subterms of the input are one node, so a
      // step on one side of a repeated variable may also change the other. Two endless terms may
      // then never be equal as they stand.
      expected.must_end =
          outermost && (!shares_work(rules, pool, term) || !repeats_a_variable(rules) ||
                        naive_normal_form(rules, pool, term, 600, Patterns::see_stable_symbols));
    }
    // Where no result can tell, the engine need not notice each moment at which two terms are
    // equal.
    if (outermost && is_program && !has_matching_conditions(rules)) {
      const auto result = naive_normal_form(rules, pool, term, 600, Patterns::see_stable_symbols);
      if (result) expected.most_steps = result->steps;
    }
    return expected;
  }
  const StepOrder order =
      outermost && never_shares(rules, pool, term) ? StepOrder::outermost : StepOrder::any;
  if (const auto forms = naive_normal_forms(rules, pool, term, order, 600)) {
    expected.permitted = *forms;
    expected.must_end = true;
  }
  return expected;
}

}  // namespace setjit::test
