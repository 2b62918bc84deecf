#include "jit/tuning.hpp"

namespace setjit::jit {

Tuning Tuning::for_level(int level) {
  const bool on = level >= 1;
  return {.strictness = on,
          .partial_evaluation = on,
          .speculation = on,
          .iterated_symbol = on,
          .tables = on,
          .use_convergence = on,
          .optimism = on,
          .list_loops = on,
          .parts = on,

          .tiers = level >= 2 ? Tiers::adaptive : Tiers::first};
}

}  // namespace setjit::jit
