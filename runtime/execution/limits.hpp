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
#include "runtime/native/registers.hpp"

namespace setjit::runtime {

class Limits {
public:
  /// Native code counts its steps in `registers`.
  Limits(Registers& registers, Halt& halt) : registers_(registers), halt_(halt) {}

  void set(const Bounds& bounds) { bounds_ = bounds; }
  const Bounds& bounds() const { return bounds_; }
  /// `report` is called some ten times a second during a rewrite.
  void on_progress(std::function<void()> report) { report_ = std::move(report); }
  bool is_reporting() const { return is_reporting_; }

  void begin_rewrite() {
    if (bounds_.stop.stop_requested()) throw OutOfBounds(OutOfBounds::Bound::stop);
    first_step_ = steps_;
  }
  /// Takes over the steps that native code has counted.
  void take_steps() {
    steps_ += registers_.poll_counter >> step_shift;
    registers_.poll_counter &= (1U << step_shift) - 1;
  }
  void check_steps() {
    take_steps();
    if (steps_ - first_step_ > bounds_.steps) halt_.at(OutOfBounds::Bound::steps);
  }
  /// For a rewrite that starts again: the steps so far do not count towards the limit.
  void forgive_steps() {
    take_steps();
    first_step_ = steps_;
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

  Registers& registers_;
  Halt& halt_;
  Bounds bounds_;
  std::uint64_t steps_ = 0;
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
