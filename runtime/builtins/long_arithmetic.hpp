// Arithmetic on numbers of millions of digits that still keeps to the limits.
//
// A call of GMP cannot be interrupted, and aborts the process if it runs out of memory. So a large
// operation is divided until each piece takes GMP about half a second. Before each piece, the
// workspace checks the limits, and the system is asked for the memory that the piece may take.
// What the whole operation takes is estimated in demand.hpp.
#pragma once

#include <cstddef>

#include <gmp.h>

#include "runtime/builtins/builtin.hpp"
#include "runtime/builtins/demand.hpp"

namespace setjit::runtime {

/// The functions are those of GMP with the same meaning. A result may not be one of the operands.
class LongArithmetic {
public:
  /// A product of 16 MiB took 0.64 s on an AMD EPYC, and so did a division of half that size.
  static constexpr std::size_t default_piece_limbs = std::size_t{1} << 21U;

  /// For one operation. Throws where the workspace's limits or the system do not allow its
  /// `demand`.
  LongArithmetic(Workspace& workspace, const Demand& demand,
                 std::size_t piece_limbs = default_piece_limbs);

  void multiply(mpz_ptr product, mpz_srcptr a, mpz_srcptr b);
  void raise(mpz_ptr power, mpz_srcptr base, unsigned long exponent);
  /// Rounds down. `b` is not zero.
  void divide(mpz_ptr quotient, mpz_ptr remainder, mpz_srcptr a, mpz_srcptr b);
  /// Rounds down. `a` is not negative.
  void take_root(mpz_ptr root, mpz_srcptr a);
  void take_common_divisor(mpz_ptr divisor, mpz_srcptr a, mpz_srcptr b);

  /// To be called before GMP works on a piece of so many limbs.
  void admit(std::size_t limbs);

private:
  void divide_naturals(mpz_ptr quotient, mpz_ptr remainder, mpz_srcptr a, mpz_srcptr b);

  Workspace& workspace_;
  std::size_t peak_limbs_;
  std::size_t piece_limbs_;
};

}  // namespace setjit::runtime
