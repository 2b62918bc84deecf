#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "automaton/interpreters/terms.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton::interpreters {

/// One line of a trace.
struct Step {
  Path position;
  RuleId rule;    ///< None for a built-in.
  Word term;      ///< The whole term after the step, or with a `depth`, that side of a condition.
  Symbol symbol;  ///< The root of the redex.
  /// The number of conditions, one inside the other, in the last of which the step is taken.
  std::size_t depth = 0;
};

/// The start or the end of the test of one condition of a numbered rule.
struct ConditionTest {
  enum class Stage : std::uint8_t { started, held, failed };

  Stage stage;
  RuleId rule;
  std::size_t condition;  ///< Its index in the rule.
  std::size_t depth;      ///< 1, unless it is tested for the sake of another condition.
  /// The sides as they stand, at the start only. A pattern that binds variables has no `right`.
  Word left = 0;
  Word right = 0;
};

/// Neither function may collect the table.
struct Observer {
  std::function<void(const Step&)> on_step;
  /// Without this one, `on_step` gets no steps that have a `depth`.
  std::function<void(const ConditionTest&)> on_condition;
};

}  // namespace setjit::automaton::interpreters
