#include "formats/text/lexer.hpp"

#include <algorithm>
#include <charconv>

#include "formats/text/encoding.hpp"

namespace setjit::formats {

std::string lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

std::size_t blank_size(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return 0;
  const auto lead = static_cast<unsigned char>(text[offset]);
  // DOS ends a file with 0x1A.
  if (lead < 0x80) return lead == ' ' || (lead >= '\t' && lead <= '\r') || lead == 0x1A ? 1 : 0;
  const auto [code, size] = first_character(text.substr(offset));
  const bool blank = code == 0x85 || code == 0xA0 || (code >= 0x2000 && code <= 0x200B) ||
                     code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x3000;
  return blank ? size : 0;
}

std::size_t skip_blanks(std::string_view text, std::size_t offset, std::string_view comment_marks) {
  while (offset < text.size()) {
    if (const std::size_t size = blank_size(text, offset)) {
      offset += size;
    } else if (std::ranges::count(comment_marks, text[offset]) != 0) {
      offset = std::min(text.find('\n', offset), text.size());
    } else {
      break;
    }
  }
  return offset;
}

std::size_t end_of_brackets(const Source& source, std::size_t offset) {
  const std::string_view text = source.text();
  std::size_t depth = 0;
  for (std::size_t at = offset; at < text.size(); ++at) {
    if (text[at] == '(') ++depth;
    if (text[at] == ')' && --depth == 0) return at + 1;
    if (text[at] != '"') continue;
    // A quote with no partner on its line is only a character.
    const std::size_t partner = text.find_first_of("\"\n", at + 1);
    if (partner != std::string_view::npos && text[partner] == '"') at = partner;
  }
  source.fail(offset, "this '(' is not closed");
}

std::uint32_t Lexer::expect_number(std::string_view description) {
  const std::string_view digits = text(token_);
  if (!at(TokenKind::name) || digits.find_first_not_of("0123456789") != std::string_view::npos) {
    expected(description);
  }
  take();
  std::uint32_t number = UINT32_MAX;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

std::uint32_t Lexer::expect_arity() {
  const std::size_t offset = token_.offset;
  const std::uint32_t arity = expect_number("the number of arguments");
  source_.check(arity_limit, arity, offset);
  return arity;
}

void Lexer::expected(std::string_view description, std::string_view hint) const {
  std::string found = at(TokenKind::end) ? "the end of the text" : quote(text(token_));
  if (at(TokenKind::other) && is_control(text(token_)[0])) {
    found = "the control character " + std::to_string(text(token_)[0]);
  }
  fail("expected " + std::string(description) + ", found " + found + std::string(hint));
}

void Lexer::expected_inside(std::size_t bracket, std::string_view description) const {
  if (at_line_start()) {
    source_.fail(bracket, "this '(' is not closed: expected " + std::string(description) +
                              " on line " + std::to_string(source_.place(previous_end_).line));
  }
  expected(description);
}

}  // namespace setjit::formats
