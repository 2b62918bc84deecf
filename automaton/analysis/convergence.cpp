#include "automaton/analysis/convergence.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "automaton/analysis/convergence/critical_pairs.hpp"
#include "automaton/analysis/convergence/termination.hpp"

namespace setjit::automaton {
namespace {

constexpr std::size_t most_rules_to_prove = 2000;

bool is_within_reach(const RuleSet& rules) {
  for (std::uint32_t i = 0; i < rules.signature.symbol_count(); ++i) {
    if (rules.signature[Symbol{i}].builtin != nullptr) return false;
  }
  return rules.rules.size() <= most_rules_to_prove &&
         std::ranges::none_of(rules.rules, [](const Rule& rule) {
           return rule.built_in || std::ranges::count(rule.conditions, Condition::Kind::matches,
                                                      &Condition::kind) > 0;
         });
}

std::unordered_set<Symbol> symbols_of_theory(const RuleSet& rules) {
  const TermPool& pool = rules.pool;
  std::unordered_map<Symbol, std::vector<TermId>> sides;
  for (const Rule& rule : rules.rules) {
    std::vector<TermId>& own = sides[pool.symbol(rule.lhs)];
    own.push_back(rule.lhs);
    for (const TermId term : convergence::outcomes(rule)) own.push_back(term);
  }
  const auto is_call = [&](TermId term) { return sides.contains(pool.symbol(term)); };

  std::unordered_set<Symbol> theory;
  std::vector<Symbol> open;
  const auto add = [&](TermId call) {
    if (theory.insert(pool.symbol(call)).second) open.push_back(pool.symbol(call));
  };
  for (const Rule& rule : rules.rules) {
    if (std::ranges::any_of(pool.subterms(pool.arguments(rule.lhs)), is_call)) add(rule.lhs);
  }
  while (!open.empty()) {
    const Symbol symbol = open.back();
    open.pop_back();
    for (const TermId term : pool.subterms(sides[symbol])) {
      if (is_call(term)) add(term);
    }
  }
  return theory;
}

}  // namespace

bool prove_convergent(const RuleSet& rules) {
  if (!is_within_reach(rules)) return false;
  const std::unordered_set<Symbol> symbols = symbols_of_theory(rules);
  std::vector<const Rule*> all;
  std::vector<const Rule*> theory;
  std::vector<const Rule*> program;
  for (const Rule& rule : rules.rules) {
    all.push_back(&rule);
    (symbols.contains(rules.pool.symbol(rule.lhs)) ? theory : program).push_back(&rule);
  }
  try {
    convergence::Effort effort;
    return fall_in_path_order(rules.pool, theory, effort) &&
           inner_pairs_join(rules.pool, theory, effort) &&
           (shrink_in_every_cycle(rules, program, effort) ||
            fall_in_path_order(rules.pool, all, effort));
  } catch (const convergence::TooHard&) {
    return false;
  }
}

}  // namespace setjit::automaton
