// Operator precedence parsing on explicit stacks: one of finished operands, and one of the
// operators and brackets that still wait for theirs.
#include <algorithm>
#include <utility>

#include "formats/mcrl2/notation.hpp"
#include "formats/mcrl2/parser.hpp"

namespace setjit::mcrl2 {
namespace {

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
      application,
      list,
      set,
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
    if (lexer_.accept("{")) {
      if (lexer_.accept("}")) return leaf(Node::Kind::set, {}, token.offset);
      open(Open::Kind::set, token);
      return lexer_.at(":") ? skip_bag_or_comprehension() : Next::operand;
    }
    if (lexer_.accept("lambda") || lexer_.accept("forall") || lexer_.accept("exists")) {
      do {
        parse_typed_names(lexer_);
      } while (lexer_.accept(","));
      lexer_.expect(".");
      return open(Open::Kind::binder, token, binder_precedence);
    }
    lexer_.fail_expecting("an expression");
  }

  Next read_continuation() {
    const Token token = lexer_.peek();
    if (const Infix* infix = find_infix(token.text)) {
      reduce(infix->left_precedence());
      return open(Open::Kind::operation, lexer_.next(), infix->precedence, 1);
    }
    if (lexer_.accept("(")) return open(Open::Kind::application, token, 0, 1);
    if (lexer_.accept("[")) {
      skip_past("[", "]");
      return finish(Node::Kind::unsupported, "function update", token.offset, operands_.size() - 1);
    }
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
        finish(Node::Kind::unsupported, token.text, token.offset, first);
      } else if (token.text == "-" && bound == prefix_precedence &&
                 last.kind == Node::Kind::number) {
        finish(Node::Kind::negative_number, last.text, token.offset, first);
      } else {
        if (token.text == "in" && last.kind == Node::Kind::set) set_to_list();
        finish(Node::Kind::call, token.text, token.offset, first);
      }
    }
  }

  /// Membership is all that `x in {a, b}` asks of its set, and a list answers that as well.
  void set_to_list() {
    const NodeId set = operands_.back();
    operands_.pop_back();
    const std::size_t first = operands_.size();
    for (const NodeId element : expression_.children(set)) operands_.push_back(element);
    finish_list(expression_[set].offset, first);
  }

  Next finish_list(std::size_t offset, std::size_t first) {
    leaf(Node::Kind::call, empty_list_name, offset);
    while (operands_.size() > first + 1) {
      const std::size_t head = operands_.size() - 2;
      finish(Node::Kind::call, cons_name,
             head == first ? offset : expression_[operands_[head]].offset, head);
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
    if (kind == Open::Kind::set && lexer_.at(":")) return skip_bag_or_comprehension();
    if (kind != Open::Kind::group && lexer_.accept(",")) return Next::operand;

    open_.pop_back();
    switch (kind) {
      case Open::Kind::group:
        lexer_.expect(")");
        return Next::continuation;
      case Open::Kind::list:
        close("]");
        return finish_list(token.offset, first);
      case Open::Kind::set:
        close("}");
        return finish(Node::Kind::set, {}, token.offset, first);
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

  Next skip_bag_or_comprehension() {
    const Open set = open_.back();
    open_.pop_back();
    const bool comprehension = skip_past("{", "}");
    return finish(Node::Kind::unsupported, comprehension ? "Set or Bag comprehension" : "Bag",
                  set.token.offset, set.first_operand);
  }

  /// Passes over the rest of a bracket, and tells whether a `|` stood directly in it.
  bool skip_past(std::string_view opener, std::string_view closer) {
    bool bar = false;
    for (std::size_t depth = 1; depth > 0; lexer_.next()) {
      if (lexer_.at(Token::Kind::end) || lexer_.at(";")) lexer_.expect(closer);
      if (lexer_.at(opener)) ++depth;
      if (lexer_.at(closer)) --depth;
      bar = bar || (depth == 1 && lexer_.at("|"));
    }
    return bar;
  }

  Lexer& lexer_;
  Expression expression_;
  std::vector<NodeId> operands_;
  std::vector<Open> open_;
};

}  // namespace

Expression parse_expression(Lexer& lexer) { return ExpressionParser(lexer).parse(); }

}  // namespace setjit::mcrl2
