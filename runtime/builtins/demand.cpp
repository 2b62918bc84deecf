#include "runtime/builtins/demand.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

namespace setjit::runtime {
namespace {

/// Far past any memory, and yet its multiples do not overflow.
constexpr double hopeless_limbs = 1e15;

/// For a number that is not zero.
double log2_of_magnitude(mpz_srcptr number) {
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, number);
  return static_cast<double>(exponent) + std::log2(std::abs(fraction));
}

std::size_t limbs_for_bits(double bits) {
  return static_cast<std::size_t>(std::min(bits / GMP_NUMB_BITS, hopeless_limbs)) + 2;
}

/// What fast multiplication takes beside the result, in work on `limbs` whose shorter factor has
/// `shorter`.
std::size_t scratch_limbs(std::size_t limbs, std::size_t shorter) {
  return shorter <= short_limbs ? 0 : std::min(5 * limbs, 2 * limbs + 20 * shorter);
}

}  // namespace

std::size_t limbs_of_power(mpz_srcptr base, unsigned long exponent) {
  if (mpz_size(base) == 0) return 1;
  return limbs_for_bits(log2_of_magnitude(base) * static_cast<double>(exponent));
}

Demand Demand::of_sum(mpz_srcptr a, mpz_srcptr b) {
  const std::size_t limbs = std::max(mpz_size(a), mpz_size(b)) + 1;
  return {limbs, 2 * limbs};
}

Demand Demand::of_product(mpz_srcptr a, mpz_srcptr b) {
  const std::size_t limbs = mpz_size(a) + mpz_size(b);
  return {limbs, limbs + std::max(limbs, scratch_limbs(limbs, std::min(mpz_size(a), mpz_size(b))))};
}

// Dividing multiplies the divisor by the quotient.
Demand Demand::of_division(mpz_srcptr a, mpz_srcptr b) {
  const std::size_t limbs = std::max(mpz_size(a), mpz_size(b)) + 1;
  const std::size_t quotient = limbs - 1 - mpz_size(b);
  return {limbs, 2 * limbs + scratch_limbs(limbs, std::min(mpz_size(b), quotient))};
}

Demand Demand::of_common_divisor(mpz_srcptr a, mpz_srcptr b) {
  const std::size_t limbs = std::max(mpz_size(a), mpz_size(b)) + 1;
  return {limbs, 4 * limbs + scratch_limbs(limbs, std::min(mpz_size(a), mpz_size(b)))};
}

// Only the odd part of the base is multiplied. Its factors of two are a shift at the end.
Demand Demand::of_power(mpz_srcptr base, mpz_srcptr exponent) {
  if (mpz_cmpabs_ui(base, 1) <= 0 || mpz_sgn(exponent) <= 0) return {};
  const unsigned long times = mpz_fits_ulong_p(exponent) != 0 ? mpz_get_ui(exponent) : ULONG_MAX;
  const std::size_t limbs = limbs_of_power(base, times);
  const double odd_bits = log2_of_magnitude(base) - static_cast<double>(mpz_scan1(base, 0));
  const std::size_t odd_limbs = limbs_for_bits(odd_bits * static_cast<double>(times));
  return {limbs, limbs + std::max(limbs, times == 1 ? 0 : 5 * odd_limbs)};
}

Demand Demand::of_root(mpz_srcptr a, mpz_srcptr /*again*/) {
  return {mpz_size(a), 7 * mpz_size(a)};
}

Demand Demand::of_printing(mpz_srcptr a) { return {mpz_size(a), 8 * mpz_size(a)}; }

Demand Demand::of_reading(std::size_t digits) {
  const std::size_t limbs = limbs_for_bits(std::log2(10.0) * static_cast<double>(digits));
  return {limbs, 9 * limbs};
}

}  // namespace setjit::runtime
