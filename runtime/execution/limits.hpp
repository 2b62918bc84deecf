// A machine's limits on steps and time, and the counts that they are held against. The limit on
// memory is kept where memory can be freed: see safe_points.hpp.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "runtime/execution/halt.hpp"
#include "runtime/execution/work_clock.hpp"

namespace setjit::runtime {

class Limits {
public:
  Limits(WorkClock& clock, Halt& halt) : clock_(clock), halt_(halt) {}

  void set(const Bounds& bounds) { bounds_ = bounds; }
  const Bounds& bounds() const { return bounds_; }
  /// `report` is called some ten times a second during a rewrite.
  void on_progress(std::function<void()> report) { report_ = std::move(report); }
  bool is_reporting() const { return is_reporting_; }

  void begin_rewrite() {
    if (bounds_.stop.stop_requested()) throw OutOfBounds(OutOfBounds::Bound::stop);
    first_step_ = clock_.steps();
  }
  void check_steps() {
    if (clock_.steps() - first_step_ > bounds_.steps) halt_.at(OutOfBounds::Bound::steps);
  }
  bool bounds_steps() const { return bounds_.steps != UINT64_MAX; }
  /// For a rewrite that starts again: its steps so far do not count.
  void forget_steps() {
    clock_.forget_steps_past(first_step_);
    first_step_ = clock_.steps();
  }

  /// Reading the clock would cost a short call a third of its time, so it starts when first needed.
  void start_clock();
  bool has_clock() const { return started_.has_value(); }
  void stop_clock();
  void check_cancellation() {
    if (bounds_.stop.stop_requested()) halt_.at(OutOfBounds::Bound::stop);
  }
  /// Also checks for cancellation.
  void check_time();
  /// The same, and reports progress. No term moves.
  void check_time_and_report();

  /// The time that this machine has waited for code.
  Seconds compiling() const { return compiling_; }
  void set_compiling(Seconds total) { compiling_ = total; }
  /// With the steps and the times.
  Counters counters() const;

private:
  using Clock = std::chrono::steady_clock;

  WorkClock& clock_;
  Halt& halt_;
  Bounds bounds_;

  std::uint64_t first_step_ = 0;
  Seconds compiling_{};
  Seconds rewriting_{};
  // While the clock runs.
  std::optional<Clock::time_point> started_;
  Clock::time_point checked_;
  Clock::time_point reported_;
  Seconds compiling_before_{};
  int host_cancel_state_ = 0;

  std::function<void()> report_;
  bool is_reporting_ = false;
};

}  // namespace setjit::runtime
