#pragma once

#include <atomic>
#include <cstdint>

#include <sys/single_threaded.h>

namespace setjit::runtime {

/// A count of references that any thread may change. Like that of `std::shared_ptr`, it takes no
/// atomic instruction in a process that has never had a second thread.
class Holders {
public:
  void add() noexcept {
    if (__libc_single_threaded != 0) {
      count_.store(count_.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
    } else {
      count_.fetch_add(1, std::memory_order_relaxed);
    }
  }
  /// True for the last holder.
  bool remove() noexcept {
    if (__libc_single_threaded == 0) return count_.fetch_sub(1, std::memory_order_acq_rel) == 1;
    const std::uint64_t left = count_.load(std::memory_order_relaxed) - 1;
    count_.store(left, std::memory_order_relaxed);
    return left == 0;
  }
  bool any() const noexcept { return count_.load(std::memory_order_acquire) != 0; }

private:
  std::atomic<std::uint64_t> count_ = 0;
};

}  // namespace setjit::runtime
