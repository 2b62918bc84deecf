// The lines of `trace`, `:trace` and `:step`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

#include <setjit/engine.hpp>

namespace setjit::inspect {

/// What a trace shows.
struct TraceStyle {
  bool rule_texts = false;
  /// The test of each condition, with the steps inside it, on indented lines.
  bool conditions = false;
  std::vector<std::string> symbols;  ///< If there are any, only the lines of their rules.
  bool powers = false;
  std::size_t longest_term = SIZE_MAX;  ///< In bytes. A longer one is cut short.
};

/// The part of a trace to print. Neither number counts the steps inside conditions.
struct TracePart {
  std::uint64_t skipped = 0;
  std::uint64_t most_shown = UINT64_MAX;
};

struct TraceEnd {
  Term reached;
  std::uint64_t steps = 0;  ///< From the start, whether shown or not.
  bool is_normal = false;   ///< Otherwise the part ended first.
};

/// `on_line` is called after each line, and may throw.
TraceEnd print_trace(std::ostream& out, Engine& engine, const Term& start, const TraceStyle& style,
                     const TracePart& part, const std::function<void()>& on_line);

}  // namespace setjit::inspect
