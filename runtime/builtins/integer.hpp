#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <gmp.h>

#include "runtime/term/signature.hpp"
#include "runtime/term/word.hpp"

namespace setjit::runtime {

class Workspace;

/// An integer as GMP reads it, without a copy.
class IntegerView {
public:
  explicit IntegerView(Word term);
  IntegerView(std::span<const Word> limbs, bool is_negative);
  IntegerView(const IntegerView&) = delete;

  operator mpz_srcptr() const { return value_; }
  int sign() const { return mpz_sgn(value_); }
  /// -1, 0 or 1: its powers do not grow.
  bool is_trivial() const { return mpz_cmpabs_ui(value_, 1) <= 0; }

private:
  mp_limb_t limb_ = 0;
  mpz_t value_;
};

/// An integer of any size, on its way from or to a term. One that fits a word is always a word.
class Integer {
public:
  /// Zero.
  Integer() { mpz_init(value_); }
  explicit Integer(std::string_view digits, int base = 10);
  Integer(const Integer&) = delete;
  Integer& operator=(const Integer&) = delete;
  ~Integer() { mpz_clear(value_); }

  /// Whether a root-stable term is an integer. The static functions below take only those.
  static bool is(Word term);
  static int compare(Word left, Word right);
  static std::string decimal(Word term) { return decimal(IntegerView(term)); }
  static std::string decimal(mpz_srcptr value);

  /// GMP aborts where it runs out of memory. This throws `std::bad_alloc` instead, unless the
  /// system has so many bytes for it.
  static void require_memory_for(std::size_t bytes);

  mpz_ptr value() { return value_; }
  operator mpz_ptr() { return value_; }
  operator mpz_srcptr() const { return value_; }

  /// The value as a term. `make_node(head, limbs)` is called where it needs a node.
  template <class MakeNode>
  Word term(const MakeNode& make_node) const {
    if (mpz_fits_slong_p(value_) != 0) {
      const std::int64_t value = mpz_get_si(value_);
      if (smallest_small <= value && value <= largest_small) return small(value);
    }
    return make_node(mpz_sgn(value_) < 0 ? big_negative : big_positive,
                     std::span<const Word>(mpz_limbs_read(value_), mpz_size(value_)));
  }
  Word term_in(Workspace& workspace) const;

private:
  mpz_t value_;
};

}  // namespace setjit::runtime
