// Arithmetic on three kinds of number: integers, fractions and floating-point numbers.
//
// Integers and fractions are *exact*. A fraction is in lowest terms and is never whole, so an exact
// number has one form. An operation with a floating-point operand gives a floating-point number.
// Only finite ones are values: where the result would be another, the operation has no answer.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/builtins/builtin.hpp"
#include "runtime/term/value_type.hpp"

namespace setjit::runtime {

/// Written `-1/3`.
extern const ValueType fractions;
/// Written with a point or an exponent, in the fewest digits that read back. Zero has no sign.
extern const ValueType floats;

/// The literal for the quotient of two integers in decimal. Nothing where that is no fraction.
std::optional<std::string> fraction_literal(std::string_view numerator,
                                            std::string_view denominator);
/// The literal for a number as C writes it. Nothing for any other text, or one that is out of
/// range.
std::optional<std::string> float_literal(std::string_view text);

/// For a root-stable term.
bool is_number(Word term);
/// Negative, zero or positive. Numbers of all kinds compare by their exact values.
int compare_numbers(Word left, Word right, Workspace& workspace);

namespace numbers {

extern const Builtin add;
extern const Builtin subtract;
extern const Builtin multiply;
extern const Builtin divide;
extern const Builtin power;  ///< On exact numbers, only with a whole exponent.
extern const Builtin negate;
extern const Builtin absolute;
extern const Builtin numerator;
extern const Builtin denominator;
// These give an integer.
extern const Builtin floor;
extern const Builtin ceiling;
extern const Builtin truncate;
extern const Builtin round;  ///< A half goes away from zero.
extern const Builtin to_float;
extern const Builtin square_root;  ///< Of an exact number, only where the root is exact.
// On floating-point numbers alone, so that `sin(1)` stays exact.
extern const Builtin exponential;
extern const Builtin logarithm;
extern const Builtin sine;
extern const Builtin cosine;

}  // namespace numbers
}  // namespace setjit::runtime
