// The one way in which optimistic evaluation could show in a result, and its cure.
//
// A repeated variable matches two endless terms only while they are equal as they stand, and an
// attempt may have taken a step in just one of them. So once attempts have touched such terms, a
// comparison that goes on for long has *stalled*. The rewrite then starts again, and this time
// leaves those terms alone.
#pragma once

#include <cstdint>

#include "runtime/execution/halt.hpp"

namespace setjit::runtime {

class StallWatch {
public:
  /// Lets attempts touch terms that may be compared, in a rewrite that can start again.
  void allow_touching() { allows_touching_ = true; }
  bool may_touch() const { return allows_touching_ && !is_comparing(); }
  void note_touch() { has_touched_ = true; }

  /// Around each comparison for a repeated variable. `polls` counts those of the machine.
  void begin_comparison(std::uint32_t polls) {
    if (open_comparisons_++ == 0) comparing_since_ = polls;
  }
  void end_comparison(const Halt& halt) {
    --open_comparisons_;
    wants_restart_ |= has_touched_ && (halt.is_at(OutOfBounds::Bound::steps) ||
                                       halt.is_at(OutOfBounds::Bound::bytes));
  }
  bool is_comparing() const { return open_comparisons_ != 0; }
  bool has_stalled(std::uint32_t polls) const {
    return has_touched_ && is_comparing() && polls - comparing_since_ > polls_until_stalled;
  }
  /// Whether attempts may be the reason that a comparison has halted.
  bool wants_restart() const { return wants_restart_; }

private:
  /// Some ten milliseconds. Starting again costs the work so far, and the memory that attempts had
  /// saved, so a comparison that is merely large should not cause it.
  static constexpr std::uint32_t polls_until_stalled = 2048;

  bool allows_touching_ = false;
  bool has_touched_ = false;
  bool wants_restart_ = false;
  std::uint32_t open_comparisons_ = 0;
  std::uint32_t comparing_since_ = 0;
};

}  // namespace setjit::runtime
