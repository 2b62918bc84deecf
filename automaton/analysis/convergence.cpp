#include "automaton/analysis/convergence.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "automaton/analysis/convergence/critical_pairs.hpp"
#include "automaton/analysis/convergence/termination.hpp"

namespace setjit::automaton {
namespace {

/// The proof must end within milliseconds, and finding the theory already takes time for each rule.
constexpr std::size_t most_rules_to_prove = 2000;

bool binds_variables(const Rule* rule) {
  return std::ranges::count(rule->conditions, Condition::Kind::matches, &Condition::kind) > 0;
}

std::unordered_set<Symbol> symbols_of_theory(const RuleSet& rules, convergence::Rules part) {
  const TermPool& pool = rules.pool;
  std::unordered_map<Symbol, std::vector<TermId>> sides;
  for (const Rule* rule : part) {
    std::vector<TermId>& own = sides[pool.symbol(rule->lhs)];
    own.push_back(rule->lhs);
    for (const TermId term : convergence::outcomes(*rule)) own.push_back(term);
  }
  const auto is_call = [&](TermId term) {
    const Symbol symbol = pool.symbol(term);
    return symbol && (sides.contains(symbol) || rules.signature[symbol].builtin != nullptr);
  };

  std::unordered_set<Symbol> theory;
  std::vector<Symbol> open;
  const auto add = [&](TermId call) {
    if (theory.insert(pool.symbol(call)).second) open.push_back(pool.symbol(call));
  };
  for (const Rule* rule : part) {
    if (rule->built_in) continue;
    if (std::ranges::any_of(pool.subterms(pool.arguments(rule->lhs)), is_call)) add(rule->lhs);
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
  return prove_convergent(rules, std::vector<bool>(rules.signature.symbol_count(), true));
}

// Arithmetic and comparisons answer with a constant, so they cannot keep a program from ending. A
// path order knows nothing of their steps, so it may not be used on rules that reach them.
bool prove_convergent(const RuleSet& rules, const std::vector<bool>& part) {
  std::vector<const Rule*> all;
  for (const Rule& rule : rules.rules) {
    if (part[rules.pool.symbol(rule.lhs).index()]) all.push_back(&rule);
  }
  if (all.size() > most_rules_to_prove || std::ranges::any_of(all, binds_variables)) return false;
  const std::unordered_set<Symbol> symbols = symbols_of_theory(rules, all);
  bool has_builtins = false;
  for (std::uint32_t i = 0; i < part.size(); ++i) {
    const runtime::Builtin* const builtin = part[i] ? rules.signature[Symbol{i}].builtin : nullptr;
    if (builtin == nullptr) continue;
    if (!builtin->has_inline_form() || symbols.contains(Symbol{i})) return false;
    has_builtins = true;
  }
  std::vector<const Rule*> theory;
  std::vector<const Rule*> program;
  for (const Rule* rule : all) {
    (symbols.contains(rules.pool.symbol(rule->lhs)) ? theory : program).push_back(rule);
  }
  try {
    convergence::Effort effort;
    return fall_in_path_order(rules.pool, theory, effort) &&
           inner_pairs_join(rules.pool, theory, effort) &&
           (shrink_in_every_cycle(rules, program, effort) ||
            (!has_builtins && fall_in_path_order(rules.pool, all, effort)));
  } catch (const convergence::TooHard&) {
    return false;
  }
}

// A call under a constructor counts too, since another rule may take it out of there.
bool may_loop_at_the_root(const RuleSet& rules) {
  std::vector<const Rule*> unconditional;
  for (const Rule& rule : rules.rules) {
    if (!rule.built_in && rule.conditions.empty()) unconditional.push_back(&rule);
  }
  try {
    convergence::Effort effort;
    return !shrink_in_every_cycle(rules, unconditional, effort);
  } catch (const convergence::TooHard&) {
    return true;
  }
}

}  // namespace setjit::automaton
