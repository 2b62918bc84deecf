// A symbol's results on constants, worked out at compile time.
//
// The automaton reads the arguments of `add(d3, d8)` with one switch each, and on real data the
// processor guesses most of them wrong. A table takes the same steps with one load.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/registers.hpp"

namespace setjit::jit {

class Plan;

struct KnownResult {
  runtime::Word result = runtime::no_answer;
  std::uint32_t steps = 0;
};

struct Table {
  /// The symbols, by index, among which are all constants that one argument is matched against.
  struct Axis {
    std::uint32_t first;
    std::uint32_t count;
  };

  std::vector<Axis> axes;
  std::vector<KnownResult> entries;  ///< The last argument varies fastest.
  bool is_full = true;               ///< No entry is `no_answer`.
};

/// For a symbol whose rules match each of several arguments against constants, and nothing else.
std::optional<Table> tabulate(Plan& plan, runtime::Symbol symbol);

}  // namespace setjit::jit
