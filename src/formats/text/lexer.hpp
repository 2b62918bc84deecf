// Tokens of the first-order formats. Each format brings the function that scans one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "formats/text/source.hpp"

namespace setjit::formats {

enum class TokenKind : std::uint8_t {
  name,
  quoted_name,  ///< ARI's `|name|`.
  open,
  close,
  comma,
  colon,
  bar,
  arrow,
  relative_arrow,  ///< WST's `->=`.
  joinable,        ///< `-><-`
  equal,
  unequal,
  include,  ///< REC 2017's `#include`, up to its opening quote.
  other,    ///< A character that starts no token.
  end,
};

struct Token {
  TokenKind kind;
  std::size_t offset;
  std::size_t size;

  std::size_t end() const { return offset + size; }
};

/// The first token at or after `offset`, in text that a NUL follows.
using Scanner = Token (*)(std::string_view text, std::size_t offset);

constexpr bool is_control(char c) { return (c >= 0 && c < ' ') || c == 0x7F; }
/// An ASCII letter, a digit or `_`.
constexpr bool is_word_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}
std::string lower_case(std::string text);

/// The size of the white space character at `offset`, or 0. Text pasted from a page brings blanks
/// beyond ASCII with it.
std::size_t blank_size(std::string_view text, std::size_t offset);
/// Passes white space, and comments that run from one of `comment_marks` to the end of the line.
std::size_t skip_blanks(std::string_view text, std::size_t offset, std::string_view comment_marks);

/// Passes free text from the bracket at `offset` to its partner. Brackets in strings do not count.
std::size_t end_of_brackets(const Source& source, std::size_t offset);

class Lexer {
public:
  Lexer(const Source& source, Scanner scan) : source_(source), scan_(scan) { seek(0); }

  const Source& source() const { return source_; }
  const Token& peek() const { return token_; }
  Token peek_second() const { return scan_(source_.text(), token_.end()); }
  std::string_view text(const Token& token) const {
    return source_.text().substr(token.offset, token.size);
  }

  bool at(TokenKind kind) const { return token_.kind == kind; }
  bool at(std::string_view word) const { return at(TokenKind::name) && text(token_) == word; }
  /// Whether no token stands before this one on its line. That holds at the end of the text too.
  bool at_line_start() const {
    const std::size_t gap = token_.offset - previous_end_;
    return at(TokenKind::end) ||
           source_.text().substr(previous_end_, gap).find('\n') != std::string_view::npos;
  }
  std::size_t previous_end() const { return previous_end_; }
  void seek(std::size_t offset) {
    previous_end_ = offset;
    token_ = scan_(source_.text(), offset);
  }
  Token take() {
    const Token taken = token_;
    seek(taken.end());
    return taken;
  }
  bool accept(auto wanted) {
    if (!at(wanted)) return false;
    take();
    return true;
  }
  Token expect(auto wanted, std::string_view description) {
    if (!at(wanted)) expected(description);
    return take();
  }
  /// Takes a natural number, which is cut to 32 bits by saturation.
  std::uint32_t expect_number(std::string_view description);
  /// Takes a symbol's number of arguments.
  std::uint32_t expect_arity();

  [[noreturn]] void fail(const std::string& cause) const { source_.fail(token_.offset, cause); }
  /// Fails with `expected <description>, found <the next token>`, followed by `hint`.
  [[noreturn]] void expected(std::string_view description, std::string_view hint = {}) const;
  /// Fails inside the bracket at `bracket`. Where the line has ended, the bracket is blamed.
  [[noreturn]] void expected_inside(std::size_t bracket, std::string_view description) const;

private:
  const Source& source_;
  Scanner scan_;
  Token token_{};
  std::size_t previous_end_ = 0;
};

}  // namespace setjit::formats
