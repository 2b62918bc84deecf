// The symbols of the built-in operations in one model.
//
// An operation has one symbol for all sorts, so that a term can use it at a sort that the model
// never mentions. It gets a further symbol for a sort at which it has other equations: where the
// model's own left-hand sides name it, and for comparing numbers, lists and structs with fields.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "formats/mcrl2/checker.hpp"
#include "formats/mcrl2/declarations.hpp"
#include "formats/mcrl2/operations.hpp"

namespace setjit::mcrl2 {

using automaton::TermId;

/// An operation at one of its sorts.
struct Instance {
  const Operation* operation;
  Sort first;  ///< `S`, or the first parameter where there is no `S`.
  Sort last;

  Instance(const Operation& of, Sort sort) : operation(&of), first(sort), last(sort) {}
  explicit Instance(const Reading& reading);

  friend auto operator<=>(const Instance&, const Instance&) = default;
};

class Library {
public:
  struct Symbols {
    Symbol defined;  ///< Carries the equations, and stands in patterns.
    /// What an expression calls. The model's equations for a lazy operation may look at all its
    /// arguments, so there this is a gate, which passes on only what the first does not decide.
    Symbol called;
  };

  /// An operation's `equations`, `bool_equations` and `list_equations`.
  struct Templates {
    std::vector<Equation> general, on_bool, on_lists;
  };

  /// `in_patterns` are the instances in the model's left-hand sides.
  Library(const Declarations& declarations, const std::set<Instance>& in_patterns,
          runtime::Signature& signature);

  /// None for an abbreviation or a widening that needs no symbol.
  Symbols find(Instance instance) const;
  Symbol shared(const Operation& operation) const { return shared_[index(operation)]; }
  const std::map<Instance, Symbols>& specialised() const { return specialised_; }
  const Templates& templates(const Operation& operation) const {
    return templates_[index(operation)];
  }
  /// Whether `a == b` is true just where the normal forms of `a` and `b` are the same.
  bool equality_is_identity() const { return equality_is_identity_; }

private:
  static std::size_t index(const Operation& operation) { return &operation - operations().data(); }
  std::vector<Equation> parse(std::string_view equations);

  std::vector<Symbol> shared_;
  std::map<Instance, Symbols> specialised_;
  std::vector<std::unique_ptr<Source>> sources_;
  std::vector<Templates> templates_;
  bool equality_is_identity_ = true;
};

}  // namespace setjit::mcrl2
