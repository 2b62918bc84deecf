#include "automaton/analysis/reachability.hpp"

namespace setjit::automaton {

namespace {

std::vector<bool> closure(const std::vector<std::vector<Symbol>>& edges,
                          std::span<const Symbol> first) {
  std::vector<bool> reached(edges.size());
  for (std::vector<Symbol> open(first.begin(), first.end()); !open.empty();) {
    const std::uint32_t symbol = open.back().index();
    open.pop_back();
    if (symbol >= reached.size() || reached[symbol]) continue;
    reached[symbol] = true;
    open.insert(open.end(), edges[symbol].begin(), edges[symbol].end());
  }
  return reached;
}

}  // namespace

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
  return closure(mentioned_, first);
}

std::vector<bool> Reachability::to(std::span<const Symbol> last) const {
  std::vector<std::vector<Symbol>> mentioning(mentioned_.size());
  for (std::size_t i = 0; i < mentioned_.size(); ++i) {
    for (const Symbol symbol : mentioned_[i]) mentioning[symbol.index()].emplace_back(i);
  }
  return closure(mentioning, last);
}

}  // namespace setjit::automaton
