// The sort checker, for overloaded names and numbers that widen.
//
// A first pass, from the leaves up, finds each way in which a node can be read, and keeps only
// those that no other beats. A second, from the root down, picks the reading that the
// context asks for. Most nodes have one reading, so both passes are linear.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/mcrl2/declarations.hpp"
#include "formats/mcrl2/document.hpp"

namespace setjit::mcrl2 {

struct Reading {
  Sort sort;
  const Function* function = nullptr;  ///< None for a variable, a number or `whr`.
  Sort element;                        ///< What `S` stands for in a built-in operation.
  NodeId alias;                        ///< The node whose value this one has, under `whr`.

  Sort parameter(std::size_t index) const { return function->parameters[index].with(element); }
};

struct Scope {
  const Declarations* declarations;
  const Source* source;
  const Variables* variables;
  /// The expression is a term to rewrite: `variables` are its parameters, whose sorts may be only
  /// partly known, and it may also use those of any `var` section.
  bool is_term = false;
};

/// Mistakes are thrown as `InputError`.
class Checker {
public:
  /// Runs the first pass.
  Checker(const Expression& expression, const Scope& scope);

  /// The sorts that the whole may have.
  std::vector<Sort> sorts() const;
  /// Runs the second pass. `unknown_sort` asks for nothing.
  void resolve(Sort expected);
  /// Once this is set, checking has stopped and nothing below means anything.
  const std::optional<Unsupported>& unsupported() const { return unsupported_; }

  const Expression& expression() const { return *expression_; }
  const Scope& scope() const { return scope_; }
  /// The nodes that make up the value, each after those that it needs.
  const std::vector<NodeId>& order() const { return order_; }
  const Reading& reading(NodeId node) const { return readings(node).front(); }
  /// The sort of the place where the node stands.
  Sort expected(NodeId node) const { return slots_[node.index()].expected; }
  bool is_variable(NodeId node) const;

private:
  struct Slot {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    Sort expected;
  };

  std::span<const Reading> readings(NodeId node) const {
    return std::span(readings_).subspan(slots_[node.index()].first, slots_[node.index()].count);
  }
  void enter_bindings(NodeId where);
  void infer(NodeId id);
  bool infer_variable(const Node& node);
  void infer_call(NodeId id);
  void add_readings(NodeId id, const Function& function);
  bool can_be(NodeId node, Sort sort) const;
  bool is_exact(NodeId node, const Function& function) const;
  bool is_as_good(NodeId node, const Reading& a, const Reading& b) const;
  void choose(NodeId node);
  void give_up(NodeId node, std::string construct);

  // In checker_errors.cpp.
  std::string found(NodeId node) const;
  std::string mismatch(NodeId node, Sort expected) const;
  [[noreturn]] void fail(NodeId node, const std::string& cause) const;
  [[noreturn]] void fail_unknown(NodeId node) const;
  [[noreturn]] void fail_call(NodeId node) const;
  [[noreturn]] void fail_ambiguous(NodeId node, const Reading& a, const Reading& b) const;

  const Expression* expression_;
  Scope scope_;
  std::vector<NodeId> order_;
  std::vector<Slot> slots_;
  std::vector<Reading> readings_;
  std::unordered_map<std::string_view, std::vector<NodeId>> bindings_;  ///< The innermost last.
  std::optional<Unsupported> unsupported_;
  /// A variable of the term has several sorts in the model, and any that fits will do.
  bool tolerant_ = false;
};

}  // namespace setjit::mcrl2
