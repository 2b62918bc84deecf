#include "formats/plain/tokens.hpp"

#include <algorithm>
#include <vector>

#include "formats/first_order/variable_names.hpp"
#include "formats/rec/syntax.hpp"
#include "formats/text/words.hpp"
#include "runtime/builtins/integer.hpp"
#include "runtime/builtins/numbers.hpp"

namespace setjit::formats {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
/// Looking further ahead would take quadratic time on `x-x-x-...` and `---...x`.
constexpr std::size_t most_hyphens = 32;
constexpr std::size_t longest_run = 32;

std::size_t end_of_digits(std::string_view text, std::size_t offset) {
  return std::min(text.find_first_not_of(decimal_digits, offset), text.size());
}

std::size_t end_of_number(std::string_view text, std::size_t offset) {
  const auto has = [&](std::size_t at, std::string_view wanted) {
    return at < text.size() && wanted.find(text[at]) != std::string_view::npos;
  };
  std::size_t end = end_of_digits(text, offset);
  if (has(end, ".") && has(end + 1, decimal_digits)) end = end_of_digits(text, end + 1);
  if (!has(end, "eE")) return end;
  const std::size_t exponent = end + (has(end + 1, "+-") ? 2 : 1);
  return has(exponent, decimal_digits) ? end_of_digits(text, exponent) : end;
}

std::size_t end_of_part(std::string_view text, std::size_t offset) {
  while (text.data()[offset] != '-' && continues_rec_name(text, offset)) ++offset;
  return offset;
}

/// The ends of the parts that hyphens join, from the one that ends at `end`.
std::vector<std::size_t> ends_of_parts(std::string_view text, std::size_t end) {
  std::vector<std::size_t> ends{end};
  while (ends.size() <= most_hyphens && text.data()[end] == '-' && continues_rec_name(text, end)) {
    ends.push_back(end = end_of_part(text, end + 1));
  }
  return ends;
}

/// A string that is not closed on its line is only its quote.
Token scan_string(std::string_view text, std::size_t offset) {
  for (std::size_t end = offset + 1; end < text.size() && text[end] != '\n'; ++end) {
    if (text[end] == '"') return {TokenKind::quoted_name, offset, end + 1 - offset};
    if (text[end] == '\\' && text.data()[end + 1] != '\n') ++end;
  }
  return {TokenKind::other, offset, 1};
}

}  // namespace

Token scan_plain(std::string_view text, std::size_t offset) {
  offset = skip_blanks(text, offset, "#%");
  if (offset == text.size()) return {TokenKind::end, offset, 0};
  const char first = text[offset];
  if (starts_rec_name(text, offset)) {
    const std::size_t start = is_digit(first) ? end_of_number(text, offset) : offset;
    return {TokenKind::name, offset, end_of_part(text, start) - offset};
  }
  if (first == '"') return scan_string(text, offset);
  if (first == '(' || first == ')') {
    return {first == '(' ? TokenKind::open : TokenKind::close, offset, 1};
  }
  return {first == ',' || first == ';' ? TokenKind::comma : TokenKind::other, offset, 1};
}

bool is_numeral(std::string_view word) {
  return !word.empty() && end_of_digits(word, 0) == word.size() &&
         (word.size() == 1 || word.front() != '0');
}

std::optional<std::string> number_literal(std::string_view word) {
  if (word.empty() || !is_digit(word.front())) return std::nullopt;
  if (is_numeral(word)) return std::string(word);
  if (word.size() > 2 && word.starts_with("0x") &&
      word.find_first_not_of("0123456789abcdefABCDEF", 2) == std::string_view::npos) {
    return runtime::Integer::decimal(runtime::Integer(word.substr(2), 16));
  }
  if (end_of_number(word, 0) != word.size() || end_of_digits(word, 0) == word.size()) {
    return std::nullopt;
  }
  return runtime::float_literal(word).value_or("");
}

std::string_view Tokens::whole_word() const {
  if (!at(TokenKind::name)) return {};
  return rest().substr(0, ends_of_parts(rest(), peek().size).back());
}

