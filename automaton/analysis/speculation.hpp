// Speculative evaluation: which calls are cheaper to try at once than to leave as thunks.
//
// A speculative call runs a symbol's automaton on its arguments as they stand, and gives a thunk
// after all where it would have to force one. It takes a bounded number of steps, so it cannot make
// a term loop or fail. A symbol that calls itself gets fuel for so many rounds.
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
  /// Zero for a symbol that does not call itself.
  std::uint32_t fuel(Symbol symbol) { return estimate(symbol, 0).fuel; }

private:
  /// The most steps and nodes that are risked on a result which may never be needed.
  static constexpr std::uint32_t highest_cost = 400;

  struct Estimate {
    std::uint32_t cost = highest_cost + 1;  ///< Steps and nodes, at worst.
    std::uint32_t fuel = 0;
  };

  Estimate estimate(Symbol symbol, std::uint32_t depth);
  Estimate estimate_rules(Symbol symbol, std::uint32_t depth);
  bool returns_own_call(const PlacedRule& rule) const;

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  runtime::IteratedSymbols iterated_;
  std::unordered_map<Symbol, Estimate> estimates_;
};

}  // namespace setjit::automaton
