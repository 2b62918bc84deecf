#include "formats/first_order/parsed.hpp"

#include "formats/text/powers.hpp"

namespace setjit::formats {
namespace {

/// An application whose closing bracket is still to come.
struct OpenBracket {
  std::uint32_t word;
  std::uint32_t offset;
};

OpenBracket open_bracket(const ParsedTerm& term, const Token& bracket) {
  return {static_cast<std::uint32_t>(term.words.size() - 1),
          static_cast<std::uint32_t>(bracket.offset)};
}

void count_argument(ParsedTerm& term, const OpenBracket& parent) {
  NameToken& word = term.words[parent.word];
  term.source->check(arity_limit, ++word.arity, word.offset);
}

/// Where `^` cannot be part of a name, `s^20` is three tokens. This adds the last two to the first.
void join_exponent(Lexer& lexer, NameToken& word) {
  if (!lexer.at(TokenKind::other) || lexer.text(lexer.peek()) != "^") return;
  const std::string_view text = lexer.source().text();
  const std::size_t end = lexer.peek_second().end();
  if (!split_power(text.substr(word.offset, end - word.offset)) ||
      lexer.peek().offset != word.offset + word.size ||
      !text.substr(skip_blanks(text, end, {})).starts_with('(')) {
    lexer.fail("a power is written as in s^20(z)");
  }
  word.size = end - word.offset;
  lexer.seek(end);
}

}  // namespace

std::vector<const ParsedTerm*> ParsedRule::terms() const {
  std::vector<const ParsedTerm*> all{&lhs, &rhs};
  for (const ParsedCondition& condition : conditions) {
    all.insert(all.end(), {&condition.left, &condition.right});
  }
  return all;
}

std::string_view misplaced_hint(const Lexer& lexer) {
  const std::string_view text = lexer.text(lexer.peek());
  if (text == ".") return "; leave the full stop out";
  if (text.size() == 1 && std::string_view("+-*/").find(text) != std::string_view::npos) {
    return "; a symbol stands before its arguments, as in add(a, b)";
  }
  return {};
}

void fail_without_arrow(const Lexer& lexer, const ParsedTerm& lhs) {
  const std::string_view text = lexer.text(lexer.peek());
  std::string_view hint = misplaced_hint(lexer);
  if (text.starts_with('=') || text == ":=" || text == "\u2192") {
    hint = "; a rule is written 'left -> right'";
  } else if (hint.empty() && lhs.words.size() == 1 && lexer.at(TokenKind::name)) {
    hint = "; arguments go in parentheses, as in f(a, b)";
  }
  lexer.expected("'->'", hint);
}

NameToken parse_name(Lexer& lexer, std::string_view description) {
  if (lexer.at(TokenKind::quoted_name)) {
    const Token token = lexer.take();
    return {token.offset + 1, token.size - 2};
  }
  const Token token = lexer.expect(TokenKind::name, description);
  return {token.offset, token.size};
}

ParsedTerm parse_call(Lexer& lexer) {
  ParsedTerm term{.source = &lexer.source()};
  std::vector<OpenBracket> open;
  for (;;) {
    if (!open.empty()) count_argument(term, open.back());
    join_exponent(lexer, term.words.emplace_back(parse_name(lexer, "a term")));
    if (lexer.at(TokenKind::open)) {
      const Token bracket = lexer.take();
      if (!lexer.accept(TokenKind::close)) {
        open.push_back(open_bracket(term, bracket));
        continue;
      }
    }
    while (!open.empty() && lexer.accept(TokenKind::close)) open.pop_back();
    if (open.empty()) return term;
    if (!lexer.accept(TokenKind::comma)) lexer.expected_inside(open.back().offset, "',' or ')'");
  }
}

ParsedTerm parse_s_expression(Lexer& lexer) {
  ParsedTerm term{.source = &lexer.source()};
  std::vector<OpenBracket> open;
  do {
    if (!open.empty()) {
      if (lexer.at(TokenKind::end)) lexer.expected_inside(open.back().offset, "a term or ')'");
      count_argument(term, open.back());
    }
    if (lexer.at(TokenKind::open)) {
      const Token bracket = lexer.take();
      term.words.push_back(parse_name(lexer, "a symbol"));
      open.push_back(open_bracket(term, bracket));
    } else {
      term.words.push_back(parse_name(lexer, "a term"));
    }
    while (!open.empty() && lexer.accept(TokenKind::close)) open.pop_back();
  } while (!open.empty());
  return term;
}

}  // namespace setjit::formats
