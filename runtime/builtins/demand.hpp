// The memory that arithmetic on long numbers takes, known before it starts.
//
// GMP adds in the room of the result, but a product of two long numbers takes some five times its
// size. So each operation has its own estimate: a little over the peak that was measured with GMP
// 6, both for one call and for work in the pieces of `LongArithmetic`.
#pragma once

#include <cstddef>

#include <gmp.h>

namespace setjit::runtime {

/// With an operand this short, multiplying or dividing is one pass over the other, like adding.
inline constexpr std::size_t short_limbs = 4;

struct Demand {
  std::size_t limbs = 0;  ///< Of the longest number, be it an operand or the result.
  /// The most that is in use at once beside the operands. That includes the result twice, since it
  /// is copied to become a term.
  std::size_t peak_limbs = 0;

  static Demand of_sum(mpz_srcptr a, mpz_srcptr b);
  static Demand of_product(mpz_srcptr a, mpz_srcptr b);
  static Demand of_division(mpz_srcptr a, mpz_srcptr b);
  static Demand of_common_divisor(mpz_srcptr a, mpz_srcptr b);
  static Demand of_power(mpz_srcptr base, mpz_srcptr exponent);
  /// A unary operation gets its argument twice.
  static Demand of_root(mpz_srcptr a, mpz_srcptr again);
  /// These two leave out the text.
  static Demand of_printing(mpz_srcptr a);
  static Demand of_reading(std::size_t digits);
};

/// At most a few too many. Where no memory could hold the power, some number that is as hopeless.
std::size_t limbs_of_power(mpz_srcptr base, unsigned long exponent);

}  // namespace setjit::runtime
