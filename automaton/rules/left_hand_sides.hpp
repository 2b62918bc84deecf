#pragma once

#include <memory>
#include <span>
#include <vector>

#include "automaton/rules/pattern.hpp"
#include "automaton/rules/position.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// The patterns that a set automaton matches: the paper's set L. References into it stay valid as
/// it grows.
class LeftHandSides {
public:
  explicit LeftHandSides(const Signature& signature) : signature_(signature) {}
  /// Those of the `chosen` rules.
  LeftHandSides(const RuleSet& rules, std::span<const RuleId> chosen);
  LeftHandSides(const LeftHandSides&) = delete;

  /// Rules for one symbol must be added in rule order.
  const Pattern& add(RuleId rule, const TermPool& pool, TermId lhs);

  const Signature& signature() const { return signature_; }
  Positions& positions() { return positions_; }
  const Positions& positions() const { return positions_; }
  const Pattern& operator[](RuleId rule) const { return *patterns_[rule.index()]; }
  /// In rule order.
  std::span<const RuleId> rules_of(Symbol head) const {
    return head.index() < by_head_.size() ? by_head_[head.index()] : std::span<const RuleId>();
  }

private:
  const Signature& signature_;
  Positions positions_;
  std::vector<std::unique_ptr<Pattern>> patterns_;
  std::vector<std::vector<RuleId>> by_head_;
};

/// The user's rules, which have a number. Built-in rules have none.
std::vector<RuleId> numbered_rules(const RuleSet& rules);

}  // namespace setjit::automaton