std::string_view Tokens::word() const {
  if (!at(TokenKind::name)) return {};
  const std::string_view text = rest();
  if (text.data()[peek().size] != '-' || number_literal(this->text(peek()))) {
    return this->text(peek());
  }
  const std::vector<std::size_t> ends = ends_of_parts(text, peek().size);
  const auto part = [&](std::size_t i) {
    const std::size_t start = i == 0 ? 0 : ends[i - 1] + 1;
    return text.substr(start, ends[i] - start);
  };
  for (std::size_t i = ends.size() - 1; i > 0; --i) {
    if (is_declared(text.substr(0, ends[i]))) return text.substr(0, ends[i]);
  }
  bool are_constants = true;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (is_operand(part(i))) return text.substr(0, ends[i == 0 ? 0 : i - 1]);
    const std::vector<runtime::Symbol>& known = vocabulary_.signature.named(part(i));
    are_constants &= !known.empty() && vocabulary_.signature[known.front()].arity() == 0;
  }
  return text.substr(0, are_constants ? ends.front() : ends.back());
}

bool Tokens::is_declared(std::string_view name) const {
  return heads_.contains(name) || vocabulary_.variables.contains(name) ||
         !vocabulary_.signature.named(name).empty();
}

/// Whether a hyphen beside this part of a word is a minus sign.
bool Tokens::is_operand(std::string_view part) const {
  return part.size() == 1 || is_digit(part.front()) || looks_like_variable(part) ||
         variables_.contains(part) || vocabulary_.variables.contains(part);
}

std::string_view Tokens::run() const {
  const std::string_view near = rest().substr(0, longest_run);
  return near.substr(0, near.starts_with(';') ? 1 : near.find_first_not_of(operator_characters));
}

bool Tokens::is_punctuation(std::string_view mark) {
  return is_one_of(mark, {"->", "=>", "=", "<>", ":=", ":", "-><-", "->/<-"});
}

// Only the signs of an operand may follow a mark in its run. So `x*-y` has `*`, but `x<<y` has no
// `<`.
std::string_view Tokens::mark() const {
  if (at(TokenKind::name)) return vocabulary_.operators.contains(word()) ? word() : "";
  for (std::string_view mark = run(); !mark.empty(); mark.remove_suffix(1)) {
    if (is_punctuation(mark) || vocabulary_.operators.contains(mark)) return mark;
    if (!is_prefix_operator(mark.substr(mark.size() - 1))) break;
  }
  return {};
}

bool Tokens::accept_mark(std::string_view wanted) {
  if (mark() != wanted) return false;
  skip(wanted.size());
  return true;
}

void Tokens::note_heads() {
  const std::string_view text = source().text();
  for (std::size_t line = 0; line < text.size(); line = text.find('\n', line) + 1) {
    const Token first = scan_plain(text, line);
    line = first.offset;
    const std::size_t end = ends_of_parts(text, first.end()).back();
    if (first.kind == TokenKind::name && end != first.end() && text.data()[end] == '(') {
      line = pass_brackets(end).first;
      if (text.substr(scan_plain(text, line).offset).starts_with("->")) {
        heads_.insert(text.substr(first.offset, end - first.offset));
      }
    }
    if (text.find('\n', line) == std::string_view::npos) break;
  }
}

std::pair<std::size_t, bool> Tokens::pass_brackets(std::size_t offset) const {
  bool has_comma = false;
  for (std::size_t depth = 0;;) {
    const Token token = scan_plain(source().text(), offset);
    offset = token.end();
    if (token.kind == TokenKind::open) ++depth;
    has_comma |= token.kind == TokenKind::comma && depth == 1;
    if (token.kind == TokenKind::end || (token.kind == TokenKind::close && --depth == 0)) {
      return {offset, has_comma};
    }
  }
}

void warn_of_percent(const Lexer& lexer, std::vector<std::string>& warnings) {
  const std::string_view text = lexer.source().text();
  const std::size_t sign = text.find_first_not_of(' ', lexer.previous_end());
  // A comment is mostly set further off.
  if (sign > lexer.previous_end() + 1 || text[sign] != '%') return;
  const std::size_t line_end = std::min(text.find('\n', sign), text.size());
  const Token operand = scan_plain(text, sign + 1);
  const std::string_view word = lexer.text(operand);
  if (operand.offset >= line_end || operand.kind != TokenKind::name ||
      (!is_numeral(word) && word.size() != 1 && !looks_like_variable(word))) {
    return;
  }
  const Token next = scan_plain(text, operand.end());
  const bool is_prose = next.offset < line_end && lexer.text(next) != "if" &&
                        std::string_view("=!<>+-*").find(text[next.offset]) == std::string::npos;
  if (is_prose || (word.size() > 2 && !is_numeral(word))) return;
  warnings.push_back(
      lexer.source().warning(sign, "'%' starts a comment; a remainder is written 'a mod b'"));
}

}  // namespace setjit::formats
