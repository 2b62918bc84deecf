#include "jit/tuning.hpp"

namespace setjit::jit {

Tuning Tuning::for_level(int level) {
  const bool on = level >= 1;
  return {.needed_first = on,
          .fuse_steps = on,
          .cheap_calls = on,
          .counted_runs = on,
          .tables = on,
          .use_convergence = on,
          .tiers = level >= 2 ? Tiers::adaptive : Tiers::quick};
}

}  // namespace setjit::jit
