// Speculative evaluation: which calls are cheaper to try at once than to leave as thunks.
//
// A speculative call runs a symbol's automaton on its arguments as they stand, and gives a thunk
// after all where it would have to force one. It takes a bounded number of steps, so it cannot make
// a term loop or fail. A symbol that calls itself is cheap only if that is a loop, or counts an
// exponent down, and gets fuel for a few rounds. Dearer calls are left to optimistic evaluation,
// which watches what they waste.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/rules/rule_book.hpp"
#include "runtime/term/word.hpp"

namespace setjit::automaton {

class Speculation {
public:
  Speculation(RuleBook& book, const OrderSensitivity& sensitivity,
              const runtime::IteratedSymbols& iterated)
      : book_(book), sensitivity_(sensitivity), iterated_(iterated) {}

  bool is_cheap(Symbol symbol) { return estimate(symbol, 0).cost <= highest_cost; }
  /// Its rounds. Zero for a symbol that is so cheap that it needs none.
  std::uint32_t fuel(Symbol symbol) { return estimate(symbol, 0).fuel; }

  /// Whether its rounds take whole exponents. A thunk in their midst would split the exponent.
  bool takes_exponents(Symbol symbol) { return estimate(symbol, 0).takes_exponents; }
  /// Whether the result of a cheap call may hold an argument that it has not looked at.
  bool builds_nodes(Symbol symbol) { return estimate(symbol, 0).builds_nodes; }

private:
  /// The most steps and nodes that are risked on a result which may never be needed.
  static constexpr std::uint32_t highest_cost = 32;

  struct Estimate {
    std::uint32_t cost = highest_cost + 1;  ///< Steps and nodes, at worst.
    std::uint32_t fuel = 0;
    bool builds_nodes = false;
    bool takes_exponents = false;
  };

  Estimate estimate(Symbol symbol, std::uint32_t depth);
  Estimate estimate_rules(Symbol symbol, std::uint32_t depth);

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  runtime::IteratedSymbols iterated_;
  std::unordered_map<Symbol, Estimate> estimates_;
};

}  // namespace setjit::automaton
