// The memory of an exploration: one budget, and the arrays that draw on it.
#pragma once

#include <atomic>
#include <cstddef>

#include "runtime/memory/growing_region.hpp"

namespace setjit::search {

/// What one thread often writes is kept this far from what others often read.
inline constexpr std::size_t cache_line = 64;

/// Threads may share it.
class MemoryBudget {
public:
  explicit MemoryBudget(std::size_t limit) : limit_(limit) {}
  /// An account of its own for a part of what `whole` gives.
  explicit MemoryBudget(MemoryBudget* whole) : limit_(whole->limit_), whole_(whole) {}

  /// Throws `runtime::OutOfBounds` where that would pass the limit.
  void take(std::size_t bytes);
  void give_back(std::size_t bytes);

  std::size_t limit() const { return limit_; }
  std::size_t used() const { return used_.load(std::memory_order_relaxed); }

private:
  std::size_t limit_;
  MemoryBudget* whole_ = nullptr;
  std::atomic<std::size_t> used_ = 0;
};

/// An array that grows at its end and never moves, so other threads can read what it holds while
/// one thread adds to it.
class Arena {
public:
  Arena(MemoryBudget& budget, std::size_t most_bytes);
  Arena(const Arena&) = delete;
  ~Arena() { budget_.give_back(paid_); }

  /// Room for so many more. Throws where there is none.
  template <class T>
  T* extend(std::size_t count) {
    const std::size_t start = used_;
    if (start + count * sizeof(T) > paid_) pay_for(start + count * sizeof(T));
    used_ = start + count * sizeof(T);
    return region_.at<T>(start);
  }
  void clear() { used_ = 0; }

  template <class T>
  T* data() const {
    return region_.at<T>();
  }
  template <class T>
  std::size_t size() const {
    return used_ / sizeof(T);
  }

private:
  void pay_for(std::size_t bytes);

  MemoryBudget& budget_;
  runtime::GrowingRegion region_;
  alignas(cache_line) std::size_t used_ = 0;
  std::size_t paid_ = 0;
};

}  // namespace setjit::search
