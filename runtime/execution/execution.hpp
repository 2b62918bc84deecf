#pragma once

#include "runtime/execution/safe_points.hpp"

namespace setjit::runtime {

/// What any part of the runtime needs in order to run native code, and to hold terms while it does.
struct Execution {
  const Language& language;
  Heap& heap;
  Stacks& stacks;
  NativeCalls& calls;
  SafePoints& safe_points;
  Halt& halt;
};

}  // namespace setjit::runtime
