#include "formats/plain/items.hpp"

#include <algorithm>
#include <string>

#include "formats/text/words.hpp"

namespace setjit::formats {
namespace {

constexpr std::string_view arrow_hint = "; a rule is written 'left -> right'";

Name take_text(Tokens& tokens, std::string_view text) {
  const Name name{&tokens.source(), tokens.peek().offset, text};
  tokens.skip(text.size());
  return name;
}

Name take_declared_name(Tokens& tokens, std::string_view description) {
  const std::string_view word = tokens.whole_word();
  if (word.empty() || tokens.at_line_start()) tokens.expected(description);
  if (number_literal(tokens.text(tokens.peek()))) {
    tokens.fail("a number is no name in a file that uses operators or literals");
  }
  return take_text(tokens, word);
}

/// A keyword counts only before a name on its line, so a symbol may be spelt like it.
bool accept_keyword(Tokens& tokens, std::string_view keyword) {
  if (tokens.whole_word() != keyword) return false;
  const Token next = tokens.peek_second();
  const std::string_view text = tokens.source().text();
  const std::string_view gap = text.substr(tokens.peek().end(), next.offset - tokens.peek().end());
  if (gap.find('\n') != std::string_view::npos) return false;
  const bool is_operator = keyword == "op" && !text.substr(next.offset).starts_with("->") &&
                           (next.kind == TokenKind::other || tokens.text(next) == ";");
  if (next.kind != TokenKind::name && !is_operator) return false;
  tokens.take();
  return true;
}

VariablesLine parse_variables(Tokens& tokens) {
  VariablesLine line;
  for (; !tokens.at_line_start(); tokens.accept(TokenKind::comma)) {
    if (tokens.mark() == ":") tokens.fail("a type stands in a pattern, as in 'f(n:Int) -> n'");
    line.names.push_back(take_declared_name(tokens, "the name of a variable"));
  }
  return line;
}

SymbolsLine parse_symbols(Tokens& tokens) {
  SymbolsLine line;
  for (; !tokens.at_line_start(); tokens.accept(TokenKind::comma)) {
    const Name name = take_declared_name(tokens, "the name of a symbol");
    if (!tokens.accept_mark("/")) tokens.expected("'/' and the number of arguments");
    line.symbols.emplace_back(name, tokens.expect_arity());
  }
  return line;
}

OperatorLine parse_operator(Tokens& tokens) {
  OperatorLine line{tokens.run().empty() ? take_declared_name(tokens, "an operator")
                                         : take_text(tokens, tokens.run())};
  if (Tokens::is_punctuation(line.name.text) || is_one_of(line.name.text, {"!", "if", "and-if"})) {
    line.name.fail(quote(line.name.text) + " has a meaning of its own, and cannot be declared");
  }
  Fixity fixity = default_fixity;
  while (!tokens.at_line_start()) {
    if (is_one_of(tokens.word(), {"assoc", "comm", "id", "idem"})) {
      tokens.fail("equational theories (" + quote(tokens.word()) + ") are not supported");
    }
    if (tokens.accept("prec")) {
      const std::size_t offset = tokens.peek().offset;
      fixity.precedence = tokens.at_line_start() ? 0 : tokens.expect_number("a precedence");
      if (fixity.precedence == 0 || fixity.precedence > highest_precedence) {
        tokens.source().fail(
            offset, "expected a precedence from 1 to " + std::to_string(highest_precedence));
      }
    } else if (tokens.accept("groups")) {
      fixity.grouping = tokens.at("right") ? Grouping::right : Grouping::left;
      if (!tokens.accept("right")) tokens.expect("left", "'left' or 'right'");
    } else {
      tokens.expected("'prec N', 'groups right' or the end of the line",
                      tokens.mark() == ":" ? "; plain rules have no sorts" : "");
    }
    line.fixity = fixity;
  }
  return line;
}

StrategyLine parse_strategy_line(Tokens& tokens) {
  const auto* const found = std::ranges::find(strategy_words, tokens.whole_word());
  if (found == strategy_words.end()) tokens.expected("outermost, lazy, innermost or sabre");
  return {take_text(tokens, tokens.whole_word()),
          static_cast<Strategy>(found - strategy_words.begin())};
}

WrittenCondition parse_condition(Tokens& tokens, std::size_t margin) {
  using Kind = automaton::Condition::Kind;
  Expression first = parse_expression(tokens, margin);
  if (tokens.accept_mark(":=")) {
    return {Kind::matches, parse_expression(tokens, margin), std::move(first)};
  }
  const bool differ = tokens.accept_mark("<>") || tokens.accept_mark("->/<-");
  if (!differ && !tokens.accept_mark("=") && !tokens.accept_mark("-><-")) {
    return {Kind::equal, std::move(first)};
  }
  return {differ ? Kind::unequal : Kind::equal, std::move(first), parse_expression(tokens, margin)};
}

/// On a new line, `if` may also be a symbol that starts the next item.
bool accept_if(Tokens& tokens, std::size_t margin) {
  if (tokens.whole_word() != "if") return false;
  const Token next = tokens.peek_second();
  if (tokens.at_line_start() && next.kind == TokenKind::open &&
      ((next.offset == tokens.peek().end() && starts_item(tokens, margin)) ||
       tokens.pass_brackets(next.offset).second)) {
    return false;
  }
  tokens.take();
  return true;
}

bool accept_conjunction(Tokens& tokens) {
  if (tokens.whole_word() != "and-if") return tokens.accept(TokenKind::comma);
  tokens.skip(tokens.whole_word().size());
  return true;
}

[[noreturn]] void refuse_transition(const Tokens& tokens) {
  tokens.fail("transitions ('=>') are not supported" + std::string(arrow_hint));
}

PlainItem parse_rule_or_term(Tokens& tokens) {
  const std::string_view line = tokens.rest().substr(0, tokens.rest().find('\n'));
  if (line.starts_with('[') && line.find("=>") != std::string_view::npos) refuse_transition(tokens);
  const std::size_t margin = margin_of(tokens);
  WrittenRule rule{.offset = tokens.peek().offset, .lhs = parse_expression(tokens, margin)};
  if (tokens.mark() == "=>") refuse_transition(tokens);
  if (!tokens.accept_mark("->")) {
    if (tokens.at_line_start()) return std::move(rule.lhs);
    const bool is_other_arrow = is_one_of(tokens.mark(), {"=", ":="}) || tokens.word() == "\u2192";
    const bool lacks_brackets = rule.lhs.nodes.size() == 1 && tokens.at(TokenKind::name) &&
                                rule.lhs.root().kind == ExpressionNode::Kind::name;
    fail_after_term(tokens, "'->'",
                    is_other_arrow    ? arrow_hint
                    : lacks_brackets  ? "; arguments go in parentheses, as in f(a, b)"
                    : tokens.at("if") ? "; conditions follow the right-hand side"
                                      : "");
  }
  rule.rhs = parse_expression(tokens, margin);
  if (accept_if(tokens, margin)) {
    do {
      rule.conditions.push_back(parse_condition(tokens, margin));
    } while (accept_conjunction(tokens));
  }
  return rule;
}

PlainItem parse_any_item(Tokens& tokens) {
  if (accept_keyword(tokens, "vars")) return parse_variables(tokens);
  if (accept_keyword(tokens, "symbols")) return parse_symbols(tokens);
  if (accept_keyword(tokens, "op")) return parse_operator(tokens);
  if (accept_keyword(tokens, "strategy")) return parse_strategy_line(tokens);
  if (!accept_keyword(tokens, "use")) return parse_rule_or_term(tokens);
  tokens.expect("builtins", "'builtins'");
  return UseLine{};
}

}  // namespace

PlainItem parse_item(Tokens& tokens) {
  PlainItem item = parse_any_item(tokens);
  if (tokens.at_line_start()) return item;
  const std::string_view line = tokens.rest().substr(0, tokens.rest().find('\n'));
  fail_after_term(tokens, "the end of the line",
                  line.find("->") != std::string_view::npos ? "; write one rule a line"
                  : is_one_of(tokens.word(), {"else", "otherwise", "owise"})
                      ? "; rules are tried in order, so the last case needs no condition"
                      : "");
}

bool is_statement(Tokens tokens) {
  if (accept_keyword(tokens, "op") || accept_keyword(tokens, "use")) return true;
  while (!tokens.at(TokenKind::end)) {
    const std::string_view mark = tokens.mark();
    if (mark == "->" || mark == "=>") return true;
    tokens.skip(mark.empty() ? tokens.peek().size : mark.size());
  }
  return false;
}

}  // namespace setjit::formats
