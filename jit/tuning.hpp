#pragma once

#include <cstddef>
#include <cstdint>

namespace setjit::jit {

/// The optimisations, one switch each. None of them changes a normal form.
struct Tuning {
  enum class Tiers : std::uint8_t {
    first,      ///< Never run LLVM's optimiser.
    adaptive,   ///< Start with first code, and optimise what turns out hot.
    optimised,  ///< Optimise everything at once.
    inlined,    ///< For tests: inline calls in all first code.
  };

  bool strictness = true;  ///< Force an argument that is certain to be needed before the call.
  bool partial_evaluation = true;  ///< Run the automaton over right-hand sides at compile time.
  bool speculation = true;         ///< Try a cheap call at once, instead of building a thunk.
  bool iterated_symbol = true;     ///< Keep `s(s(...))` as an exponent, and peel it in one go.
  bool tables = true;              ///< Look up a call on constants, instead of switching on each.
  bool use_convergence = true;  ///< Force what a pattern looks at, where no order of steps matters.
  bool optimism = true;         ///< Attempt any other call at once, under fuel.
  bool list_loops = true;       ///< In an attempt, build a list in a loop instead of by recursion.
  bool parts = true;  ///< Give other code to the terms that reach no rule which forbids these.

  // These four are on at every level.
  bool shared_inspections = true;  ///< Let one inspection serve outer and inner goals.
  bool table_walks =
      true;  ///< Follow new states through the table, and compile those that are used often.
  bool hash_consing = true;    ///< Let the collector merge equal nodes that survive.
  bool quick_compiler = true;  ///< Make first code without LLVM's back end, where the build can.
  Tiers tiers = Tiers::adaptive;

  /// States in one function. Those past it are built and compiled on first use. LLVM's time grows
  /// faster than a function's size, and at this size it is still some tens of milliseconds.
  std::uint32_t states_per_function = 256;
  /// The calls of a small function that follow the table before it is compiled. They take about as
  /// long as compiling it does, so at most as much time is lost as had to be spent.
  std::uint32_t walks_per_function = 1024;
  /// A very large term is cut into functions of so many nodes. A call costs little beside them, and
  /// LLVM optimises them in some milliseconds.
  std::uint32_t nodes_per_part = 96;
  /// Past this size, a symbol whose states multiply goes on rule by rule. It takes about a second
  /// to compile so many. Zero, for tests, makes every symbol do so that can.
  std::size_t automaton_bytes = std::size_t{6} << 20U;
  /// Count the steps of each rule, the failures of each condition, and the inspections.
  bool profile = false;
  /// For tests: obey `strictness` and `partial_evaluation` even where the normal form may depend on
  /// it.
  bool may_vary_steps = false;
  /// For tests: iterate also those symbols that alternate in a term.
  bool may_alternate = false;
  /// For tests: give attempts so little fuel, and audit them so often, that small terms show it.
  bool hurry_optimism = false;
  /// For tests: collect at every safe point.
  bool stress_collector = false;

  /// A term with no more subterms than this is lowered whole.
  std::uint32_t largest_whole_term() const { return nodes_per_part * nodes_per_part / 16; }

  /// What `-O0`, `-O1` and `-O2` stand for.
  static Tuning for_level(int level);
};

}  // namespace setjit::jit
