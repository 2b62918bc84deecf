#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "formats/text/source.hpp"

namespace setjit::mcrl2 {

using formats::Source;

struct Token {
  enum class Kind : std::uint8_t {
    end,
    name,
    number,
    section,  ///< A keyword that opens a section, such as `map`.
    mark,     ///< Any other keyword, an operator, or a single character.
  };

  Kind kind = Kind::end;
  std::string_view text;
  std::size_t offset = 0;
};

/// Every character belongs to some token, so that a process can be passed over without knowing its
/// grammar. A copy of a lexer reads ahead without moving the original.
class Lexer {
public:
  explicit Lexer(const Source& source, std::size_t offset = 0)
      : source_(&source), token_{.offset = offset} {
    next();
  }

  const Source& source() const { return *source_; }
  const Token& peek() const { return token_; }
  bool at(std::string_view text) const { return token_.text == text; }
  bool at(Token::Kind kind) const { return token_.kind == kind; }

  Token next();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  Token expect_name(std::string_view what);
  /// Takes the digits after a `^`, and holds all powers of the text together to their limit.
  std::uint32_t expect_exponent();
  /// Fails with `expected <what>, found <the current token>`.
  [[noreturn]] void fail_expecting(std::string_view what) const;

private:
  const Source* source_;
  Token token_;
  std::size_t layers_ = 0;  ///< The sum of the exponents so far.
};

/// Whether mCRL2's own tools take the word as a keyword.
bool is_reserved(std::string_view word);

}  // namespace setjit::mcrl2
