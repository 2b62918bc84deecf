// Work that may be abandoned half way: an attempt of optimistic evaluation, or a turn of a race.
//
// Each has a *deadline* on the work clock. Native code may pass it unnoticed until its next poll,
// but it overwrites no thunk and gets no service from then on. So the work has the same effect
// whenever it is stopped, and the clock is turned back to the deadline.
//
// The thunks that it has finished keep their results. Those that it was forcing are black holes,
// and must be put back as they were. Each frame that forces a thunk has it on the root stack, so
// that is where they are found. A collection drops a black hole's arguments, so they are also put
// back before each collection.
//
// Turns nest, and one attempt may stand anywhere among them. Most attempts are begun by native
// code, which notes them in the `Registers`. The runtime begins those that it audits.
#pragma once

#include "runtime/execution/halt.hpp"
#include "runtime/execution/native_calls.hpp"
#include "runtime/execution/race.hpp"
#include "runtime/execution/stacks.hpp"
#include "runtime/execution/work_clock.hpp"

namespace setjit::runtime {

class TentativeWork {
public:
  TentativeWork(Registers& registers, WorkClock& clock, Stacks& stacks, NativeCalls& calls,
                Halt& halt)
      : attempt_(registers.attempt), clock_(clock), stacks_(stacks), calls_(calls), halt_(halt) {}

  void begin_attempt(Work deadline) {
    attempt_.roots = stacks_.top();
    clock_.set(&Alarms::start_of_attempt, clock_.now());
    set_end_of_attempt(deadline);
  }
  void set_end_of_attempt(Work deadline) {
    clock_.set(&Alarms::end_of_attempt, deadline);
    follow_turns();
  }
  /// Drops its roots. True if it has failed, which is then no longer a reason to halt.
  bool end_attempt();
  bool is_attempting() const { return clock_.get(&Alarms::end_of_attempt) != never; }
  /// Whether this rewrite has made any attempt.
  bool has_attempted() const { return attempt_.roots != nullptr; }
  void begin_rewrite() { attempt_.roots = nullptr; }
  /// For what an attempt must not do, since it could not be undone.
  void abandon_attempt() {
    if (is_attempting()) halt_.because(Halt::Cause::attempt_has_failed);
  }

  /// `follow_turns` must be called after any change to them.
  Turns& turns() {
    turns_.set_time(clock_.now());
    return turns_;
  }
  void follow_turns();
  /// To be called when a side of a race has returned, which may be too late.
  void end_turn() {
    check_deadline();
    turns_.set_time(clock_.now());
  }
  /// To be called before a race begins.
  void prepare_race() {
    if (!turns_.is_racing()) race_bottom_ = stacks_.top();
  }

  /// Abandons the work whose deadline has passed, if there is any.
  void check_deadline() {
    if (clock_.has_reached(&Alarms::deadline) && !halt_) miss_deadline();
  }
  void prepare_collection();
  /// To be called where the work has halted, in a service for native code. True if only an attempt
  /// among those native frames has failed. Otherwise all of them are about to be dropped.
  bool undo_native_frames(const void* entry_frame);

private:
  void miss_deadline();
  void restore_black_holes(const Word* first_root);

  Attempt& attempt_;
  WorkClock& clock_;
  Stacks& stacks_;
  NativeCalls& calls_;
  Halt& halt_;

  Turns turns_;
  Word* race_bottom_ = nullptr;  ///< The root stack when the outermost race began.
};

}  // namespace setjit::runtime
