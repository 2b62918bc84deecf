// Operator precedence parsing on explicit stacks: one of finished operands, and one of the
// operators and brackets that still wait for theirs.
#include <algorithm>
#include <utility>

#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/syntax/parser.hpp"

namespace setjit::mcrl2 {
namespace {

/// Tells `x: List(D) | ...` from the `x: f(y), ...` of a bag.
bool at_comprehension(Lexer ahead) {
  if (ahead.next().kind != Token::Kind::name || !ahead.accept(":")) return false;
  while (ahead.at(Token::Kind::name) || ahead.at("(") || ahead.at(")") || ahead.at("#") ||
         ahead.at("->")) {
    ahead.next();
  }
  return ahead.at("|") || ahead.at("struct");
}

class ExpressionParser {
public:
  explicit ExpressionParser(Lexer& lexer) : lexer_(lexer) {}

  Expression parse() && {
    for (Next next = Next::operand; next != Next::nothing;) {
      next = next == Next::operand ? read_operand() : read_continuation();
    }
    return std::move(expression_);
  }

private:
  enum class Next : std::uint8_t { operand, continuation, nothing };

  struct Open {
    enum class Kind : std::uint8_t {
      operation,
      binder,
      binding,
      group,
      call,
      power,
      application,
      list,
      set,
      bag,
      comprehension,
      update,
      where,
    };

    Kind kind;
    Token token;
    std::size_t first_operand;
    int precedence = 0;  ///< Zero for a bracket, which no operator closes.
  };

  Next open(Open::Kind kind, const Token& token, int precedence = 0, std::size_t operands = 0) {
    open_.push_back({kind, token, operands_.size() - operands, precedence});
    return Next::operand;
  }

  /// Replaces the operands from `first` on by one node that has them as its children.
  Next finish(Node::Kind kind, std::string_view text, std::size_t offset, std::size_t first) {
    const NodeId node = expression_.add(kind, text, offset, std::span(operands_).subspan(first));
    operands_.resize(first);
    operands_.push_back(node);
    return Next::continuation;
  }

  Next leaf(Node::Kind kind, std::string_view text, std::size_t offset) {
    return finish(kind, text, offset, operands_.size());
  }

  Next read_operand() {
    const Token token = lexer_.peek();
    if (token.kind == Token::Kind::name) {
      lexer_.next();
      if (lexer_.accept("(")) return open(Open::Kind::call, token);
      if (lexer_.accept("^")) return open_power(token);
      return leaf(Node::Kind::call, token.text, token.offset);
    }
    if (token.kind == Token::Kind::number) {
      lexer_.next();
      const std::size_t zeros = std::min(token.text.find_first_not_of('0'), token.text.size() - 1);
      return leaf(Node::Kind::number, token.text.substr(zeros), token.offset);
    }
    if (is_prefix(token.text)) return open(Open::Kind::operation, lexer_.next(), prefix_precedence);
    if (lexer_.accept("(")) return open(Open::Kind::group, token);
    if (lexer_.accept("[")) {
      if (lexer_.accept("]")) return leaf(Node::Kind::call, empty_list_name, token.offset);
      return open(Open::Kind::list, token);
    }
    if (lexer_.accept("{")) return open_braces(token);
    if (lexer_.accept("lambda") || lexer_.accept("forall") || lexer_.accept("exists")) {
      // As in mCRL2, the body ends where an operand in this place would end.
      const int around = open_.empty() ? 0 : open_.back().precedence;
      open(Open::Kind::binder, token, std::max(around, binder_precedence));
      do {
        read_variables();
      } while (lexer_.accept(","));
      lexer_.expect(".");
      return Next::operand;
    }
    lexer_.fail_expecting("an expression");
  }

  Next open_power(const Token& name) {
    exponents_.push_back(lexer_.expect_exponent());
    if (!lexer_.accept("("))
      lexer_.fail_expecting("'(', as in s^20(z); for numbers there is exp(a, b)");
    return open(Open::Kind::power, name);
  }

  Next finish_power(const Token& name, std::size_t operand) {
    lexer_.expect(")");
    for (std::uint32_t i = 0; i < exponents_.back(); ++i) {
      finish(Node::Kind::call, name.text, name.offset, operand);
    }
    exponents_.pop_back();
    return Next::continuation;
  }

  void read_variables() {
    const TypedNames declared = parse_typed_names(lexer_);
    for (const Token& name : declared.names) {
      operands_.push_back(expression_.add_variable(name, declared.sort));
    }
  }

  Next open_braces(const Token& token) {
    if (lexer_.accept("}")) return leaf(Node::Kind::call, empty_set_name, token.offset);
    if (lexer_.accept(":")) {
      lexer_.expect("}");
      return leaf(Node::Kind::call, empty_bag_name, token.offset);
    }
    if (!at_comprehension(lexer_)) return open(Open::Kind::set, token);
    open(Open::Kind::comprehension, token);
    read_variables();
    lexer_.expect("|");
    return Next::operand;
  }

  Next read_continuation() {
    const Token token = lexer_.peek();
    if (const Infix* infix = find_infix(token.text)) {
      reduce(infix->left_precedence());
      return open(Open::Kind::operation, lexer_.next(), infix->precedence, 1);
    }
    if (lexer_.accept("(")) return open(Open::Kind::application, token, 0, 1);
    if (lexer_.accept("[")) return open(Open::Kind::update, token, 0, 1);
    if (lexer_.accept("whr")) {
      open(Open::Kind::where, token);
      return open_binding();
    }
    reduce(binder_precedence);
    return open_.empty() ? Next::nothing : continue_bracket();
  }

