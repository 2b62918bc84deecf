#include "mcrl2/syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "formats/text/lexer.hpp"
#include "formats/text/powers.hpp"
#include "formats/text/words.hpp"

namespace setjit::mcrl2 {
namespace {

constexpr auto section_keywords = std::to_array<std::string_view>(
    {"sort", "cons", "map", "var", "eqn", "glob", "act", "proc", "init"});
constexpr auto other_keywords = std::to_array<std::string_view>(
    {"struct", "lambda", "forall", "exists", "whr", "end", "div", "mod", "in"});
/// Those of processes and formulas. Here they are names.
constexpr auto foreign_keywords = std::to_array<std::string_view>(
    {"allow", "block",  "comm", "condeq", "condsm", "delay", "delta", "dist",
     "eqinf", "eqninf", "form", "hide",   "inf",    "mu",    "nu",    "pbes",
     "pres",  "rename", "sum",  "sup",    "tau",    "val",   "yaled"});
constexpr auto two_character_marks = std::to_array<std::string_view>(
    {"->", "=>", "||", "&&", "==", "!=", "<=", ">=", "|>", "<|", "++", "<>"});

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

Token scan(std::string_view text, std::size_t from) {
  const std::size_t start = formats::skip_blanks(text, from, "%");
  // The end stands right after the last token, which is where something is missing.
  if (start == text.size()) return {Token::Kind::end, {}, from};

  const auto run_of = [&](auto belongs) {
    std::size_t end = start + 1;
    while (end < text.size() && belongs(text[end]) && formats::blank_size(text, end) == 0) ++end;
    return text.substr(start, end - start);
  };
  if (is_digit(text[start])) return {Token::Kind::number, run_of(is_digit), start};
  if (starts_name(text[start])) {
    const auto word = run_of([](char c) { return starts_name(c) || is_digit(c) || c == '\''; });
    if (formats::is_one_of(word, section_keywords)) return {Token::Kind::section, word, start};
    return {formats::is_one_of(word, other_keywords) ? Token::Kind::mark : Token::Kind::name, word,
            start};
  }
  const std::size_t length = formats::is_one_of(text.substr(start, 2), two_character_marks) ? 2 : 1;
  return {Token::Kind::mark, text.substr(start, length), start};
}

}  // namespace

bool is_reserved(std::string_view word) {
  return formats::is_one_of(word, section_keywords) || formats::is_one_of(word, other_keywords) ||
         formats::is_one_of(word, foreign_keywords);
}

Token Lexer::next() {
  return std::exchange(token_, scan(source_->text(), token_.offset + token_.text.size()));
}

bool Lexer::accept(std::string_view text) {
  if (!at(text)) return false;
  next();
  return true;
}

void Lexer::expect(std::string_view text) {
  if (!accept(text)) fail_expecting(formats::quote(text));
}

Token Lexer::expect_name(std::string_view what) {
  if (!at(Token::Kind::name)) fail_expecting(what);
  return next();
}

std::uint32_t Lexer::expect_exponent() {
  if (!at(Token::Kind::number)) fail_expecting("an exponent, as in s^20(z)");
  const std::uint32_t exponent = formats::parse_exponent(token_.text);
  source_->check(formats::power_limit, exponent, token_.offset);
  source_->check(formats::written_out_limit, layers_ += exponent, token_.offset);
  next();
  return exponent;
}

void Lexer::fail_expecting(std::string_view what) const {
  const std::string found =
      at(Token::Kind::end) ? "the end of the input" : formats::quote(token_.text);
  source_->fail(token_.offset, "expected " + std::string(what) + ", found " + found);
}

}  // namespace setjit::mcrl2
