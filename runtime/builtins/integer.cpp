#include "runtime/builtins/integer.hpp"

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <numeric>

#include "runtime/builtins/long_arithmetic.hpp"
#include "runtime/builtins/table.hpp"
#include "runtime/memory/system_memory.hpp"

namespace setjit::runtime {
namespace {

using Operand = IntegerView;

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
  return result.term_in(workspace);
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

bool take_complement(mpz_ptr result, const Operand& a, const Operand& /*again*/,
                     LongArithmetic /*unused*/) {
  mpz_com(result, a);
  return true;
}

/// A count that no word holds is as good as the largest that one does.
unsigned long shift_count(mpz_srcptr count) {
  return mpz_fits_ulong_p(count) != 0 ? mpz_get_ui(count) : ULONG_MAX;
}

Demand demand_of_shift(mpz_srcptr a, mpz_srcptr count) {
  if (mpz_sgn(a) == 0 || mpz_sgn(count) < 0) return {};
  constexpr std::size_t hopeless = std::size_t{1} << 50U;
  const std::size_t limbs =
      mpz_size(a) + std::min(shift_count(count) / GMP_NUMB_BITS, hopeless) + 1;
  return {limbs, 2 * limbs};
}

template <auto gmp_function>
bool take_shift(mpz_ptr result, const Operand& a, const Operand& b, LongArithmetic /*unused*/) {
  if (b.sign() < 0) return false;
  if (a.sign() != 0) gmp_function(result, a, shift_count(b));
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
const Builtin builtins::bit_and{.compute = on_integers<in_one_pass<mpz_and>, Demand::of_sum>,
                                .instruction = Instruction::bit_and};
const Builtin builtins::bit_or{.compute = on_integers<in_one_pass<mpz_ior>, Demand::of_sum>,
                               .instruction = Instruction::bit_or};
const Builtin builtins::bit_xor{.compute = on_integers<in_one_pass<mpz_xor>, Demand::of_sum>,
                                .instruction = Instruction::bit_xor};
const Builtin builtins::bit_not{.compute = on_integers<take_complement, Demand::of_sum>};
const Builtin builtins::shift_left{.compute =
                                       on_integers<take_shift<mpz_mul_2exp>, demand_of_shift>};
const Builtin builtins::shift_right{.compute =
                                        on_integers<take_shift<mpz_fdiv_q_2exp>, Demand::of_sum>};

IntegerView::IntegerView(Word term) {
  if (is_small(term)) {
    limb_ = std::abs(small_value(term));
    mpz_roinit_n(value_, &limb_, small_value(term) < 0 ? -1 : 1);
  } else {
    Node* const node = node_of(term);
    const mp_size_t size = node->size;
    mpz_roinit_n(value_, node->data(), node->head == big_negative ? -size : size);
  }
}

IntegerView::IntegerView(std::span<const Word> limbs, bool is_negative) {
  const auto size = static_cast<mp_size_t>(limbs.size());
  mpz_roinit_n(value_, limbs.data(), is_negative ? -size : size);
}

Word Integer::term_in(Workspace& workspace) const {
  return term([&](std::uint32_t head, auto limbs) { return workspace.node(head, limbs); });
}

Integer::Integer(std::string_view digits, int base) {
  const std::string terminated(digits);
  require_memory_for(Demand::of_reading(digits.size()).peak_limbs * sizeof(Word));
  mpz_init_set_str(value_, terminated.c_str(), base);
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

std::string Integer::decimal(mpz_srcptr value) {
  std::string text(mpz_sizeinbase(value, 10) + 2, '\0');
  require_memory_for(Demand::of_printing(value).peak_limbs * sizeof(Word));
  mpz_get_str(text.data(), 10, value);
  text.resize(std::strlen(text.c_str()));
  return text;
}

}  // namespace setjit::runtime
