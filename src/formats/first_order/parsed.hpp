// Terms and rules as written, before their names are looked up.
//
// REC and WST may use a name before the text that declares it, so a reader parses all and then
// checks all. A term is a flat list, whatever its depth.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "formats/text/lexer.hpp"
#include "formats/text/source.hpp"

namespace setjit::formats {

/// A name in a source. The limit on a file's size keeps its offset within 32 bits.
struct NameToken {
  NameToken(std::size_t start, std::size_t length)
      : offset(static_cast<std::uint32_t>(start)), size(static_cast<std::uint32_t>(length)) {}

  std::uint32_t offset;
  std::uint32_t size;
  std::uint32_t arity = 0;  ///< The number of arguments written after it.
};

struct ParsedTerm {
  const Source* source = nullptr;
  std::vector<NameToken> words;  ///< In reading order.

  std::string_view name(const NameToken& word) const {
    return source->text().substr(word.offset, word.size);
  }
};

enum class Relation : std::uint8_t { joinable, not_joinable, reaches };

struct ParsedCondition {
  ParsedTerm left;
  Relation relation;
  ParsedTerm right;
};

struct ParsedRule {
  std::size_t offset;
  ParsedTerm lhs;
  ParsedTerm rhs;
  std::vector<ParsedCondition> conditions;

  /// Both sides, and then those of the conditions.
  std::vector<const ParsedTerm*> terms() const;
};

/// `f(a, g(b))`, where a constant may be written `c()`. A power such as `s^20` is one word.
ParsedTerm parse_call(Lexer& lexer);
/// `(f a (g b))`
ParsedTerm parse_s_expression(Lexer& lexer);
/// Takes a name, with or without ARI's bars.
NameToken parse_name(Lexer& lexer, std::string_view description);

/// What to add to a message about the token that follows a whole term, where that token shows the
/// habits of another language. Otherwise nothing.
std::string_view misplaced_hint(const Lexer& lexer);
/// Fails at a token that stands where a rule's arrow should.
[[noreturn]] void fail_without_arrow(const Lexer& lexer, const ParsedTerm& lhs);

}  // namespace setjit::formats
