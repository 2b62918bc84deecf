// Subpatterns such as `ap(K, X)`, to whose instances no rule applies.
//
// An outer pattern may then force a thunk before it looks at it. But forcing must also end whatever
// the variables stand for, so each rule has to be ruled out without a step in those.
#pragma once

#include <cstdint>

#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

/// How a rule must clash with the subpattern.
enum class Clash : std::uint8_t {
  alone,      ///< Anywhere, if the rule wants no symbol in the place of a variable.
  met_first,  ///< The same, or at a place that the automaton reads before it forces a variable.
};

/// For a subpattern whose root has rules. The calls inside it must be asked about as well.
bool is_stuck(const RuleBook& book, TermId subpattern, Clash clash);

}  // namespace setjit::automaton
