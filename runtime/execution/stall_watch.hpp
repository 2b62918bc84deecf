// The one way in which optimistic evaluation could lose a result, and its cure.
//
// A repeated variable matches two endless terms only while they are equal as they stand, and an
// attempt may have taken a step in just one of them. So a comparison that goes on for long has
// *stalled*. If there have been attempts, the rewrite then starts again without any.
#pragma once

#include <cstdint>

#include "runtime/execution/work_clock.hpp"

namespace setjit::runtime {

class StallWatch {
public:
  explicit StallWatch(const WorkClock& clock) : clock_(clock) {}

  /// Around each comparison of two terms that may both be endless.
  void begin_comparison() {
    if (open_comparisons_++ == 0) comparing_since_ = clock_.now();
  }
  void end_comparison() { --open_comparisons_; }
  /// For the next rewrite.
  void restart() { open_comparisons_ = 0; }

  bool has_stalled() const {
    return open_comparisons_ != 0 && clock_.now() - comparing_since_ > patience;
  }

private:
  /// Some tens of milliseconds. Starting again costs the work so far, and all that attempts would
  /// have saved, so a comparison that is merely large should not cause it.
  static constexpr Work patience = Work{1} << 23U;

  const WorkClock& clock_;
  std::uint32_t open_comparisons_ = 0;
  Work comparing_since_ = 0;
};

}  // namespace setjit::runtime
