// Turns checked expressions, and the text of built-in equations, into terms.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "mcrl2/sorts/checker.hpp"
#include "mcrl2/translation/library.hpp"

namespace setjit::mcrl2 {

enum class Side : std::uint8_t { pattern, value };

/// A variable's sort, and the term that it stands for.
struct TypedTerm {
  Sort sort;
  TermId term;
};

using Environment = std::unordered_map<std::string_view, TypedTerm>;

/// The sorts at which a built-in equation is used.
struct TemplateSorts {
  Sort element;  ///< For `S`.
  Sort value;    ///< Of the results of its functions, where it compares them.
};

class TermBuilder {
public:
  /// For an input term.
  TermBuilder(Library& library, automaton::TermPool& pool) : library_(library), pool_(pool) {}
  /// For rules, in which a number is a symbol.
  explicit TermBuilder(Library& library) : TermBuilder(library, library.pool()) {}

  /// `checked` is resolved. A `whr` leaves no trace: the pool shares what it binds. A free variable
  /// that `environment` lacks stands for itself.
  TermId build(const Checker& checked, Side side = Side::value,
               const Environment* environment = nullptr);

  TermId number(std::string_view decimal);
  TermId truth(bool value) { return pool_.apply(library_.signature().truth_value(value)); }
  TermId list(std::span<const TermId> elements);
  TermId apply(const Instance& instance, std::span<const TermId> arguments,
               Side side = Side::value);
  TermId apply(std::string_view name, Sort sort, std::initializer_list<TermId> arguments) {
    return apply({operation(name, arguments.size()), sort}, arguments);
  }
  /// Conditions that all hold just where `condition` rewrites to `true`. For rules only.
  std::vector<automaton::Condition> conditions(TermId condition);

  // In templates.cpp.
  /// A call of one of the names in prelude.hpp.
  TermId helper(std::string_view name, std::initializer_list<TermId> arguments = {},
                Sort element = {}) {
    return call_helper(name, arguments, {element});
  }
  /// Adds built-in equations as rules of `head`, whatever their own heads are.
  void add_rules(std::span<const Equation> equations, Symbol head, TemplateSorts sorts);

private:
  struct Binding {
    std::string_view name;
    TermId value;
  };

  TermId build_call(const Checker& checked, NodeId id, std::vector<TermId>& arguments, Side side,
                    TermId callee);
  TermId build_applied(const Reading& reading, std::vector<TermId>& arguments, Side side);
  TermId build_value(const Reading& reading);
  TermId build_binder(const Checker& checked, NodeId id, std::span<const TermId> children,
                      const std::unordered_set<TermId>& shared);
  /// `a && false`, `a || true` or `a => true`.
  bool is_decided_by_right(std::string_view name, std::span<const TermId> arguments) const;

  // In templates.cpp.
  TermId expand(const Instance& abbreviation, std::span<const TermId> arguments);
  TermId instantiate(const Expression& text, NodeId node, TemplateSorts sorts,
                     std::span<const Binding> bindings = {});
  TermId call_helper(std::string_view name, std::span<const TermId> arguments, TemplateSorts sorts);

  Library& library_;
  automaton::TermPool& pool_;
  std::vector<TermId> demands_;  ///< The conditions that `_sure_T` has asked for.
};

/// The variables `stem1`, `stem2`, ...
std::vector<TermId> numbered_variables(automaton::TermPool& pool, const std::string& stem,
                                       std::size_t count);

}  // namespace setjit::mcrl2
