#pragma once

#include <cstdint>

#include "jit/backend/quick/register_allocation.hpp"

namespace setjit::jit::quick {

struct Move {
  Location to;
  Location from;  ///< None for a constant.
  std::uint64_t constant = 0;
};

using Moves = llvm::SmallVector<Move, 12>;

/// Moves that, one after another, do what those in `at_once` do together. `spare` breaks a cycle.
Moves sequence(Moves at_once, Location spare);

}  // namespace setjit::jit::quick
