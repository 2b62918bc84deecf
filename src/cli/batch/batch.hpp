#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <setjit/setjit.hpp>

#include "cli/batch/questions.hpp"
#include "cli/console/output.hpp"
#include "cli/status.hpp"

namespace setjit::cli {

struct BatchOptions {
  std::size_t jobs = 1;
  bool quiet = false;
  bool powers = false;
  bool profile = false;  ///< The engine has one.
};

struct BatchResult {
  Status status = Status::done;
  std::uint64_t terms = 0;
  std::uint64_t failed = 0;
  Statistics statistics;  ///< Summed over the threads.
  std::optional<Profile> profile;
  std::optional<Question> stopped;  ///< The first term that reached a limit.
};

/// Writes the normal form of each of `questions` to `out`, in order, under `engine`'s limits.
/// Ends early where `out` fails or those limits cancel it.
BatchResult run_batch(Engine engine, Questions& questions, Output& out,
                      const BatchOptions& options);

}  // namespace setjit::cli
