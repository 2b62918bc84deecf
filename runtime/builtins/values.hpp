// The operations that take both numbers and strings: order, tests of type, and conversions.
#pragma once

#include "runtime/builtins/builtin.hpp"

namespace setjit::runtime::values {

// On two numbers or two strings. Of two that are equal, `minimum` and `maximum` give the first.
extern const Builtin less;
extern const Builtin less_equal;
extern const Builtin greater;
extern const Builtin greater_equal;
extern const Builtin minimum;
extern const Builtin maximum;

// These answer for any term.
extern const Builtin is_integer;
extern const Builtin is_exact;
extern const Builtin is_float;
extern const Builtin is_any_number;
extern const Builtin is_string;
extern const Builtin is_truth_value;

// From a number or a string. No answer for a string that does not spell such a number.
extern const Builtin to_integer;  ///< Rounds towards zero.
extern const Builtin to_float;
extern const Builtin to_string;

}  // namespace setjit::runtime::values
