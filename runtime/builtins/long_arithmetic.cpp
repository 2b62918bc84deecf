#include "runtime/builtins/long_arithmetic.hpp"

#include <algorithm>
#include <utility>

#include "runtime/builtins/integer.hpp"

namespace setjit::runtime {
namespace {

/// A number as `high * 2^bits + low`, where both parts have its sign.
struct Halves {
  Halves(mpz_srcptr whole, mp_bitcnt_t bits) {
    mpz_tdiv_q_2exp(high, whole, bits);
    mpz_tdiv_r_2exp(low, whole, bits);
  }

  Integer high;
  Integer low;
};

/// Makes `high` into `high * 2^bits + low`.
void append(mpz_ptr high, mp_bitcnt_t bits, mpz_srcptr low) {
  mpz_mul_2exp(high, high, bits);
  mpz_add(high, high, low);
}

}  // namespace

LongArithmetic::LongArithmetic(Workspace& workspace, const Demand& demand, std::size_t piece_limbs)
    : workspace_(workspace), peak_limbs_(demand.peak_limbs), piece_limbs_(piece_limbs) {
  workspace_.admit(demand.limbs * sizeof(mp_limb_t), peak_limbs_ * sizeof(mp_limb_t));
  Integer::require_memory_for(peak_limbs_ * sizeof(mp_limb_t));
}

// The workspace has made room for the whole operation, but other threads may have taken the
// system's.
void LongArithmetic::admit(std::size_t limbs) {
  constexpr std::size_t most_times_its_size = 8;
  workspace_.admit(limbs * sizeof(mp_limb_t), 0);
  Integer::require_memory_for(std::min(most_times_its_size * limbs, peak_limbs_) *
                              sizeof(mp_limb_t));
}

// Karatsuba's method: three products of half the size.
void LongArithmetic::multiply(mpz_ptr product, mpz_srcptr a, mpz_srcptr b) {
  if (mpz_size(a) < mpz_size(b)) std::swap(a, b);
  const std::size_t limbs = mpz_size(a) + mpz_size(b);
  admit(limbs);
  if (limbs <= piece_limbs_ || mpz_size(b) <= short_limbs) {
    mpz_mul(product, a, b);
    return;
  }

  const mp_bitcnt_t bits = (mpz_size(a) + 1) / 2 * GMP_NUMB_BITS;
  Halves x(a, bits);
  Halves y(b, bits);
  Integer low;
  Integer middle;
  // GMP squares faster than it multiplies, if it is given one operand twice.
  const Halves& other = a == b ? x : y;
  multiply(product, x.high, other.high);
  multiply(low, x.low, other.low);
  if (mpz_size(y.high) == 0) {
    multiply(middle, x.high, b);
  } else {
    admit(limbs);
    mpz_add(x.low, x.low, x.high);
    mpz_add(y.low, y.low, y.high);
    multiply(middle, x.low, other.low);
    mpz_sub(middle, middle, product);
    mpz_sub(middle, middle, low);
  }
  admit(limbs);
  append(product, bits, middle);
  append(product, bits, low);
}

void LongArithmetic::raise(mpz_ptr power, mpz_srcptr base, unsigned long exponent) {
  const std::size_t limbs = limbs_of_power(base, exponent);
  admit(limbs);
  if (limbs <= piece_limbs_ || exponent <= 1 || mpz_size(base) == 0) {
    mpz_pow_ui(power, base, exponent);
    return;
  }

  Integer part;
  if (const mp_bitcnt_t twos = mpz_scan1(base, 0); twos != 0) {
    mpz_tdiv_q_2exp(part, base, twos);
    raise(power, part, exponent);
    admit(limbs);
    mpz_mul_2exp(power, power, twos * exponent);
  } else if (exponent % 2 == 0) {
    raise(part, base, exponent / 2);
    multiply(power, part, part);
  } else {
    raise(part, base, exponent - 1);
    multiply(power, part, base);
  }
}

void LongArithmetic::divide(mpz_ptr quotient, mpz_ptr remainder, mpz_srcptr a, mpz_srcptr b) {
  if (mpz_size(a) <= piece_limbs_ / 2) {
    admit(mpz_size(a) + mpz_size(b));
    mpz_fdiv_qr(quotient, remainder, a, b);
    return;
  }
  const auto magnitude = [](mpz_ptr view, mpz_srcptr number) {
    return mpz_roinit_n(view, mpz_limbs_read(number), static_cast<mp_size_t>(mpz_size(number)));
  };
  mpz_t views[2];
  divide_naturals(quotient, remainder, magnitude(views[0], a), magnitude(views[1], b));
  if (mpz_sgn(a) < 0) mpz_neg(remainder, remainder);
  if ((mpz_sgn(a) < 0) == (mpz_sgn(b) < 0)) return;
  mpz_neg(quotient, quotient);
  if (mpz_size(remainder) == 0) return;
  mpz_sub_ui(quotient, quotient, 1);
  mpz_add(remainder, remainder, b);
}

// After Burnikel and Ziegler: a long quotient is found in two halves, and a short one depends only
// on the leading limbs of both operands.
void LongArithmetic::divide_naturals(mpz_ptr quotient, mpz_ptr remainder, mpz_srcptr a,
                                     mpz_srcptr b) {
  const std::size_t limbs = mpz_size(a);
  admit(limbs);
  if (limbs <= piece_limbs_ / 2 || mpz_size(b) <= short_limbs ||
      limbs <= mpz_size(b) + short_limbs) {
    mpz_tdiv_qr(quotient, remainder, a, b);
    return;
  }

  const std::size_t quotient_limbs = limbs - mpz_size(b);
  Integer part;
  if (mpz_size(b) <= quotient_limbs + 2) {
    const mp_bitcnt_t bits = quotient_limbs / 2 * GMP_NUMB_BITS;
    Halves x(a, bits);
    Integer rest;
    divide_naturals(quotient, rest, x.high, b);
    admit(limbs);
    append(rest, bits, x.low);
    divide_naturals(part, remainder, rest, b);
    admit(limbs);
    append(quotient, bits, part);
    return;
  }

  // With two limbs more of the divisor than the quotient has, the estimate is one too high at most.
  const mp_bitcnt_t bits = (mpz_size(b) - quotient_limbs - 2) * GMP_NUMB_BITS;
  const Halves x(a, bits);
  const Halves y(b, bits);
  divide_naturals(quotient, remainder, x.high, y.high);
  multiply(part, quotient, y.low);
  admit(limbs);
  append(remainder, bits, x.low);
  mpz_sub(remainder, remainder, part);
  if (mpz_sgn(remainder) >= 0) return;
  mpz_sub_ui(quotient, quotient, 1);
  mpz_add(remainder, remainder, b);
}

// The root of the leading half gives half of the bits, and one step of Newton's method gives the
// rest, never too low and one too high at most.
void LongArithmetic::take_root(mpz_ptr root, mpz_srcptr a) {
  const std::size_t limbs = mpz_size(a);
  admit(limbs);
  if (limbs <= piece_limbs_ / 2 || limbs <= short_limbs) {
    mpz_sqrt(root, a);
    return;
  }

  const mp_bitcnt_t bits = mpz_sizeinbase(a, 2) / 4 - 1;
  Integer part;
  Integer remainder;
  mpz_tdiv_q_2exp(part, a, 2 * bits);
  take_root(root, part);
  admit(limbs);
  mpz_mul_2exp(root, root, bits);
  divide_naturals(part, remainder, a, root);
  mpz_add(root, root, part);
  mpz_tdiv_q_2exp(root, root, 1);
  multiply(part, root, root);
  if (mpz_cmp(part, a) > 0) mpz_sub_ui(root, root, 1);
}

}  // namespace setjit::runtime
