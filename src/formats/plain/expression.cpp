#include "formats/plain/expression.hpp"

#include <utility>

#include "formats/text/powers.hpp"
#include "runtime/builtins/numbers.hpp"
#include "runtime/builtins/strings.hpp"

namespace setjit::formats {
namespace {

/// What to say of a token that stands where a term should.
std::string_view hint_for_operand(std::string_view found) {
  if (found == "[" || found == "{") return "; build lists from symbols, as in cons(1, nil)";
  return found == "'" ? "; a string is written in double quotes" : "";
}

class ExpressionParser {
public:
  ExpressionParser(Tokens& tokens, std::optional<std::size_t> margin)
      : tokens_(tokens), margin_(margin) {}

  Expression parse() && {
    do {
      while (!read_operand()) continue;
    } while (read_continuation());
    return {&tokens_.source(), std::move(nodes_)};
  }

private:
  using Node = ExpressionNode;

  /// An operator that waits for its last operand, or a bracket that is open.
  struct Waiting {
    std::optional<Node> node;  ///< None for a bracket that only groups.
    std::optional<Fixity> fixity;
    std::size_t bracket = 0;
  };

  bool read_operand();
  bool read_word();
  void read_string();
  void read_exponent(Node& node);
  bool read_continuation();
  bool read_operator();
  void finish_operators(std::optional<Fixity> next);
  bool fold_literal(const Node& operation);
  /// Inside brackets, the end of a line means nothing.
  bool is_on_new_line() const { return margin_ && depth_ == 0 && tokens_.at_line_start(); }

  void open(std::optional<Node> call) {
    waiting_.push_back({std::move(call), {}, tokens_.take().offset});
    ++depth_;
  }

