#include "runtime/builtins/numbers.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

#include "runtime/builtins/integer.hpp"
#include "runtime/builtins/literals.hpp"
#include "runtime/builtins/long_arithmetic.hpp"
#include "runtime/builtins/table.hpp"

namespace setjit::runtime {
namespace {

using Operands = std::span<const Word>;

// The bits of a fraction are the size of its numerator, which has the sign, and then the limbs of
// the numerator and of the denominator.
std::vector<Word> bits_of_fraction(mpz_srcptr top, mpz_srcptr bottom) {
  std::vector<Word> bits{static_cast<Word>(top->_mp_size)};
  for (const mpz_srcptr part : {top, bottom}) {
    bits.insert(bits.end(), mpz_limbs_read(part), mpz_limbs_read(part) + mpz_size(part));
  }
  return bits;
}

std::optional<double> float_of(Word term) {
  const auto bits = bits_of(floats, term);
  return bits ? std::optional(std::bit_cast<double>(bits->front())) : std::nullopt;
}

/// The exact value of a number of any kind, in lowest terms.
class Ratio {
public:
  Ratio() { mpz_set_ui(bottom, 1); }
  explicit Ratio(ValueType::Bits fraction) { assign(fraction); }
  explicit Ratio(Word number) : Ratio() {
    if (Integer::is(number)) {
      mpz_set(top, IntegerView(number));
    } else if (const auto value = float_of(number)) {
      assign(*value);
    } else {
      assign(*bits_of(fractions, number));
    }
  }

  int sign() const { return mpz_sgn(static_cast<mpz_srcptr>(top)); }
  bool is_whole() const { return mpz_cmpabs_ui(bottom, 1) == 0; }

  Word term_in(Workspace& workspace) const {
    if (is_whole()) return top.term_in(workspace);
    return make_value(fractions, bits_of_fraction(top, bottom), workspace);
  }

  /// The nearest. GMP's own conversions cut off instead.
  double rounded() const {
    if (sign() == 0) return 0;
    constexpr long precision = std::numeric_limits<double>::digits;
    constexpr long lowest_bit = std::numeric_limits<double>::min_exponent - precision;
    const auto width = [](mpz_srcptr n) { return static_cast<long>(mpz_sizeinbase(n, 2)); };
    const long magnitude = width(top) - width(bottom);
    if (magnitude > 2L * std::numeric_limits<double>::max_exponent) return HUGE_VAL;
    // The quotient gets two or three bits more than the result has room for.
    long scale = std::max(magnitude - precision, lowest_bit) - 2;
    Integer scaled;
    Integer rest;
    mpz_mul_2exp(scaled, scale < 0 ? top : bottom, std::abs(scale));
    mpz_tdiv_qr(scaled, rest, scale < 0 ? scaled : top, scale < 0 ? bottom : scaled);
    const std::uint64_t bits = mpz_get_ui(scaled);
    const unsigned spare = std::bit_width(bits) > precision + 2 ? 3 : 2;
    const std::uint64_t half = std::uint64_t{1} << (spare - 1);
    const bool breaks_tie = mpz_size(rest) != 0 || ((bits >> spare) & 1U) != 0;
    const std::uint64_t kept = (bits + half - (breaks_tie ? 0 : 1)) >> spare;
    scale += spare;
    return sign() * std::ldexp(static_cast<double>(kept), static_cast<int>(scale));
  }

