// Turns checked expressions, and the text of built-in equations, into terms.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "formats/mcrl2/checker.hpp"
#include "formats/mcrl2/library.hpp"

namespace setjit::mcrl2 {

enum class Side : std::uint8_t { pattern, value };

class TermBuilder {
public:
  /// For an input term.
  TermBuilder(const Library& library, automaton::TermPool& pool) : library_(library), pool_(pool) {}
  /// For rules, in which a number is a symbol.
  TermBuilder(const Library& library, automaton::RuleSet& rules)
      : library_(library), pool_(rules.pool), signature_(&rules.signature) {}

  /// `checked` is resolved. A `whr` leaves no trace: the pool shares what it binds.
  TermId build(const Checker& checked, Side side = Side::value);

  TermId number(std::string_view decimal);
  TermId truth(bool value);
  TermId apply(const Instance& instance, std::span<const TermId> arguments,
               Side side = Side::value);
  TermId apply(std::string_view name, Sort sort, std::initializer_list<TermId> arguments) {
    return apply({operation(name, arguments.size()), sort}, arguments);
  }

  /// A part of a built-in equation, with `element` for `S`.
  TermId instantiate(const Expression& text, NodeId node, Sort element) {
    return instantiate(text, node, element, {});
  }

  /// Conditions that all hold just where `condition` rewrites to `true`. For rules only.
  std::vector<automaton::Condition> conditions(TermId condition);

private:
  struct Binding {
    std::string_view name;
    TermId value;
  };

  /// `a && false`, `a || true` or `a => true`.
  bool is_decided_by_right(std::string_view name, std::span<const TermId> arguments) const;
  TermId instantiate(const Expression& text, NodeId node, Sort element,
                     std::span<const Binding> bindings);

  const Library& library_;
  automaton::TermPool& pool_;
  runtime::Signature* signature_ = nullptr;
};

}  // namespace setjit::mcrl2
