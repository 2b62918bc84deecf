#pragma once

#include <functional>

#include "automaton/interpreters/terms.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton::interpreters {

/// One line of a trace.
struct Step {
  Path position;
  RuleId rule;  ///< None for a built-in.
  Word term;    ///< The whole term after the step.
};

/// Must not collect the table.
using Observer = std::function<void(const Step&)>;

}  // namespace setjit::automaton::interpreters
