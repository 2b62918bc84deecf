// Work that may be abandoned half way: an attempt of optimistic evaluation, or a turn of a race.
//
// The thunks that it has finished keep their results. Those that it was forcing are black holes,
// and must be put back as they were. Each frame that forces a thunk has it on the root stack, so
// that is where they are found. A collection drops a black hole's arguments. An attempt is short,
// and nothing is collected during one. A turn may be long, so its black holes are put back before
// each collection.
#pragma once

#include <cstdint>

#include "runtime/execution/halt.hpp"
#include "runtime/execution/native_calls.hpp"
#include "runtime/execution/race.hpp"

namespace setjit::runtime {

class TentativeWork {
public:
  TentativeWork(Stacks& stacks, NativeCalls& calls, Halt& halt)
      : stacks_(stacks), calls_(calls), halt_(halt) {}

  /// `fuel` is in polls.
  void begin_attempt(std::uint32_t fuel) {
    attempt_bottom_ = stacks_.top();
    fuel_ = fuel;
  }
  /// Drops its roots. False if it has halted, for whatever reason: where that was a limit, the
  /// rewrite itself will reach it too.
  bool end_attempt();
  bool is_attempting() const { return attempt_bottom_ != nullptr; }
  /// False once the attempt has run out.
  bool spend_fuel() { return --fuel_ != 0; }
  /// For what an attempt must not do, since it could not be undone.
  void abandon_attempt() {
    if (is_attempting()) halt_.abandon();
  }
  /// An attempt that comes to a thunk which the rewrite itself is forcing must give up. So the
  /// black holes among the roots below `end` get a head whose function does that.
  void guard_black_holes(const Word* end);

  Turns& turns() { return turns_; }
  /// To be called before a race begins.
  void prepare_race() {
    if (!turns_.is_racing()) race_bottom_ = stacks_.top();
  }
  void prepare_collection();

  /// To be called where the work has halted, before the native frames above the watermark are
  /// dropped.
  void undo_native_frames();

private:
  void restore_black_holes(const Word* first_root);

  Stacks& stacks_;
  NativeCalls& calls_;
  Halt& halt_;
  Word* attempt_bottom_ = nullptr;  ///< The root stack when the present attempt began.
  std::uint32_t fuel_ = 0;
  Turns turns_;
  Word* race_bottom_ = nullptr;  ///< The root stack when the outermost race began.
};

}  // namespace setjit::runtime
