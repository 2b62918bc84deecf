#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <stop_token>

namespace setjit::runtime {

using Seconds = std::chrono::duration<double>;

/// Bounds on each single rewrite.
struct Bounds {
  std::uint64_t steps = UINT64_MAX;
  std::optional<Seconds> time;
  std::size_t bytes = std::size_t{1} << 30U;
  std::stop_token stop;
};

/// Thrown where a rewrite reaches one of its `Bounds`. Where the system refuses memory before that,
/// the rewrite throws `std::bad_alloc`.
struct OutOfBounds : std::exception {
  enum class Bound : std::uint8_t { steps, time, bytes, stop };

  explicit OutOfBounds(Bound reached) : bound(reached) {}
  Bound bound;
};

/// One operation on a value of more bytes may take as long as all the steps between two polls.
inline constexpr std::size_t large_value = 1024;
/// A node's size must fit its header.
inline constexpr std::size_t largest_value = INT32_MAX;

struct Counters {
  std::uint64_t steps = 0;
  std::uint64_t collections = 0;
  std::size_t bytes = 0;
  std::size_t peak_bytes = 0;
  Seconds compiling{};
  Seconds rewriting{};
};

}  // namespace setjit::runtime
