// The variables of generated functions.
//
// A subterm that the automaton has uncovered is in the variable of its position, which the rule
// book gives. The variables here stand for everything else. All are terms of the book's pool, so
// that a function can be described by a term over them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "automaton/rules/rule_book.hpp"

namespace setjit::jit {

using automaton::Position;
using automaton::RuleBook;
using automaton::RuleId;
using automaton::TermId;
using runtime::Symbol;

class Variables {
public:
  explicit Variables(RuleBook& book) : book_(&book) {}

  /// A value that a closure has captured.
  TermId hole(std::size_t index) const { return named("hole" + std::to_string(index)); }
  /// The node that holds the arguments of a wide symbol.
  TermId box_at(Position position) const { return named("box" + std::to_string(position.index())); }
  /// A call that a failed condition has built, and that a later rule shares.
  TermId carried(TermId term) const { return named("shared" + std::to_string(term.index())); }
  /// In `Mode::step`: the thunk, and how deep a step the caller can see.
  TermId node() const { return named("node"); }
  TermId visible_depth() const { return named("visible"); }
  TermId fuel() const { return named("fuel"); }
  /// Those of a call's arguments, or that of its box.
  std::vector<TermId> arguments_of(Symbol symbol) const;

  /// For the IR.
  std::string name(TermId variable) const;

private:
  /// No reader gives a name with a null in it.
  TermId named(const std::string& name) const { return book_->pool().variable('\0' + name); }

  RuleBook* book_;
};

}  // namespace setjit::jit