  Tokens& tokens_;
  std::optional<std::size_t> margin_;
  std::vector<Node> nodes_;
  std::vector<Waiting> waiting_;
  std::size_t depth_ = 0;
};

/// False where it has only read the start of one.
bool ExpressionParser::read_operand() {
  const std::string_view first = tokens_.text(tokens_.peek());
  if (tokens_.at(TokenKind::name)) return read_word();
  if (first.starts_with('"')) {
    read_string();
    return true;
  }
  if (tokens_.at(TokenKind::open)) {
    open({});
  } else if (is_prefix_operator(first) && !tokens_.rest().starts_with("->")) {
    waiting_.push_back(
        {Node{Node::Kind::call, std::string(first), tokens_.take().offset, 1}, prefix_fixity});
  } else {
    tokens_.expected("a term", hint_for_operand(first));
  }
  return false;
}

bool ExpressionParser::read_word() {
  Node node{Node::Kind::name, std::string(tokens_.word()), tokens_.peek().offset};
  if (std::optional<std::string> number = number_literal(node.text)) {
    if (number->empty()) tokens_.fail(quote(node.text) + " is out of range for a Float");
    tokens_.take();
    nodes_.push_back({Node::Kind::literal, *std::move(number), node.offset});
    return true;
  }
  tokens_.skip(node.text.size());
  read_exponent(node);
  if (tokens_.at(TokenKind::open) && !is_on_new_line()) {
    node.kind = Node::Kind::call;
    if (tokens_.peek_second().kind != TokenKind::close) {
      open(std::move(node));
      return false;
    }
    tokens_.seek(tokens_.peek_second().end());
  } else if (node.text == "if") {
    tokens_.source().fail(node.offset,
                          "'if' starts the conditions after a right-hand side; write a rule for "
                          "each case, as in 'f(n) -> 0 if n < 0'");
  } else if (tokens_.accept_mark(":")) {
    node.type = parse_name(tokens_, "a type, such as Int");
    tokens_.note_variable(tokens_.source().text().substr(node.offset, node.text.size()));
  }
  nodes_.push_back(std::move(node));
  return true;
}

void ExpressionParser::read_string() {
  if (!tokens_.at(TokenKind::quoted_name)) tokens_.fail("this string is not closed on its line");
  const Token token = tokens_.take();
  std::size_t mistake = 0;
  const std::optional<std::string> characters = runtime::unquote(tokens_.text(token), mistake);
  if (!characters) {
    tokens_.source().fail(token.offset + mistake,
                          R"(unknown escape; a string has \", \\, \n, \r, \t and \u{e9})");
  }
  nodes_.push_back({Node::Kind::literal, runtime::string_literal(*characters), token.offset});
}

/// `s^20(z)` is twenty layers of `s`. It cannot be the operator, since no bracket follows a number.
void ExpressionParser::read_exponent(Node& node) {
  if (!tokens_.rest().starts_with('^') || tokens_.peek().offset != tokens_.previous_end()) return;
  const Token digits = tokens_.peek_second();
  const std::string_view after = tokens_.source().text().substr(digits.end());
  if (digits.offset != tokens_.peek().end() || !is_numeral(tokens_.text(digits)) ||
      !after.starts_with('(')) {
    return;
  }
  node.layers = parse_exponent(tokens_.text(digits));
  tokens_.source().check(power_limit, node.layers, node.offset);
  tokens_.seek(digits.end());
}

/// Closes brackets up to an operator or a comma. False at the end of the expression.
bool ExpressionParser::read_continuation() {
  while (!read_operator()) {
    finish_operators({});
    if (depth_ == 0) return false;
    std::optional<Node>& call = waiting_.back().node;
    if (call) tokens_.source().check(arity_limit, ++call->arity, call->offset);
    if (call && tokens_.accept(TokenKind::comma)) return true;
    if (!tokens_.accept(TokenKind::close)) {
      const std::string_view wanted = call ? "',' or ')'" : "')'";
      if (tokens_.at_line_start()) tokens_.expected_inside(waiting_.back().bracket, wanted);
      fail_after_term(
          tokens_, wanted,
          tokens_.at(TokenKind::comma) ? "; a tuple needs a symbol, as in pair(a, b)" : "");
    }
    if (call) {
      nodes_.push_back(*std::move(call));
    } else {
      nodes_.back().is_bracketed = true;
    }
    waiting_.pop_back();
    --depth_;
  }
  return true;
}

bool ExpressionParser::read_operator() {
  if (tokens_.at(TokenKind::close)) return false;
  const std::string_view mark = tokens_.mark();
  const Operators& operators = tokens_.vocabulary().operators;
  const auto found = operators.find(mark);
  if (found == operators.end()) return false;
  const bool may_start_term = mark == "-" || tokens_.at(TokenKind::name);
  if (may_start_term && margin_ && depth_ == 0 && starts_item(tokens_, *margin_)) return false;
  finish_operators(found->second);
  waiting_.push_back(
      {Node{Node::Kind::call, found->first, tokens_.peek().offset, 2}, found->second});
  tokens_.skip(mark.size());
  return true;
}

/// Those that bind tighter than the `next` one, or all since the last bracket.
void ExpressionParser::finish_operators(std::optional<Fixity> next) {
  for (; !waiting_.empty(); waiting_.pop_back()) {
    auto& [node, fixity, bracket] = waiting_.back();
    if (!node || !fixity || (next && fixity->precedence < next->precedence)) return;
    if (next && fixity->precedence == next->precedence && node->arity == 2) {
      if (fixity->grouping != next->grouping || next->grouping == Grouping::none) {
        tokens_.fail(quote(tokens_.mark()) + " cannot follow " + quote(node->text) +
                     " without brackets" +
                     (next->grouping == Grouping::none ? "; join two comparisons with '&&'" : ""));
      }
      if (next->grouping == Grouping::right) return;
    }
    if (!fold_literal(*node)) nodes_.push_back(*std::move(node));
  }
}

/// `-7` and `1/3` are literals, so that they can be patterns, and read back as they are printed.
bool ExpressionParser::fold_literal(const Node& operation) {
  Node& last = nodes_.back();
  if (last.kind != Node::Kind::literal) return false;
  if (operation.arity == 1) {
    if (operation.text != "-" || last.is_bracketed || !is_digit(last.text.front())) return false;
    if (last.text != "0" && last.text != "0.0") last.text.insert(0, "-");
    last.offset = operation.offset;
    return true;
  }
  const auto is_integer = [](const Node& node) {
    return node.kind == Node::Kind::literal &&
           is_numeral(std::string_view(node.text).substr(node.text.starts_with('-') ? 1 : 0));
  };
  Node& first = nodes_[nodes_.size() - 2];
  if (operation.text != "/" || !is_integer(first) || !is_integer(last)) return false;
  std::optional<std::string> fraction = runtime::fraction_literal(first.text, last.text);
  if (!fraction) return false;
  first.text = *std::move(fraction);
  nodes_.pop_back();
  return true;
}

}  // namespace

std::size_t margin_of(const Tokens& tokens) {
  const std::string_view before = tokens.source().text().substr(0, tokens.peek().offset);
  return before.size() - (before.rfind('\n') + 1);
}

bool starts_item(const Tokens& tokens, std::size_t margin) {
  return tokens.at_line_start() && margin_of(tokens) <= margin;
}

Expression parse_expression(Tokens& tokens, std::optional<std::size_t> margin) {
  return ExpressionParser(tokens, margin).parse();
}

Expression parse_whole_expression(Tokens& tokens) {
  Expression term = parse_expression(tokens, {});
  if (!tokens.at(TokenKind::end)) fail_after_term(tokens, "the end of the term");
  return term;
}

void fail_after_term(const Tokens& tokens, std::string_view wanted, std::string_view hint) {
  const std::string_view run = tokens.run();
  if (run == ".") tokens.expected(wanted, "; leave the full stop out");
  if (!tokens.at(TokenKind::other) || run.empty()) {
    const std::string_view word = tokens.word();
    tokens.expected(wanted, word == "and"  ? "; write '&&', or a comma between conditions"
                            : word == "or" ? "; write '||'"
                                           : hint);
  }
  if (tokens.mark().empty()) {
    tokens.fail("unknown operator " + quote(run) +
                (run == "**"   ? "; a power is written 'a ^ b'"
                 : run == "//" ? "; a comment starts with '#', and 'div' divides integers"
                 : run == "!"  ? "; '!' stands before its operand"
                               : "; the line " + quote("op " + std::string(run)) + " declares it"));
  }
  tokens.fail(
      "expected " + std::string(wanted) + ", found " + quote(tokens.mark()) +
      std::string(tokens.mark() == "=" && hint.empty() ? "; '==' compares two terms" : hint));
}

}  // namespace setjit::formats
