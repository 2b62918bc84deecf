#include "runtime/builtins/long_arithmetic.hpp"

#include <gtest/gtest.h>

#include "runtime/builtins/integer.hpp"
#include "runtime/term/language.hpp"

namespace setjit::runtime {
namespace {

/// Works in pieces of a few limbs, on random numbers that have long runs of equal bits.
class LongArithmeticTest : public testing::Test, private Workspace {
public:
  LongArithmeticTest() { gmp_randinit_default(random_); }
  ~LongArithmeticTest() override { gmp_randclear(random_); }

protected:
  unsigned long below(unsigned long bound) { return gmp_urandomm_ui(random_, bound); }
  void draw(Integer& number, unsigned long most_bits) {
    mpz_rrandomb(number, random_, below(most_bits));
    if (below(2) == 0) mpz_neg(number, number);
  }
  void expect_as_gmp(int round) { EXPECT_EQ(mpz_cmp(got_, wanted_), 0) << "in round " << round; }

  static constexpr int rounds = 300;
  LongArithmetic arithmetic_{*this, {}, 8};
  Integer a_, b_, got_, wanted_;
  int checks_ = 0;

private:
  void admit(std::size_t /*bytes*/, std::size_t /*peak_bytes*/) override { ++checks_; }
  Word node(std::uint32_t /*head*/, std::span<const Word> /*fields*/) override { return no_answer; }
  const Language& language() const override { return language_; }
  void warn(std::string_view /*warning*/) override {}

  Language language_;
  gmp_randstate_t random_;
};

TEST_F(LongArithmeticTest, MultipliesAndSquaresAsGmpDoes) {
  for (int round = 0; round < rounds; ++round) {
    draw(a_, 6000);
    draw(b_, 6000);
    const Integer& other = round % 3 == 0 ? a_ : b_;
    arithmetic_.multiply(got_, a_, other);
    mpz_mul(wanted_, a_, other);
    expect_as_gmp(round);
  }
  EXPECT_GT(checks_, 20 * rounds);
}

TEST_F(LongArithmeticTest, RaisesAsGmpDoes) {
  for (int round = 0; round < rounds; ++round) {
    draw(a_, round % 2 == 0 ? 4 : 200);
    const unsigned long exponent = below(round % 2 == 0 ? 3000 : 50);
    arithmetic_.raise(got_, a_, exponent);
    mpz_pow_ui(wanted_, a_, exponent);
    expect_as_gmp(round);
  }
}

TEST_F(LongArithmeticTest, DividesAsGmpDoes) {
  for (int round = 0; round < rounds; ++round) {
    draw(b_, 3000);
    if (mpz_size(b_) == 0) continue;
    // Just around a multiple, where an estimate of the quotient is most likely to be off.
    draw(a_, 3000);
    mpz_mul(a_, a_, b_);
    draw(got_, round % 2 == 0 ? 3 : 6000);
    mpz_add(a_, a_, got_);

    Integer remainder;
    arithmetic_.divide(got_, remainder, a_, b_);
    mpz_fdiv_q(wanted_, a_, b_);
    expect_as_gmp(round);
    mpz_swap(got_, remainder);
    mpz_fdiv_r(wanted_, a_, b_);
    expect_as_gmp(round);
  }
}

TEST_F(LongArithmeticTest, FindsCommonDivisorsAsGmpDoes) {
  for (int round = 0; round < rounds / 5; ++round) {
    draw(got_, round % 2 == 0 ? 10 : 2000);
    for (Integer* number : {&a_, &b_}) {
      draw(*number, 6000);
      mpz_mul(*number, *number, got_);
    }
    arithmetic_.take_common_divisor(got_, a_, b_);
    mpz_gcd(wanted_, a_, b_);
    expect_as_gmp(round);
  }
}

TEST_F(LongArithmeticTest, TakesRootsAsGmpDoes) {
  for (int round = 0; round < rounds; ++round) {
    draw(a_, 3000);
    mpz_mul(a_, a_, a_);
    draw(b_, round % 2 == 0 ? 3 : 6000);
    mpz_add(a_, a_, b_);
    mpz_abs(a_, a_);
    arithmetic_.take_root(got_, a_);
    mpz_sqrt(wanted_, a_);
    expect_as_gmp(round);
  }
}

}  // namespace
}  // namespace setjit::runtime
