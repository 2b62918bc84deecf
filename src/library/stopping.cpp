#include "library/stopping.hpp"

#include <cmath>
#include <string>

#include "runtime/memory/system_memory.hpp"

namespace setjit::detail {

runtime::Bounds as_bounds(const Limits& limits) {
  if (limits.timeout && (std::isnan(limits.timeout->count()) || limits.timeout->count() < 0)) {
    throw Error("a timeout must be zero or more seconds");
  }
  return {.steps = limits.max_steps.value_or(UINT64_MAX),
          .time = limits.timeout,
          .bytes = limits.max_memory ? *limits.max_memory : default_max_memory(),
          .stop = limits.stop};
}

Stopped as_stopped(const runtime::OutOfBounds& reached, const Limits& limits) {
  switch (reached.bound) {
    case runtime::OutOfBounds::Bound::steps:
      return Stopped(StopReason::steps);
    case runtime::OutOfBounds::Bound::time:
      return Stopped(StopReason::timeout);
    case runtime::OutOfBounds::Bound::stop:
      return Stopped(StopReason::cancelled);
    case runtime::OutOfBounds::Bound::bytes:
      break;
  }
  if (limits.max_memory) return Stopped(StopReason::memory);
  return {StopReason::memory, "the memory limit was reached (by default " +
                                  std::to_string(default_max_memory() >> 20U) +
                                  " MiB, half of what the machine or its cgroup has)"};
}

Stopped out_of_memory() { return {StopReason::memory, runtime::describe_memory_shortage()}; }

}  // namespace setjit::detail
