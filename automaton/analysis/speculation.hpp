// Which calls are cheaper to try at once than to leave pending.
//
// A *guess* runs a symbol's automaton on its arguments as they stand, and leaves the call pending
// where a move would rewrite one of them. It forces nothing and takes a bounded number of steps, so
// it cannot make a term loop or fail. A symbol that calls itself gets fuel for so many rounds.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

class Speculation {
public:
  Speculation(RuleBook& book, const OrderSensitivity& sensitivity, Symbol iterated)
      : book_(book), sensitivity_(sensitivity), iterated_(iterated) {}

  bool is_cheap(Symbol symbol) { return estimate(symbol, 0).cost <= highest_cost; }
  /// Zero for a symbol that does not call itself.
  std::uint32_t fuel(Symbol symbol) { return estimate(symbol, 0).fuel; }

private:
  static constexpr std::uint32_t highest_cost = 400;

  struct Estimate {
    std::uint32_t cost = highest_cost + 1;  ///< Steps and nodes of a guess, at worst.
    std::uint32_t fuel = 0;
  };

  Estimate estimate(Symbol symbol, std::uint32_t depth);
  Estimate estimate_rules(Symbol symbol, std::uint32_t depth);
  bool returns_own_call(const PlacedRule& rule) const;

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  Symbol iterated_;
  std::unordered_map<Symbol, Estimate> estimates_;
};

}  // namespace setjit::automaton
