#include "automaton/analysis/reachability.hpp"

namespace setjit::automaton {

Reachability::Reachability(const RuleSet& rules) : mentioned_(rules.signature.symbol_count()) {
  for (const Rule& rule : rules.rules) {
    std::vector<TermId> sides{rule.lhs, rule.rhs};
    for (const Condition& condition : rule.conditions) {
      sides.insert(sides.end(), {condition.left, condition.right});
    }
    std::vector<Symbol>& own = mentioned_[rules.pool.symbol(rule.lhs).index()];
    for (const TermId term : rules.pool.subterms(sides)) {
      if (const Symbol symbol = rules.pool.symbol(term)) own.push_back(symbol);
    }
  }
}

std::vector<bool> Reachability::from(std::span<const Symbol> first) const {
  std::vector<bool> reached(mentioned_.size());
  for (std::vector<Symbol> open(first.begin(), first.end()); !open.empty();) {
    const std::uint32_t symbol = open.back().index();
    open.pop_back();
    if (symbol >= reached.size() || reached[symbol]) continue;
    reached[symbol] = true;
    open.insert(open.end(), mentioned_[symbol].begin(), mentioned_[symbol].end());
  }
  return reached;
}

}  // namespace setjit::automaton
