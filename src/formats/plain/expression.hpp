// A term with operators as it is written, before its names are looked up.
//
// It is a flat list in which arguments come before their parent, whatever its depth. The parser
// keeps open brackets and operators on a stack of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/plain/tokens.hpp"

namespace setjit::formats {

struct ExpressionNode {
  enum class Kind : std::uint8_t {
    name,     ///< Without brackets after it, so it may be a variable.
    call,     ///< A name with brackets, or an operator.
    literal,  ///< In the one form that `Signature::literal` wants.
  };

  Kind kind;
  std::string text;
  std::size_t offset;
  std::uint32_t arity = 0;
  std::uint32_t layers = 1;  ///< The exponent in `s^20(z)`.
  std::optional<NameToken> type;
  bool is_bracketed = false;
};

struct Expression {
  const Source* source = nullptr;
  std::vector<ExpressionNode> nodes;

  const ExpressionNode& root() const { return nodes.back(); }
  Name name(const ExpressionNode& node) const { return {source, node.offset, node.text}; }
};

/// Whether the next token is the first on its line, and stands no further in than `margin`.
bool starts_item(const Tokens& tokens, std::size_t margin);
/// How far into its line the next token stands.
std::size_t margin_of(const Tokens& tokens);

/// Stops at the first token that cannot go on with it. With the `margin` of an item in a file, it
/// also stops at a line that could start the next item.
Expression parse_expression(Tokens& tokens, std::optional<std::size_t> margin);
/// A text that holds one term and nothing else.
Expression parse_whole_expression(Tokens& tokens);

/// Fails at the token after a whole term, where `wanted` should stand.
[[noreturn]] void fail_after_term(const Tokens& tokens, std::string_view wanted,
                                  std::string_view hint = {});

}  // namespace setjit::formats
