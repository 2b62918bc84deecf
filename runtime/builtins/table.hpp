// The built-in operations that any language may use. A reader gives one to a symbol through
// `SymbolInfo::builtin`.
#pragma once

#include "runtime/builtins/builtin.hpp"

namespace setjit::runtime::builtins {

// On integers of any size: integer.cpp.
extern const Builtin add;
extern const Builtin subtract;
extern const Builtin multiply;
extern const Builtin divide;       ///< Rounds down. No answer for a zero divisor.
extern const Builtin modulo;       ///< Has the divisor's sign. No answer for a zero divisor.
extern const Builtin power;        ///< No answer for a negative exponent.
extern const Builtin square_root;  ///< Unary; rounds down. No answer for a negative number.
extern const Builtin greatest_common_divisor;
// These take a negative integer as its two's complement. No answer for a negative shift.
extern const Builtin bit_and;
extern const Builtin bit_or;
extern const Builtin bit_xor;
extern const Builtin bit_not;
extern const Builtin shift_left;
extern const Builtin shift_right;

// On any two terms. No answer where their `Order` is `different`.
inline constexpr Builtin equal{.kind = Builtin::Kind::comparison};
inline constexpr Builtin unequal{.kind = Builtin::Kind::comparison, .is_negated = true};
inline constexpr Builtin less{
    .kind = Builtin::Kind::comparison, .lowest = Order::less, .highest = Order::less};
inline constexpr Builtin less_equal{.kind = Builtin::Kind::comparison, .lowest = Order::less};

inline constexpr Builtin memo{.kind = Builtin::Kind::memo};
inline constexpr Builtin normal_form{.kind = Builtin::Kind::normalisation};

}  // namespace setjit::runtime::builtins
