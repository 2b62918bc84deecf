// The sort checker, for overloaded names and numbers that widen.
//
// A first pass, from the leaves up, finds each way in which a node can be read, and keeps only
// those that no other beats. A second, from the root down, picks the reading that the
// context asks for. Most nodes have one reading, so both passes are linear.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "mcrl2/sorts/declarations.hpp"
#include "mcrl2/syntax/document.hpp"

namespace setjit::mcrl2 {

struct Reading {
  enum class Form : std::uint8_t {
    plain,
    applied,  ///< A function value of sort `element`, with arguments.
    value,    ///< `function` without its arguments.
  };

  Sort sort;
  const Function* function = nullptr;  ///< None for a variable, a number or a binder.
  Sort element;                        ///< What `S` stands for in a built-in operation.
  NodeId alias;  ///< The node whose value this one has: a name's binding, or the body of `whr`.
  Form form = Form::plain;
  /// A constant has the same name, so this reading counts only where its sort is asked for.
  bool is_fallback = false;
};

struct Scope {
  const Declarations* declarations;
  const Source* source;
  const Variables* variables;
  /// The expression is a term to rewrite: `variables` are its parameters, whose sorts may be only
  /// partly known, and it may also use those of any `var` section.
  bool is_term = false;
  /// Looked up where `variables` lacks a name.
  std::function<std::optional<Sort>(std::string_view)> further_variables;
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
  /// What is accepted here, although mCRL2 refuses it.
  const std::vector<std::string>& warnings() const { return warnings_; }

  const Expression& expression() const { return *expression_; }
  const Scope& scope() const { return scope_; }
  /// The nodes that make up the value, each after those that it needs.
  const std::vector<NodeId>& order() const { return order_; }
  const Reading& reading(NodeId node) const { return readings(node).front(); }
  /// The sort of the place where the node stands.
  Sort expected(NodeId node) const { return slots_[node.index()].expected; }
  /// Whether the node names a free variable, with or without arguments.
  bool is_variable(NodeId node) const;
  Sort variable_sort(NodeId node) const {
    return reading(node).form == Reading::Form::applied ? reading(node).element
                                                        : reading(node).sort;
  }

private:
  struct Slot {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    Sort expected;
    /// `expected` comes from a declaration, and not from a choice among built-in overloads.
    bool is_declared = true;
    bool is_ascribed = false;  ///< `expected` is written beside the node.
  };

  std::span<const Reading> readings(NodeId node) const {
    return std::span(readings_).subspan(slots_[node.index()].first, slots_[node.index()].count);
  }
  const SortTable& table() const { return scope_.declarations->sorts(); }
  /// The children of a call or an application that are arguments.
  std::span<const NodeId> arguments(NodeId node) const;
  Sort parameter(const Reading& reading, std::size_t index) const;
  std::optional<Sort> declared_variable(std::string_view name) const;
  bool can_be(NodeId node, Sort sort) const;

  // The first pass.
  void enter_bindings(NodeId binder);
  void infer(NodeId id);
  void infer_binder(NodeId id);
  bool infer_variable(NodeId id);
  void infer_applied(NodeId id, Sort callee, NodeId alias);
  void infer_call(NodeId id);
  void infer_values(NodeId id);
  void add_readings(NodeId id, const Function& function);
  void add_generic_readings(NodeId id, const Function& function);
  std::vector<Sort> elements_put(NodeId id, const Function& function) const;
  void add_reading(NodeId id, const Reading& added);

  // The second pass, in checker_choice.cpp.
  bool takes(NodeId node, const Reading& reading) const;
  bool is_exact(NodeId node, const Function& function) const;
  bool is_as_good(NodeId node, const Reading& a, const Reading& b) const;
  static bool differ_in_result_only(const Reading& a, const Reading& b);
  void choose(NodeId node);
  void pass_down(NodeId node);

  // In checker_errors.cpp.
  std::string found(NodeId node) const;
  std::string mismatch(NodeId node, Sort expected) const;
  [[noreturn]] void fail(NodeId node, const std::string& cause) const;
  [[noreturn]] void fail_unknown(NodeId node) const;
  [[noreturn]] void fail_call(NodeId node) const;
  [[noreturn]] void fail_application(NodeId node, const std::string& callee) const;
  std::string ambiguity(NodeId node, const Reading& a, const Reading& b) const;
  std::string found_arguments(NodeId node) const;
  void warn(NodeId node, const std::string& cause);

  const Expression* expression_;
  Scope scope_;
  std::vector<NodeId> order_;
  std::vector<Slot> slots_;
  std::vector<Reading> readings_;
  std::unordered_map<std::string_view, std::vector<NodeId>> bindings_;  ///< The innermost last.
  std::vector<std::string> warnings_;
  /// A variable of the term has several sorts in the model, and any that fits will do.
  bool tolerant_ = false;
};

}  // namespace setjit::mcrl2
