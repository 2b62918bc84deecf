#pragma once

#include <cstdint>

namespace setjit::jit {

/// The optimisations, one switch each. None of them changes a normal form.
struct Tuning {
  enum class Tiers : std::uint8_t {
    quick,      ///< Never run LLVM's optimiser.
    adaptive,   ///< Start quick, and optimise what turns out hot.
    optimised,  ///< Optimise everything at once.
  };

  bool strictness = true;  ///< Rewrite an argument that is certain to be needed before the call.
  bool partial_evaluation = true;  ///< Run the automaton over right-hand sides at compile time.
  bool speculation = true;         ///< Rewrite a cheap call at once instead of leaving it pending.
  bool iterated_symbol = true;     ///< Keep `s(s(...))` as a count, and take a whole run in one go.
  bool tables = true;              ///< Look up a call on constants, instead of switching on each.
  bool use_convergence =
      true;  ///< Settle what a pattern looks at, where no order of steps matters.
  Tiers tiers = Tiers::adaptive;

  /// States in one function. Those past it are built and compiled on first use.
  std::uint32_t states_per_function = 256;
  /// For tests: collect at every safe point.
  bool stress_collector = false;

  /// What `-O0`, `-O1` and `-O2` stand for.
  static Tuning for_level(int level);
};

}  // namespace setjit::jit