  Integer top;
  Integer bottom;  ///< Positive.

private:
  void assign(ValueType::Bits fraction) {
    const auto size = static_cast<std::int64_t>(fraction.front());
    mpz_set(top, IntegerView(fraction.subspan(1, std::abs(size)), size < 0));
    mpz_set(bottom, IntegerView(fraction.subspan(1 + std::abs(size)), false));
  }
  void assign(double value) {
    mpq_t exact;
    mpq_init(exact);
    mpq_set_d(exact, value);
    mpz_swap(top, mpq_numref(exact));
    mpz_swap(bottom, mpq_denref(exact));
    mpq_clear(exact);
  }
};

/// Has the limits allow for copies of the operands, their products, and a common divisor of those.
LongArithmetic arithmetic_on(Operands numbers, Workspace& workspace) {
  std::size_t limbs = 2;
  for (const Word number : numbers) limbs += is_small(number) ? 1 : node_of(number)->size;
  return {workspace, {limbs, 12 * limbs}};
}

Word make_float(double value, Workspace& workspace) {
  if (!std::isfinite(value)) return no_answer;
  const std::array fields{floats.tag, std::bit_cast<Word>(value == 0 ? 0.0 : value)};
  return workspace.node(typed_value, fields);
}

/// Not a number where it is out of range, so that no operation has an answer on it.
double approximate(Word number, Workspace& workspace) {
  if (is_small(number)) return static_cast<double>(small_value(number));
  if (const auto value = float_of(number)) return *value;
  arithmetic_on({&number, 1}, workspace);
  const double value = Ratio(number).rounded();
  return std::isfinite(value) ? value : std::numeric_limits<double>::quiet_NaN();
}

bool has_float(Operands numbers) {
  return std::ranges::any_of(numbers, [](Word number) { return float_of(number).has_value(); });
}

/// Sets a result that need not be in lowest terms. Its denominator is zero where there is none.
using ExactOperation = void (*)(Ratio& result, const Ratio& a, const Ratio& b,
                                LongArithmetic& arithmetic);

template <auto gmp_function>
void combine_ratios(Ratio& result, const Ratio& a, const Ratio& b, LongArithmetic& arithmetic) {
  Integer second;
  arithmetic.multiply(result.top, a.top, b.bottom);
  arithmetic.multiply(second, b.top, a.bottom);
  gmp_function(result.top, result.top, second);
  arithmetic.multiply(result.bottom, a.bottom, b.bottom);
}

void multiply_ratios(Ratio& result, const Ratio& a, const Ratio& b, LongArithmetic& arithmetic) {
  arithmetic.multiply(result.top, a.top, b.top);
  arithmetic.multiply(result.bottom, a.bottom, b.bottom);
}

void divide_ratios(Ratio& result, const Ratio& a, const Ratio& b, LongArithmetic& arithmetic) {
  arithmetic.multiply(result.top, a.top, b.bottom);
  arithmetic.multiply(result.bottom, a.bottom, b.top);
}

/// `on_integers` is the quicker way for two integers, if there is one.
template <const Builtin* on_integers, ExactOperation on_ratios, class OnFloats>
Word on_numbers(Operands operands, Workspace& workspace) {
  if constexpr (!std::is_same_v<OnFloats, std::divides<>>) {
    if (std::ranges::all_of(operands, Integer::is))
      return on_integers->compute(operands, workspace);
  }
  if (!std::ranges::all_of(operands, is_number)) return no_answer;
  if (has_float(operands)) {
    const double left = approximate(operands[0], workspace);
    return make_float(OnFloats()(left, approximate(operands[1], workspace)), workspace);
  }
  LongArithmetic arithmetic = arithmetic_on(operands, workspace);
  Ratio unreduced;
  on_ratios(unreduced, Ratio(operands[0]), Ratio(operands[1]), arithmetic);
  if (mpz_size(unreduced.bottom) == 0) return no_answer;
  Integer common;
  arithmetic.take_common_divisor(common, unreduced.top, unreduced.bottom);
  if (mpz_sgn(unreduced.bottom.value()) < 0) mpz_neg(common, common);
  Ratio result;
  arithmetic.divide(result.top, Integer(), unreduced.top, common);
  arithmetic.divide(result.bottom, Integer(), unreduced.bottom, common);
  return result.term_in(workspace);
}

Word raise_number(Operands operands, Workspace& workspace) {
  if (!std::ranges::all_of(operands, is_number)) return no_answer;
  if (has_float(operands)) {
    const double base = approximate(operands[0], workspace);
    const double exponent = approximate(operands[1], workspace);
    // An odd integer may round to an even one, so the sign is taken from the integer itself.
    if (base < 0 && Integer::is(operands[1])) {
      const bool is_odd = mpz_tstbit(IntegerView(operands[1]), 0) != 0;
      return make_float(std::pow(-base, exponent) * (is_odd ? -1 : 1), workspace);
    }
    return make_float(std::pow(base, exponent), workspace);
  }
  if (!Integer::is(operands[1])) return no_answer;
  const bool inverts = IntegerView(operands[1]).sign() < 0;
  if (Integer::is(operands[0]) && !inverts) return builtins::power.compute(operands, workspace);

  arithmetic_on(operands, workspace);
  Ratio ratio(operands[0]);
  if (inverts && ratio.sign() == 0) return no_answer;
  const Word times = numbers::absolute.compute(operands.last(1), workspace);
  for (Integer* part : {&ratio.top, &ratio.bottom}) {
    const std::array base_and_times{part->term_in(workspace), times};
    mpz_set(*part, IntegerView(builtins::power.compute(base_and_times, workspace)));
  }
  if (inverts) {
    if (ratio.sign() < 0) mpz_neg(ratio.bottom, ratio.bottom);
    mpz_abs(ratio.top, ratio.top);
    mpz_swap(ratio.top, ratio.bottom);
  }
  return ratio.term_in(workspace);
}

/// Applies `change` to the exact value of a number. It gives false where it has no answer.
template <class Change>
Word change_ratio(Word number, Workspace& workspace, Change change) {
  if (!is_number(number)) return no_answer;
  LongArithmetic arithmetic = arithmetic_on({&number, 1}, workspace);
  Ratio ratio(number);
  return change(ratio, arithmetic) ? ratio.term_in(workspace) : no_answer;
}

template <bool keeps_positive>
Word change_sign(Operands operands, Workspace& workspace) {
  if (keeps_positive && is_small(operands[0]) && small_value(operands[0]) != smallest_small) {
    return small(std::abs(small_value(operands[0])));
  }
  if (const auto value = float_of(operands[0])) {
    return make_float(keeps_positive ? std::abs(*value) : -*value, workspace);
  }
  return change_ratio(operands[0], workspace, [](Ratio& ratio, LongArithmetic& /*unused*/) {
    if (!keeps_positive || ratio.sign() < 0) mpz_neg(ratio.top, ratio.top);
    return true;
  });
}

template <Integer Ratio::* part>
Word part_of_ratio(Operands operands, Workspace& workspace) {
  if (!is_number(operands[0]) || has_float(operands)) return no_answer;
  arithmetic_on(operands, workspace);
  return (Ratio(operands[0]).*part).term_in(workspace);
}

enum class Rounding : std::uint8_t { down, up, inwards, nearest };

template <Rounding rounding>
Word make_whole(Operands operands, Workspace& workspace) {
  if (Integer::is(operands[0])) return operands[0];
  return change_ratio(operands[0], workspace, [](Ratio& ratio, LongArithmetic& arithmetic) {
    Integer whole;
    Integer rest;
    arithmetic.divide(whole, rest, ratio.top, ratio.bottom);
    mpz_mul_2exp(rest, rest, 1);
    const int past_half = mpz_cmp(rest, ratio.bottom);
    const bool rises =
        rounding == Rounding::nearest
            ? past_half > 0 || (past_half == 0 && ratio.sign() > 0)
            : rounding == Rounding::up || (rounding == Rounding::inwards && ratio.sign() < 0);
    mpz_add_ui(ratio.top, whole, rises && !ratio.is_whole() ? 1 : 0);
    mpz_set_ui(ratio.bottom, 1);
    return true;
  });
}

Word root_of_number(Operands operands, Workspace& workspace) {
  if (const auto value = float_of(operands[0])) return make_float(std::sqrt(*value), workspace);
  return change_ratio(operands[0], workspace, [](Ratio& ratio, LongArithmetic& arithmetic) {
    const auto take_exact_root = [&](Integer& part) {
      Integer root;
      Integer square;
      arithmetic.take_root(root, part);
      arithmetic.multiply(square, root, root);
      mpz_swap(part, root);
      return mpz_cmp(square, root) == 0;
    };
    return ratio.sign() >= 0 && take_exact_root(ratio.top) && take_exact_root(ratio.bottom);
  });
}

template <double (*function)(double)>
Word on_float(Operands operands, Workspace& workspace) {
  const auto value = float_of(operands[0]);
  return value ? make_float(function(*value), workspace) : no_answer;
}

Word convert_to_float(Operands operands, Workspace& workspace) {
  if (!is_number(operands[0])) return no_answer;
  return make_float(approximate(operands[0], workspace), workspace);
}

int compare_ratios(const Ratio& a, const Ratio& b, const auto& multiply) {
  Integer left;
  Integer right;
  multiply(left, a.top, b.bottom);
  multiply(right, b.top, a.bottom);
  return mpz_cmp(left, right);
}

std::optional<double> parse_float(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value == 0 ? 0.0 : value;
}

std::string text_of_float(double value) {
  // Between these bounds, plain digits are easier to read than an exponent.
  const bool is_moderate = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e16);
  std::array<char, 32> digits{};
  char* const end =
      std::to_chars(digits.begin(), digits.end(), value,
                    is_moderate ? std::chars_format::fixed : std::chars_format::scientific)
          .ptr;
  const std::string text(digits.begin(), end);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

bool is_numeral_with(std::string_view text, std::string_view marks) {
  return !text.starts_with('"') && text.find_first_of(marks) != std::string_view::npos;
}

std::string text_of_fraction(const Ratio& ratio) {
  return Integer::decimal(ratio.top) + '/' + Integer::decimal(ratio.bottom);
}

}  // namespace

const ValueType fractions{
    .tag = 1,
    .is_literal = [](std::string_view text) { return is_numeral_with(text, "/"); },
    .bits_of =
        [](std::string_view text) {
          const std::size_t slash = text.find('/');
          return bits_of_fraction(Integer(text.substr(0, slash)), Integer(text.substr(slash + 1)));
        },
    .text_of = [](ValueType::Bits bits) { return text_of_fraction(Ratio(bits)); },
    .is_less = [](ValueType::Bits a,
                  ValueType::Bits b) { return compare_ratios(Ratio(a), Ratio(b), mpz_mul) < 0; }};

const ValueType floats{
    .tag = 2,
    .is_literal = [](std::string_view text) { return is_numeral_with(text, ".e"); },
    .bits_of =
        [](std::string_view text) {
          return std::vector{std::bit_cast<Word>(parse_float(text).value_or(0))};
        },
    .text_of = [](ValueType::Bits bits) { return text_of_float(std::bit_cast<double>(bits[0])); },
    .is_less =
        [](ValueType::Bits a, ValueType::Bits b) {
          return std::bit_cast<double>(a[0]) < std::bit_cast<double>(b[0]);
        }};

std::optional<std::string> fraction_literal(std::string_view numerator,
                                            std::string_view denominator) {
  Ratio ratio;
  mpz_set(ratio.top, Integer(numerator));
  mpz_set(ratio.bottom, Integer(denominator));
  if (mpz_size(ratio.bottom) == 0) return std::nullopt;
  Integer common;
  mpz_gcd(common, ratio.top, ratio.bottom);
  if (denominator.starts_with('-')) mpz_neg(common, common);
  mpz_divexact(ratio.top, ratio.top, common);
  mpz_divexact(ratio.bottom, ratio.bottom, common);
  return ratio.is_whole() ? std::nullopt : std::optional(text_of_fraction(ratio));
}

std::optional<std::string> float_literal(std::string_view text) {
  const std::optional<double> value = parse_float(text);
  return value ? std::optional(text_of_float(*value)) : std::nullopt;
}

bool is_number(Word term) {
  return Integer::is(term) || bits_of(floats, term) || bits_of(fractions, term);
}

int compare_numbers(Word left, Word right, Workspace& workspace) {
  if (Integer::is(left) && Integer::is(right)) return Integer::compare(left, right);
  const auto first = float_of(left);
  const auto second = float_of(right);
  if (first && second) return *first < *second ? -1 : static_cast<int>(*first > *second);
  if (first && Integer::is(right)) return -mpz_cmp_d(IntegerView(right), *first);
  if (second && Integer::is(left)) return mpz_cmp_d(IntegerView(left), *second);
  LongArithmetic arithmetic = arithmetic_on(std::array{left, right}, workspace);
  return compare_ratios(Ratio(left), Ratio(right), [&](mpz_ptr to, mpz_srcptr a, mpz_srcptr b) {
    arithmetic.multiply(to, a, b);
  });
}

const Builtin numbers::add{
    .compute = on_numbers<&builtins::add, combine_ratios<mpz_add>, std::plus<>>,
    .instruction = Builtin::Instruction::add};
const Builtin numbers::subtract{
    .compute = on_numbers<&builtins::subtract, combine_ratios<mpz_sub>, std::minus<>>,
    .instruction = Builtin::Instruction::subtract};
const Builtin numbers::multiply{
    .compute = on_numbers<&builtins::multiply, multiply_ratios, std::multiplies<>>,
    .instruction = Builtin::Instruction::multiply};
const Builtin numbers::divide{.compute = on_numbers<nullptr, divide_ratios, std::divides<>>};
const Builtin numbers::power{.compute = raise_number};
const Builtin numbers::negate{.compute = change_sign<false>,
                              .instruction = Builtin::Instruction::negate};
const Builtin numbers::absolute{.compute = change_sign<true>};
const Builtin numbers::numerator{.compute = part_of_ratio<&Ratio::top>};
const Builtin numbers::denominator{.compute = part_of_ratio<&Ratio::bottom>};
const Builtin numbers::floor{.compute = make_whole<Rounding::down>};
const Builtin numbers::ceiling{.compute = make_whole<Rounding::up>};
const Builtin numbers::truncate{.compute = make_whole<Rounding::inwards>};
const Builtin numbers::round{.compute = make_whole<Rounding::nearest>};
const Builtin numbers::to_float{.compute = convert_to_float};
const Builtin numbers::square_root{.compute = root_of_number};
const Builtin numbers::exponential{.compute = on_float<std::exp>};
const Builtin numbers::logarithm{.compute = on_float<std::log>};
const Builtin numbers::sine{.compute = on_float<std::sin>};
const Builtin numbers::cosine{.compute = on_float<std::cos>};

}  // namespace setjit::runtime
