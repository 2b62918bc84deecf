// Copies of the rules for terms with unknown parts.
//
// A search rules out many values at once by rewriting its condition on a term such as `1 |>
// unknown`. The answer must hold whatever the unknown is, which the rules as they stand do not
// promise. So the search calls the *symbolic copy* of each symbol, whose rules differ in three
// ways:
//
// - An equation that relies on an earlier one not matching is left out. After `f(0) = true`, the
//   equation `f(n) = false` would answer for an unknown that may be 0.
// - `if` stops at an open first argument, and so do `&&`, `||` and `=>` before one that may
// recurse.
//   A recursion whose guard is open would otherwise go on for ever.
// - Arithmetic knows bounds, so that `n + 1 < 10` is false for all `n` from 9 on. A call whose sort
//   is Nat or Pos has the bound of that sort, so `1 + size(unknown) < 1` is false too.
//
// A symbolic copy's result is only ever tested for being true or false, so no symbolic copy shows
// in a normal form.
#pragma once

#include <deque>
#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "mcrl2/translation/library.hpp"
#include "mcrl2/translation/symbolic/call_graph.hpp"

namespace setjit::mcrl2 {

class SymbolicCopies {
public:
  explicit SymbolicCopies(Library& library) : library_(library), calls_(library) {}

  /// Adds a rule whose right-hand side is the symbolic copy of `rhs`.
  void add_rule(TermId lhs, TermId rhs);
  /// A term for whether the symbolic copies of `tests` may be tried with huge numbers for
  /// `variables`.
  TermId bear_huge_numbers(std::vector<TermId> tests, std::vector<TermId> variables);
  /// Lets a symbolic copy apply the function values that have this symbol, which has a `body`.
  void add_function(Symbol head);
  /// Does one more piece of that work, if there is one. All other symbols must have their rules.
  bool define_next();

  /// Those rules of a symbol that hold as equations, whether or not the earlier ones apply.
  const std::vector<std::size_t>& order_free_rules(Symbol symbol);

private:
  Symbol symbolic(Symbol symbol);
  /// `conjunction` is for `&&`, if given.
  TermId symbolic(TermId term, Symbol conjunction = {});
  /// A connective that is also decided by its second operand, if `symbol` is a connective.
  TermId symmetric(Symbol symbol, std::span<const TermId> operands);
  /// The symbol that gets the symbolic copies of the rules, which `copy` may have to wrap.
  Symbol bounded_by_sort(Symbol symbol, Symbol copy);
  std::string_view open_arithmetic(Symbol symbol) const;
  void define(Symbol symbol, Symbol copy);
  void copy_rule(automaton::Rule rule, Symbol copy, Symbol conjunction);
  void define_function(Symbol head);

  Library& library_;
  CallGraph calls_;
  std::unordered_map<Symbol, Symbol> copies_;
  std::unordered_map<Symbol, std::vector<std::size_t>> order_free_;
  std::deque<std::function<void()>> pending_;
};

}  // namespace setjit::mcrl2
