// The literals of all built-in types alike: integers, and the values of any `ValueType`.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "runtime/builtins/builtin.hpp"
#include "runtime/term/term_table.hpp"
#include "runtime/term/value_type.hpp"

namespace setjit::runtime {

/// Makes a root-stable node, wherever its caller keeps terms.
using MakeNode = std::function<Word(std::uint32_t head, std::span<const Word> fields)>;

/// For a root-stable term. The functions below take only literals.
inline bool is_literal(Word term) {
  return is_small(term) ||
         ((term & (power_mask | tag_mask)) == 0 && node_of(term)->head > variable);
}
Word literal_of(const Signature& signature, std::string_view text, const MakeNode& make_node);
/// The same, interned.
Word literal_of(const Signature& signature, std::string_view text, TermTable& table);
std::string text_of_literal(const Signature& signature, Word literal);
/// Null for an integer.
const ValueType* type_of_literal(const Signature& signature, Word literal);
/// For two that are unequal. Those of different types have no order.
Order order_of_literals(const Signature& signature, Word left, Word right);

// For the operations of a `ValueType`.
/// Nothing where a root-stable term is no value of that type.
std::optional<ValueType::Bits> bits_of(const ValueType& type, Word term);
Word make_value(const ValueType& type, ValueType::Bits bits, Workspace& workspace);

}  // namespace setjit::runtime
