// Strictness analysis: which arguments of a symbol are certain to be needed.
//
// An argument is *needed* if the call cannot become root-stable before that argument has, whichever
// rule fires. A caller may force it before the call, and so builds no thunk for it. The answer is
// the greatest fixed point: a call that never ends needs everything.
//
// A *selector* is a symbol like `if`, whose rules call nothing. It needs neither of its branches,
// but a term that both branches need is needed all the same. That makes the accumulator of
// `f(n, a) = if(n == 0, a, f(n - 1, a + n))` strict.
//
// Where the order of steps can matter, an argument counts only if it also *leads*: the automaton
// would force it before it took any other step. The steps and their order then stay the same.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

class Strictness {
public:
  Strictness(RuleBook& book, const OrderSensitivity& sensitivity);
  /// Analyses the symbols and rules that the book has gained.
  void extend();

  bool needs(Symbol symbol, std::size_t argument) const {
    return argument < analysed && (needed_[symbol.index()] >> argument & 1U) != 0;
  }

private:
  using Arguments = std::uint32_t;  ///< One bit each.
  static constexpr std::size_t analysed = 32;

  /// What the rules as written say of a rule's arguments.
  struct Shape {
    Arguments inspected = 0;
    Arguments awaited = 0;         ///< Needed to rule out a rule that it waits for.
    std::vector<RuleId> siblings;  ///< Those it waits for that have its left-hand side.
  };

  Arguments upper_bound(Symbol symbol) const;
  Arguments leading(Symbol symbol) const;
  Shape shape(RuleId rule);
  Arguments arguments_needed_in(std::span<const TermId> roots) const;
  Arguments needed_by_first_condition(RuleId rule) const;
  Arguments needed_to_rule_out(RuleId rule) const;
  std::vector<Arguments> outcomes(Symbol symbol) const;
  void note_if_selector(Symbol symbol);

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  std::vector<Shape> shapes_;
  std::vector<Arguments> needed_;
  std::unordered_map<Symbol, std::vector<Arguments>> selectors_;  ///< Each with its `outcomes`.
};

}  // namespace setjit::automaton
