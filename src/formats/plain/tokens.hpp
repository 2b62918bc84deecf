// The tokens of plain rules with operators.
//
// Two things depend on declarations, so the scanner leaves them to `Tokens`: whether `n-1` is one
// name, and where one operator ends in `x*-y`.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/first_order/declarations.hpp"
#include "formats/plain/operators.hpp"
#include "formats/text/lexer.hpp"

namespace setjit::formats {

/// A number is a `name`, a string is a `quoted_name`, and each character of an operator is `other`.
/// A name stops at a hyphen.
Token scan_plain(std::string_view text, std::size_t offset);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// A natural number as it is printed: `7`, but not `007`.
bool is_numeral(std::string_view word);
/// The literal that a word spells, if it is a number. A float that is out of range gives "".
std::optional<std::string> number_literal(std::string_view word);

/// What has been declared so far. It may grow while a text is read.
struct Vocabulary {
  const Operators& operators;
  const runtime::Signature& signature;
  const Variables& variables;
};

class Tokens : public Lexer {
public:
  Tokens(const Source& source, const Vocabulary& vocabulary)
      : Lexer(source, scan_plain), vocabulary_(vocabulary) {}

  const Vocabulary& vocabulary() const { return vocabulary_; }
  /// The text from the next token on.
  std::string_view rest() const { return source().text().substr(peek().offset); }
  void skip(std::size_t size) { seek(peek().offset + size); }

  /// The next token if it is a name, with all that hyphens join to it.
  std::string_view whole_word() const;
  /// The same, but only up to the first hyphen that is a minus sign.
  std::string_view word() const;
  /// All the operator characters that follow, or a lone `;`.
  std::string_view run() const;
  /// The binary operator or the punctuation, such as `->`, that comes next. Otherwise empty.
  std::string_view mark() const;
  bool accept_mark(std::string_view wanted);
  static bool is_punctuation(std::string_view mark);

  /// For a variable that is not declared yet.
  void note_variable(std::string_view name) { variables_.emplace(name); }
  /// Finds the names with hyphens that head a rule anywhere in the text, as `n-queens(n) ->` does.
  void note_heads();

  /// Just past the partner of the bracket at `offset`, and whether it holds several arguments.
  std::pair<std::size_t, bool> pass_brackets(std::size_t offset) const;

private:
  bool is_declared(std::string_view name) const;
  bool is_operand(std::string_view part) const;

  Vocabulary vocabulary_;
  std::set<std::string_view> variables_;
  std::set<std::string_view> heads_;
};

/// Warns where the comment after the last token reads like a remainder, as in `n % 2`.
void warn_of_percent(const Lexer& lexer, std::vector<std::string>& warnings);

}  // namespace setjit::formats
