#pragma once

#include <cstddef>
#include <vector>

#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// Where each count of a profile is, in an array that native code and the interpreters add to.
/// Each numbered rule has its own counts. Built-in rules and operations share theirs.
class ProfileLayout {
public:
  static constexpr std::size_t inspections = 0;
  static constexpr std::size_t built_in_steps = 1;

  explicit ProfileLayout(const RuleSet& rules) {
    for (const Rule& rule : rules.rules) {
      if (rule.built_in) break;
      starts_.push_back(size_);
      size_ += 1 + rule.conditions.size();
    }
  }

  std::size_t size() const { return size_; }
  /// `rule` is none for a built-in operation.
  std::size_t fired(RuleId rule) const {
    return rule.index() < starts_.size() ? starts_[rule.index()] : built_in_steps;
  }
  std::size_t failed(RuleId rule, std::size_t condition) const {
    return rule.index() < starts_.size() ? fired(rule) + 1 + condition : built_in_failures;
  }

private:
  static constexpr std::size_t built_in_failures = 2;

  std::vector<std::size_t> starts_;
  std::size_t size_ = built_in_failures + 1;
};

}  // namespace setjit::automaton
