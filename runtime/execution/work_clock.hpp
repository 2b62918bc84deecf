// The clock by which attempts and races are timed. It counts work, so it reads the same at the same
// point of a rewrite on every run, whichever tier of code is running.
//
// A step is one unit of work. There are two exceptions, for which native code corrects the count of
// steps: peeling a whole exponent is no work, and a condition that may recurse without a step is.
#pragma once

#include <algorithm>
#include <cstdint>

#include "runtime/native/registers.hpp"

namespace setjit::runtime {

/// A reading of the clock, or the distance between two.
using Work = std::int64_t;

class WorkClock {
public:
  /// Native code counts in `registers`.
  explicit WorkClock(Registers& registers) : registers_(registers) {}

  Work now() const { return base_ + static_cast<Work>(registers_.poll_counter >> step_shift); }
  std::uint64_t steps() const { return now() + registers_.extra_steps; }
  /// A profile has counted each step that was taken, so then none is ever taken back.
  bool keeps_all_steps() const { return registers_.profile != nullptr; }
  /// Takes back all steps past the first so many. The clock itself goes on.
  void forget_steps_past(std::uint64_t kept) {
    if (keeps_all_steps()) return;
    registers_.extra_steps -= static_cast<Work>(steps() - kept);
  }

  /// These two pass `never` and `always` through.
  void set(Alarm alarm, Work when) {
    registers_.alarms.*alarm = is_fixed(when) ? when : as_moment(when - base_);
  }
  Work get(Alarm alarm) const {
    const Moment moment = registers_.alarms.*alarm;
    return is_fixed(moment) ? moment : base_ + (moment >> step_shift);
  }
  bool has_reached(Alarm alarm) const {
    return static_cast<Moment>(registers_.poll_counter) >= registers_.alarms.*alarm;
  }
  /// For an alarm that has been reached since the last `rebase`.
  void turn_back_to(Alarm alarm) {
    if (keeps_all_steps()) registers_.extra_steps += now() - get(alarm);
    registers_.poll_counter = registers_.alarms.*alarm | (registers_.poll_counter & ticks_mask);
  }

  /// Empties the poll counter of its work, long before that could overflow.
  void rebase() {
    const Work passed = now() - base_;
    for (const Alarm alarm :
         {&Alarms::eager_until, &Alarms::lazy_until, &Alarms::audit, &Alarms::deadline,
          &Alarms::end_of_attempt, &Alarms::end_of_turn, &Alarms::start_of_attempt}) {
      Moment& moment = registers_.alarms.*alarm;
      if (!is_fixed(moment)) moment = as_moment((moment >> step_shift) - passed);
    }
    base_ += passed;
    registers_.poll_counter &= ticks_mask;
  }

private:
  /// An alarm that is further off than this, which is minutes, goes off early.
  static constexpr Work horizon = never >> (step_shift + 1);

  static bool is_fixed(Moment moment) { return moment == never || moment == always; }
  static Moment as_moment(Work from_base) {
    return std::clamp(from_base, -horizon, horizon) * one_step;
  }

  Registers& registers_;
  Work base_ = 0;
};

}  // namespace setjit::runtime
