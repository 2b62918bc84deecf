#include "runtime/builtins/integer.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <numeric>

#include "runtime/builtins/long_arithmetic.hpp"
#include "runtime/builtins/table.hpp"
#include "runtime/memory/system_memory.hpp"

namespace setjit::runtime {
namespace {

/// An integer term as GMP reads it, without a copy.
class Operand {
public:
  explicit Operand(Word term) {
    if (is_small(term)) {
      limb_ = std::abs(small_value(term));
      mpz_roinit_n(value_, &limb_, small_value(term) < 0 ? -1 : 1);
    } else {
      Node* const node = node_of(term);
      const mp_size_t size = node->size;
      mpz_roinit_n(value_, node->data(), node->head == big_negative ? -size : size);
    }
  }
  Operand(const Operand&) = delete;

  operator mpz_srcptr() const { return value_; }
  int sign() const { return mpz_sgn(value_); }
  /// -1, 0 or 1: its powers do not grow.
  bool is_trivial() const { return mpz_cmpabs_ui(value_, 1) <= 0; }

private:
  mp_limb_t limb_ = 0;
  mpz_t value_;
};

/// Gives false where it has no answer. A unary operation gets its argument twice.
using Operation = bool (*)(mpz_ptr result, const Operand& a, const Operand& b,
                           LongArithmetic arithmetic);

template <Operation operation, Demand (*demand)(mpz_srcptr a, mpz_srcptr b)>
Word on_integers(std::span<const Word> arguments, Workspace& workspace) {
  if (!std::ranges::all_of(arguments, Integer::is)) return no_answer;
  const Operand a(arguments.front());
  const Operand b(arguments.back());
  Integer result;
  if (!operation(result, a, b, LongArithmetic(workspace, demand(a, b)))) return no_answer;
  return result.term([&](std::uint32_t head, auto limbs) { return workspace.node(head, limbs); });
}

template <auto gmp_function>
bool in_one_pass(mpz_ptr result, const Operand& a, const Operand& b, LongArithmetic /*unused*/) {
  gmp_function(result, a, b);
  return true;
}

bool take_product(mpz_ptr result, const Operand& a, const Operand& b, LongArithmetic arithmetic) {
  arithmetic.multiply(result, a, b);
  return true;
}

bool take_quotient(mpz_ptr result, const Operand& a, const Operand& b, LongArithmetic arithmetic) {
  if (b.sign() == 0) return false;
  arithmetic.divide(result, Integer(), a, b);
  return true;
}

bool take_remainder(mpz_ptr result, const Operand& a, const Operand& b, LongArithmetic arithmetic) {
  if (b.sign() == 0) return false;
  arithmetic.divide(Integer(), result, a, b);
  return true;
}

bool take_power(mpz_ptr result, const Operand& a, const Operand& b, LongArithmetic arithmetic) {
  if (b.sign() < 0) return false;
  arithmetic.raise(result, a,
                   a.is_trivial() && b.sign() > 0 ? 2 - mpz_tstbit(b, 0) : mpz_get_ui(b));
  return true;
}

bool take_root(mpz_ptr result, const Operand& a, const Operand& /*again*/,
               LongArithmetic arithmetic) {
  if (a.sign() < 0) return false;
  arithmetic.take_root(result, a);
  return true;
}

bool take_common_divisor(mpz_ptr result, const Operand& a, const Operand& b,
                         LongArithmetic arithmetic) {
  arithmetic.take_common_divisor(result, a, b);
  return true;
}

// Rationals ask for this at every operation, mostly on small integers.
Word common_divisor(std::span<const Word> arguments, Workspace& workspace) {
  if (is_small(arguments.front()) && is_small(arguments.back())) {
    const std::int64_t divisor =
        std::gcd(small_value(arguments.front()), small_value(arguments.back()));
    if (divisor <= largest_small) return small(divisor);
  }
  return on_integers<take_common_divisor, Demand::of_common_divisor>(arguments, workspace);
}

}  // namespace

using Instruction = Builtin::Instruction;

const Builtin builtins::add{.compute = on_integers<in_one_pass<mpz_add>, Demand::of_sum>,
                            .instruction = Instruction::add};
const Builtin builtins::subtract{.compute = on_integers<in_one_pass<mpz_sub>, Demand::of_sum>,
                                 .instruction = Instruction::subtract};
const Builtin builtins::multiply{.compute = on_integers<take_product, Demand::of_product>,
                                 .instruction = Instruction::multiply};
const Builtin builtins::divide{.compute = on_integers<take_quotient, Demand::of_division>,
                               .instruction = Instruction::divide};
const Builtin builtins::modulo{.compute = on_integers<take_remainder, Demand::of_division>,
                               .instruction = Instruction::modulo};
const Builtin builtins::greatest_common_divisor{.compute = common_divisor};
const Builtin builtins::power{.compute = on_integers<take_power, Demand::of_power>};
const Builtin builtins::square_root{.compute = on_integers<take_root, Demand::of_root>};

Integer::Integer(std::string_view decimal) {
  const std::string terminated(decimal);
  require_memory_for(Demand::of_reading(decimal.size()).peak_limbs * sizeof(Word));
  mpz_init_set_str(value_, terminated.c_str(), 10);
}

void Integer::require_memory_for(std::size_t bytes) {
  // The headroom has enough for a small value, and asking would take longer than the work.
  if (bytes > headroom / 128) require_memory(bytes + headroom / 2);
}

bool Integer::is(Word term) {
  if (is_small(term)) return true;
  if ((term & (power_mask | tag_mask)) != 0) return false;
  return node_of(term)->head == big_positive || node_of(term)->head == big_negative;
}

int Integer::compare(Word left, Word right) { return mpz_cmp(Operand(left), Operand(right)); }

std::string Integer::decimal(Word term) {
  const Operand value(term);
  std::string text(mpz_sizeinbase(value, 10) + 2, '\0');
  require_memory_for(Demand::of_printing(value).peak_limbs * sizeof(Word));
  mpz_get_str(text.data(), 10, value);
  text.resize(std::strlen(text.c_str()));
  return text;
}

}  // namespace setjit::runtime
