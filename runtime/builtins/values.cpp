#include "runtime/builtins/values.hpp"

#include <algorithm>
#include <functional>
#include <optional>

#include "runtime/builtins/integer.hpp"
#include "runtime/builtins/literals.hpp"
#include "runtime/builtins/numbers.hpp"
#include "runtime/builtins/strings.hpp"
#include "runtime/term/language.hpp"

namespace setjit::runtime {
namespace {

Word truth_in(const Workspace& workspace, bool holds) {
  return constant(workspace.language().signature->truth_value(holds));
}

std::optional<int> compare_values(Word left, Word right, Workspace& workspace) {
  if (is_number(left) && is_number(right)) return compare_numbers(left, right, workspace);
  const auto first = string_of(left);
  const auto second = string_of(right);
  if (!first || !second) return std::nullopt;
  workspace.admit(std::min(first->size(), second->size()), 0);
  return first->compare(*second);
}

template <class Relation>
Word test_order(std::span<const Word> operands, Workspace& workspace) {
  const auto order = compare_values(operands[0], operands[1], workspace);
  return order ? truth_in(workspace, Relation()(*order, 0)) : no_answer;
}

template <class Relation>
Word choose_by_order(std::span<const Word> operands, Workspace& workspace) {
  const auto order = compare_values(operands[0], operands[1], workspace);
  return order ? operands[Relation()(*order, 0) ? 0 : 1] : no_answer;
}

/// Whether a term is a value of one of these types, or else an integer if those count.
template <bool with_integers, const ValueType&... types>
Word test_type(std::span<const Word> operands, Workspace& workspace) {
  const bool is_typed = (bits_of(types, operands[0]).has_value() || ...);
  return truth_in(workspace, is_typed || (with_integers && Integer::is(operands[0])));
}

Word test_truth_value(std::span<const Word> operands, Workspace& workspace) {
  return truth_in(workspace, operands[0] == truth_in(workspace, true) ||
                                 operands[0] == truth_in(workspace, false));
}

Word value_to_integer(std::span<const Word> operands, Workspace& workspace) {
  const auto text = string_of(operands[0]);
  if (!text) return numbers::truncate.compute(operands, workspace);
  const std::string_view digits = text->substr(text->starts_with('-') ? 1 : 0);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) {
    return no_answer;
  }
  workspace.admit(digits.size(), 5 * digits.size());
  return Integer(*text).term_in(workspace);
}

Word value_to_float(std::span<const Word> operands, Workspace& workspace) {
  const auto text = string_of(operands[0]);
  if (!text) return numbers::to_float.compute(operands, workspace);
  const auto literal = float_literal(*text);
  return literal ? make_value(floats, floats.bits_of(*literal), workspace) : no_answer;
}

Word value_to_string(std::span<const Word> operands, Workspace& workspace) {
  const Word value = operands[0];
  if (!is_number(value)) return string_of(value) ? value : no_answer;
  // A limb gives up to twenty digits, and printing takes some eight times the number's size.
  const std::size_t limbs = is_small(value) ? 1 : node_of(value)->size;
  workspace.admit(20 * limbs, 100 * limbs);
  return make_string(text_of_literal(*workspace.language().signature, value), workspace);
}

}  // namespace

const Builtin values::less{.compute = test_order<std::less<>>,
                           .instruction = Builtin::Instruction::less};
const Builtin values::less_equal{.compute = test_order<std::less_equal<>>,
                                 .instruction = Builtin::Instruction::less_equal};
const Builtin values::greater{.compute = test_order<std::greater<>>,
                              .instruction = Builtin::Instruction::greater};
const Builtin values::greater_equal{.compute = test_order<std::greater_equal<>>,
                                    .instruction = Builtin::Instruction::greater_equal};
const Builtin values::minimum{.compute = choose_by_order<std::less_equal<>>,
                              .instruction = Builtin::Instruction::minimum};
const Builtin values::maximum{.compute = choose_by_order<std::greater_equal<>>,
                              .instruction = Builtin::Instruction::maximum};

const Builtin values::is_integer{.compute = test_type<true>,
                                 .instruction = Builtin::Instruction::affirm};
const Builtin values::is_exact{.compute = test_type<true, fractions>,
                               .instruction = Builtin::Instruction::affirm};
const Builtin values::is_any_number{.compute = test_type<true, fractions, floats>,
                                    .instruction = Builtin::Instruction::affirm};
const Builtin values::is_float{.compute = test_type<false, floats>};
const Builtin values::is_string{.compute = test_type<false, string_type>};
const Builtin values::is_truth_value{.compute = test_truth_value};

const Builtin values::to_integer{.compute = value_to_integer};
const Builtin values::to_float{.compute = value_to_float};
const Builtin values::to_string{.compute = value_to_string};

}  // namespace setjit::runtime
