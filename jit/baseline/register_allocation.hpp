// Register allocation in one pass.
//
// A variable keeps one location for all its life. In SSA form, the variables that are alive at a
// definition have all been defined earlier in reverse postorder, so a walk in that order can give
// each one any location that is free at that moment (Hack, Grund and Goos, *Register Allocation for
// Programs in SSA-Form*, 2006). A variable that finds no register free, or lives through a call,
// gets a slot on the native stack.
#pragma once

#include <cstdint>
#include <vector>

#include "jit/baseline/linear_code.hpp"
#include "jit/target/x86_64.hpp"

namespace setjit::jit::baseline {

/// A register, or from `target::register_count` on a slot. The convention passes the i-th argument
/// or result in register i.
using Location = runtime::Id<struct LocationKind>;

struct Allocation {
  std::vector<Location> locations;  ///< By variable.
  std::uint32_t slot_count = 0;

  Location operator[](Variable variable) const { return locations[variable.index()]; }
};

/// Also sets `Operand::is_last_use`.
Allocation allocate_registers(LinearCode& code);

}  // namespace setjit::jit::baseline
