#include "runtime/builtins/comparison.hpp"

#include "runtime/builtins/literals.hpp"

namespace setjit::runtime {

Order order_of_heads(const Language& language, Word left, Word right) {
  if (is_small(left) && is_small(right))
    return small_value(left) < small_value(right) ? Order::less : Order::greater;
  const std::uint32_t left_head = is_small(left) ? big_positive : head_of(left, language.iterated);
  const std::uint32_t right_head =
      is_small(right) ? big_positive : head_of(right, language.iterated);
  if (left_head > variable && right_head > variable)
    return order_of_literals(*language.signature, left, right);
  for (const std::uint32_t head : {left_head, right_head}) {
    if (head >= variable || !(*language.signature)[Symbol{head}].distinct) return Order::different;
  }
  return left_head < right_head ? Order::less : Order::greater;
}

}  // namespace setjit::runtime
