#include "runtime/builtins/literals.hpp"

#include <vector>

#include "runtime/builtins/integer.hpp"

namespace setjit::runtime {
namespace {

std::vector<Word> tagged(const ValueType& type, ValueType::Bits bits) {
  std::vector<Word> fields{type.tag};
  fields.insert(fields.end(), bits.begin(), bits.end());
  return fields;
}

}  // namespace

Word literal_of(const Signature& signature, std::string_view text, const MakeNode& make_node) {
  for (const ValueType* type : signature.value_types()) {
    if (type->is_literal(text)) return make_node(typed_value, tagged(*type, type->bits_of(text)));
  }
  return Integer(text).term(make_node);
}

Word literal_of(const Signature& signature, std::string_view text, TermTable& table) {
  return literal_of(signature, text, [&](std::uint32_t head, std::span<const Word> fields) {
    return table.node(head, fields, true);
  });
}

std::string text_of_literal(const Signature& signature, Word literal) {
  const ValueType* const type = type_of_literal(signature, literal);
  return type == nullptr ? Integer::decimal(literal) : type->text_of(*bits_of(*type, literal));
}

const ValueType* type_of_literal(const Signature& signature, Word literal) {
  for (const ValueType* type : signature.value_types()) {
    if (bits_of(*type, literal)) return type;
  }
  return nullptr;
}

Order order_of_literals(const Signature& signature, Word left, Word right) {
  const ValueType* const type = type_of_literal(signature, left);
  if (type != type_of_literal(signature, right)) return Order::different;
  const bool is_less = type == nullptr
                           ? Integer::compare(left, right) < 0
                           : type->is_less(*bits_of(*type, left), *bits_of(*type, right));
  return is_less ? Order::less : Order::greater;
}

std::optional<ValueType::Bits> bits_of(const ValueType& type, Word term) {
  if (!is_literal(term) || is_small(term) || node_of(term)->head != typed_value ||
      node_of(term)->fields().front() != type.tag) {
    return std::nullopt;
  }
  return node_of(term)->fields().subspan(1);
}

Word make_value(const ValueType& type, ValueType::Bits bits, Workspace& workspace) {
  workspace.admit(bits.size_bytes(), 2 * bits.size_bytes());
  return workspace.node(typed_value, tagged(type, bits));
}

}  // namespace setjit::runtime
