#include "automaton/rules/left_hand_sides.hpp"

namespace setjit::automaton {

LeftHandSides::LeftHandSides(const RuleSet& rules, std::span<const RuleId> chosen)
    : signature_(rules.signature) {
  for (const RuleId rule : chosen) add(rule, rules.pool, rules.rules[rule.index()].lhs);
}

const Pattern& LeftHandSides::add(RuleId rule, const TermPool& pool, TermId lhs) {
  const std::size_t head = pool.symbol(lhs).index();
  if (head >= by_head_.size()) by_head_.resize(head + 1);
  if (rule.index() >= patterns_.size()) patterns_.resize(rule.index() + std::size_t{1});
  patterns_[rule.index()] = std::make_unique<Pattern>(pool, lhs, positions_);
  by_head_[head].push_back(rule);
  return *patterns_[rule.index()];
}

std::vector<RuleId> numbered_rules(const RuleSet& rules) {
  std::vector<RuleId> numbered;
  for (std::size_t i = 0; i < rules.rules.size(); ++i) {
    if (!rules.rules[i].built_in) numbered.emplace_back(i);
  }
  return numbered;
}

}  // namespace setjit::automaton