  /// Closes the operators of at least this precedence.
  void reduce(int precedence) {
    while (!open_.empty() && open_.back().precedence >= precedence) {
      const auto [kind, token, first, bound] = open_.back();
      open_.pop_back();
      const Node last = expression_[operands_.back()];
      if (kind == Open::Kind::binder) {
        finish(token.text == "lambda" ? Node::Kind::lambda : Node::Kind::quantifier, token.text,
               token.offset, first);
      } else if (token.text == "-" && bound == prefix_precedence &&
                 last.kind == Node::Kind::number) {
        finish(Node::Kind::negative_number, last.text, token.offset, first);
      } else {
        if (token.text == "in" &&
            (last.text == set_insertion_name || last.text == empty_set_name)) {
          set_to_list();
        }
        finish(Node::Kind::call, token.text, token.offset, first);
      }
    }
  }

  /// Membership is all that `x in {a, b}` asks of its set, and a list answers that as well.
  void set_to_list() {
    const NodeId set = operands_.back();
    operands_.pop_back();
    const std::size_t first = operands_.size();
    for (NodeId rest = set; expression_[rest].arity > 0; rest = expression_.children(rest).back()) {
      operands_.push_back(expression_.children(rest).front());
    }
    finish_chain(cons_name, empty_list_name, expression_[set].offset, first);
  }

  /// Links the operands from `first` on, `width` at a time, and ends the chain in `empty`.
  Next finish_chain(std::string_view link, std::string_view empty, std::size_t offset,
                    std::size_t first, std::size_t width = 1) {
    leaf(Node::Kind::call, empty, offset);
    while (operands_.size() > first + 1) {
      const std::size_t head = operands_.size() - 1 - width;
      finish(Node::Kind::call, link, head == first ? offset : expression_[operands_[head]].offset,
             head);
    }
    return Next::continuation;
  }

  Next open_binding() {
    open(Open::Kind::binding, lexer_.expect_name("a name"));
    lexer_.expect("=");
    return Next::operand;
  }

  /// The body is all that stands before `whr`. With an operator after `end` it is that operator's
  /// left operand, as in mCRL2: `1 + x whr x = 2 end * 3` is 7.
  Next finish_where(std::size_t offset, std::size_t first_binding) {
    const std::span<const NodeId> written = std::span(operands_).subspan(first_binding);
    const std::vector<NodeId> bindings(written.begin(), written.end());
    operands_.resize(first_binding);
    const Infix* infix = find_infix(lexer_.peek().text);
    reduce(infix != nullptr ? infix->left_precedence() : binder_precedence);
    const std::size_t body = operands_.size() - 1;
    operands_.insert(operands_.end() - 1, bindings.begin(), bindings.end());
    return finish(Node::Kind::where, {}, offset, body);
  }

  Next continue_bracket() {
    const auto [kind, token, first, bound] = open_.back();
    if (kind == Open::Kind::binding) {
      open_.pop_back();
      finish(Node::Kind::binding, token.text, token.offset, first);
      return lexer_.accept(",") ? open_binding() : continue_bracket();
    }
    if (read_separator(open_.back())) return Next::operand;

    open_.pop_back();
    switch (kind) {
      case Open::Kind::group:
        if (lexer_.accept(":"))
          operands_.back() = expression_.add_ascription(operands_.back(), parse_sort(lexer_));
        lexer_.expect(")");
        return Next::continuation;
      case Open::Kind::power:
        return finish_power(token, first);
      case Open::Kind::list:
        close("]");
        return finish_chain(cons_name, empty_list_name, token.offset, first);
      case Open::Kind::set:
        close("}");
        return finish_chain(set_insertion_name, empty_set_name, token.offset, first);
      case Open::Kind::bag:
        close("}");
        return finish_chain(bag_insertion_name, empty_bag_name, token.offset, first, 2);
      case Open::Kind::comprehension:
        lexer_.expect("}");
        return finish(Node::Kind::comprehension, token.text, token.offset, first);
      case Open::Kind::update:
        lexer_.expect("]");
        return finish(Node::Kind::call, update_name, token.offset, first);
      case Open::Kind::where:
        close("end");
        return finish_where(token.offset, first);
      default:
        close(")");
        return finish(kind == Open::Kind::call ? Node::Kind::call : Node::Kind::application,
                      token.text, token.offset, first);
    }
  }

  void close(std::string_view closer) {
    if (!lexer_.accept(closer)) lexer_.fail_expecting("',' or " + formats::quote(closer));
  }

  /// Reads what stands between two operands of a bracket, and tells whether another one follows.
  bool read_separator(Open& bracket) {
    const std::size_t count = operands_.size() - bracket.first_operand;
    if (bracket.kind == Open::Kind::set && count == 1 && lexer_.at(":")) {
      bracket.kind = Open::Kind::bag;
    }
    const bool is_update = bracket.kind == Open::Kind::update;
    if ((is_update && count == 2) || (bracket.kind == Open::Kind::bag && count % 2 == 1)) {
      lexer_.expect(is_update ? "->" : ":");
      return true;
    }
    return !is_update && bracket.kind != Open::Kind::group && bracket.kind != Open::Kind::power &&
           bracket.kind != Open::Kind::comprehension && lexer_.accept(",");
  }

  Lexer& lexer_;
  Expression expression_;
  std::vector<NodeId> operands_;
  std::vector<Open> open_;
  std::vector<std::uint32_t> exponents_;  ///< Of the powers in `open_`.
};

}  // namespace

Expression parse_expression(Lexer& lexer) { return ExpressionParser(lexer).parse(); }

}  // namespace setjit::mcrl2
