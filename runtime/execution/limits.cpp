#include "runtime/execution/limits.hpp"

#include <algorithm>

#include <pthread.h>

namespace setjit::runtime {
namespace {

constexpr std::chrono::milliseconds report_interval{100};
/// A tight limit should not fail just because the code had to be compiled first. Ordinary rule sets
/// stay within this allowance, and past it compiling counts towards the limit like any other work.
constexpr Seconds free_compile_time{1};

}  // namespace

// `pthread_cancel` unwinds the stack, which native frames do not allow. So it is put off from here
// on, before anything is called that could be a cancellation point.
void Limits::start_clock() {
  if (started_) return;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &host_cancel_state_);
  reported_ = *(started_ = Clock::now());
  compiling_before_ = compiling_;
}

void Limits::stop_clock() {
  rewriting_ = counters().rewriting;
  if (std::exchange(started_, std::nullopt)) pthread_setcancelstate(host_cancel_state_, nullptr);
}

void Limits::check_time() {
  check_cancellation();
  start_clock();
  checked_ = Clock::now();
  const Seconds excused = std::min(compiling_ - compiling_before_, free_compile_time);
  if (bounds_.time && checked_ - *started_ - excused > *bounds_.time)
    halt_.at(OutOfBounds::Bound::time);
}

void Limits::check_time_and_report() {
  check_time();
  if (!report_ || halt_ || checked_ - reported_ < report_interval) return;
  reported_ = checked_;
  is_reporting_ = true;
  try {
    report_();
  } catch (...) {
    halt_.because(std::current_exception());
  }
  is_reporting_ = false;
}

Counters Limits::counters() const {
  Counters now{.steps = clock_.steps(), .compiling = compiling_, .rewriting = rewriting_};
  if (started_) now.rewriting += Clock::now() - *started_ - (compiling_ - compiling_before_);
  return now;
}

}  // namespace setjit::runtime
