// An mCRL2 text as it was written, before names and sorts mean anything. Views point into its
// source.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mcrl2/syntax/lexer.hpp"
#include "runtime/term/id.hpp"

namespace setjit::mcrl2 {

struct Alternative;

struct SortExpression {
  enum class Kind : std::uint8_t {
    name,
    container,  ///< `token`, such as `List`, applied to one part.
    function,   ///< The parts are the parameters, and last the result.
    structure,
  };

  Kind kind;
  Token token;
  std::vector<SortExpression> parts;
  std::vector<Alternative> alternatives;
};

/// One constructor of a `struct`.
struct Alternative {
  struct Field {
    std::optional<Token> projection;
    SortExpression sort;
  };

  Token name;
  std::vector<Field> fields;
  std::optional<Token> recogniser;
};

using NodeId = runtime::Id<struct NodeKind>;

struct Node {
  enum class Kind : std::uint8_t {
    call,             ///< A name or operator with its arguments, if any.
    number,           ///< `text` has its digits, without leading zeros.
    negative_number,  ///< Likewise.
    where,            ///< Its children are the bindings, and last the body.
    binding,          ///< `text` stands for its one child.
    application,      ///< Its first child, which is no name, applied to the others.
    ascription,       ///< Its one child, read at a sort that is written out: `([] : List(Nat))`.
    variable,         ///< Declares `text` for the binder above it.
    lambda,           ///< Its children are its variables, and last the body.
    quantifier,       ///< Likewise. `text` is `forall` or `exists`.
    comprehension,    ///< Likewise.
  };

  Kind kind;
  std::string_view text;
  std::size_t offset;
  std::uint32_t first_child;
  std::uint32_t arity;

  /// Whether its last child sees the names that the others bind.
  bool binds() const { return kind == Kind::where || kind >= Kind::lambda; }
};

/// A tree in flat storage, so that no depth of nesting overflows the stack. `[a, b]` is held as
/// `a |> b |> []`, and the enumeration of a set or a bag as a like chain of insertions.
class Expression {
public:
  /// The new node becomes the root. `children` must not point into this expression.
  NodeId add(Node::Kind kind, std::string_view text, std::size_t offset,
             std::span<const NodeId> children = {}) {
    nodes_.push_back({kind, text, offset, static_cast<std::uint32_t>(children_.size()),
                      static_cast<std::uint32_t>(children.size())});
    children_.insert(children_.end(), children.begin(), children.end());
    return root();
  }

  NodeId add_variable(const Token& name, const SortExpression& sort) {
    const NodeId node = add(Node::Kind::variable, name.text, name.offset);
    sorts_.emplace(node, sort);
    return node;
  }
  NodeId add_ascription(NodeId value, const SortExpression& sort) {
    const NodeId node = add(Node::Kind::ascription, ":", (*this)[value].offset, {&value, 1});
    sorts_.emplace(node, sort);
    return node;
  }
  /// Of a variable or an ascription.
  const SortExpression& sort_of(NodeId node) const { return sorts_.at(node); }

  NodeId root() const { return NodeId{nodes_.size() - 1}; }
  std::size_t size() const { return nodes_.size(); }
  const Node& operator[](NodeId node) const { return nodes_[node.index()]; }
  std::span<const NodeId> children(NodeId node) const {
    return std::span(children_).subspan((*this)[node].first_child, (*this)[node].arity);
  }

private:
  std::vector<Node> nodes_;
  std::vector<NodeId> children_;
  std::map<NodeId, SortExpression> sorts_;
};

struct SortDeclaration {
  Token name;
  std::optional<SortExpression> definition;
};

/// `a, b: Sort`.
struct TypedNames {
  std::vector<Token> names;
  SortExpression sort;
  bool are_constructors = false;  ///< They stand under `cons`.
};

struct Equation {
  std::size_t offset;
  std::optional<Expression> condition;
  Expression lhs;
  Expression rhs;
};

/// A `var` section and the `eqn` section after it.
struct EquationGroup {
  std::vector<TypedNames> variables;
  std::vector<Equation> equations;
  bool inherits_variables = false;  ///< From all earlier groups, as an equation on its own does.
};

struct Document {
  const Source* source;
  std::vector<SortDeclaration> sorts;
  std::vector<TypedNames> functions;  ///< From `cons` and `map`, which rewrite alike.
  std::vector<EquationGroup> groups;
};

}  // namespace setjit::mcrl2
