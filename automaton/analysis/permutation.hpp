#pragma once

#include <cstdint>

#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// The terms on which a rule loops because it only moves the parts of its left-hand side about.
enum class PermutationLoop : std::uint8_t {
  none,        ///< Also for a rule with conditions, which may be there to make it end.
  some_terms,  ///< `f(s(x), y) -> f(y, s(x))` leaves `f(s(x), s(x))` as it is.
  all_terms,   ///< `f(x, g(y, z)) -> f(y, g(z, x))` matches each of its own results.
};

PermutationLoop permutation_loop(const TermPool& pool, const Rule& rule);

}  // namespace setjit::automaton
