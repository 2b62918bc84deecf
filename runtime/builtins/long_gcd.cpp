// The greatest common divisor of huge numbers, by the half-GCD method of Knuth and Schönhage.
//
// The first steps of Euclid's algorithm depend only on the leading bits. So they are found by
// recursion on those, as a matrix, and applied to the whole numbers at once. The last few may be
// off for the whole numbers, but any matrix of determinant 1 or -1 keeps the divisor.

#include <algorithm>
#include <array>

#include "runtime/builtins/integer.hpp"
#include "runtime/builtins/long_arithmetic.hpp"

namespace setjit::runtime {
namespace {

/// Fewer bits are removed faster by single steps.
constexpr std::size_t fewest_bits_at_once = 128;

std::size_t bits_of(mpz_srcptr number) { return mpz_sizeinbase(number, 2); }

/// A number, followed by the factors by which it is a sum of the two that the work began with.
using Row = std::array<Integer, 3>;

class Euclid {
public:
  /// Starts on two numbers without their `dropped` lowest bits. The factors are kept only if
  /// needed.
  Euclid(LongArithmetic& arithmetic, mpz_srcptr a, mpz_srcptr b, mp_bitcnt_t dropped,
         bool keeps_factors)
      : arithmetic_(arithmetic), columns_(keeps_factors ? 3 : 1) {
    arithmetic_.admit(std::max(mpz_size(a), mpz_size(b)));
    mpz_tdiv_q_2exp(larger_[0], a, dropped);
    mpz_tdiv_q_2exp(smaller_[0], b, dropped);
    mpz_set_ui(larger_[1], 1);
    mpz_set_ui(smaller_[2], 1);
    normalise();
  }

  mpz_srcptr larger() const { return larger_[0]; }
  mpz_srcptr smaller() const { return smaller_[0]; }

  /// Goes on until the smaller number has no more than so many bits, which must be one or more.
  void reduce_to(std::size_t target) {
    while (bits_of(smaller()) > target) {
      const std::size_t bits = bits_of(larger());
      if (const std::size_t removed = std::min(bits - target, bits / 4);
          removed >= fewest_bits_at_once) {
        Euclid leading(arithmetic_, larger(), smaller(), bits - 2 * removed, true);
        leading.reduce_to(removed);
        repeat_steps_of(leading);
      }
      if (bits_of(smaller()) > target) step();
    }
  }

  void step() {
    Integer quotient;
    Integer part;
    arithmetic_.divide(quotient, part, larger(), smaller());
    mpz_swap(larger_[0], part);
    for (std::size_t column = 1; column < columns_; ++column) {
      arithmetic_.multiply(part, quotient, smaller_[column]);
      mpz_sub(larger_[column], larger_[column], part);
    }
    normalise();
  }

private:
  void repeat_steps_of(const Euclid& other) {
    for (std::size_t column = 0; column < columns_; ++column) {
      std::array<Integer, 2> sums;
      Integer part;
      for (std::size_t i = 0; const Row* factors : {&other.larger_, &other.smaller_}) {
        arithmetic_.multiply(sums[i], (*factors)[1], larger_[column]);
        arithmetic_.multiply(part, (*factors)[2], smaller_[column]);
        mpz_add(sums[i], sums[i], part);
        ++i;
      }
      mpz_swap(larger_[column], sums[0]);
      mpz_swap(smaller_[column], sums[1]);
    }
    normalise();
  }

  /// Makes both numbers natural, and puts them in order.
  void normalise() {
    for (Row* row : {&larger_, &smaller_}) {
      if (mpz_sgn((*row)[0].value()) >= 0) continue;
      for (Integer& entry : *row) mpz_neg(entry, entry);
    }
    if (mpz_cmp(larger(), smaller()) >= 0) return;
    for (std::size_t column = 0; column < columns_; ++column)
      mpz_swap(larger_[column], smaller_[column]);
  }

  LongArithmetic& arithmetic_;
  std::size_t columns_;
  Row larger_;
  Row smaller_;
};

}  // namespace

void LongArithmetic::take_common_divisor(mpz_ptr divisor, mpz_srcptr a, mpz_srcptr b) {
  // GMP takes as long for a divisor as for a product of 32 times the size.
  const std::size_t limbs = std::max<std::size_t>(piece_limbs_ / 32, 1);
  if (std::max(mpz_size(a), mpz_size(b)) <= limbs) {
    mpz_gcd(divisor, a, b);
    return;
  }
  Euclid euclid(*this, a, b, 0, false);
  euclid.reduce_to(limbs * GMP_NUMB_BITS);
  if (mpz_size(euclid.smaller()) != 0) euclid.step();
  mpz_gcd(divisor, euclid.larger(), euclid.smaller());
}

}  // namespace setjit::runtime
