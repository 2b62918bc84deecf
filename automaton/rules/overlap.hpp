#pragma once

#include <cstdint>

#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// How two rules meet at the root.
enum class Overlap : std::uint8_t {
  none,      ///< Their left-hand sides do not unify.
  agree,     ///< They do, and the right-hand sides are then the same.
  disagree,  ///< They do, and the right-hand sides then differ.
};

Overlap overlap(const TermPool& pool, const Rule& first, const Rule& second);

}  // namespace setjit::automaton
