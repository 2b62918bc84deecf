// The symbols whose states multiply: those with many rules whose patterns branch.
//
// A table of integrals or a peephole optimiser has far more states than patterns have symbols, and
// a term passes few of them. So nothing is built ahead for such a symbol, and nothing is kept in
// its states that would tell more of them apart.
#pragma once

#include <cstddef>

#include <tsl/robin_map.h>

#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

/// Past a state with more goals the automaton may be exponential, and most of it is never reached.
inline constexpr std::size_t few_goals = 8;

class Crowding {
public:
  explicit Crowding(const RuleBook& book) : book_(book) {}

  bool is_crowded(Symbol symbol) const;

private:
  std::size_t count_forks(const Pattern& pattern) const;

  const RuleBook& book_;
  mutable tsl::robin_map<Symbol, bool> known_;
};

}  // namespace setjit::automaton
