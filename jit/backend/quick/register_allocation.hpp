// Register allocation in one pass.
//
// A variable keeps one location for all its life. In SSA form, the variables that are alive at a
// definition have all been defined earlier in reverse postorder, so a walk in that order can give
// each one any location that is free at that moment (Hack, Grund and Goos, *Register Allocation for
// Programs in SSA-Form*, 2006). A variable that finds no register free, or lives through a call,
// gets a slot on the native stack.
//
// The sets of live variables could grow with the square of a function's size. So a variable that
// would join a large one gets a slot of its own instead, for the whole function.
#pragma once

#include <cstdint>
#include <vector>

#include "jit/backend/quick/linear_code.hpp"

namespace setjit::jit::quick {

/// All of x86-64's but the stack pointer. The last two hold no variable.
inline constexpr unsigned register_count = 15;
inline constexpr unsigned allocated_registers = 13;

/// A register, or from `register_count` on a slot. The convention passes the i-th argument
/// or result in register i.
using Location = runtime::Id<struct LocationKind>;

struct Allocation {
  std::vector<Location> locations;  ///< By variable.
  std::uint32_t slot_count = 0;

  Location operator[](Variable variable) const { return locations[variable.index()]; }
};

/// Also sets `Operand::is_last_use`.
Allocation allocate_registers(LinearCode& code);

}  // namespace setjit::jit::quick
