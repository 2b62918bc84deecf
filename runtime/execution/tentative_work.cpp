#include "runtime/execution/tentative_work.hpp"

#include <algorithm>
#include <span>

namespace setjit::runtime {

bool TentativeWork::end_attempt() {
  stacks_.drop_to(attempt_.roots);
  clock_.set(&Alarms::eager_until, always);
  set_end_of_attempt(never);
  return halt_.take_if(Halt::Cause::attempt_has_failed);
}

// A turn may have run out during a truce. The clock is never turned back to before this moment.
void TentativeWork::follow_turns() {
  const std::uint64_t last = turns_.deadline();
  const Work end = last == UINT64_MAX ? never : std::max(static_cast<Work>(last) + 1, clock_.now());
  clock_.set(&Alarms::end_of_turn, end);
  clock_.set(&Alarms::deadline,
             std::min(end, std::max(clock_.get(&Alarms::end_of_attempt), clock_.now())));
}

void TentativeWork::miss_deadline() {
  clock_.turn_back_to(&Alarms::deadline);
  halt_.because(clock_.has_reached(&Alarms::end_of_attempt) ? Halt::Cause::attempt_has_failed
                                                            : Halt::Cause::turn_is_over);
}

void TentativeWork::prepare_collection() {
  Word* bottom = stacks_.top();
  if (turns_.is_racing()) bottom = race_bottom_;
  if (is_attempting()) bottom = std::min(bottom, attempt_.roots);
  restore_black_holes(std::max(bottom, stacks_.first_unclean()));
}

// Dropping the roots keeps each call further out from looking at them again.
bool TentativeWork::undo_native_frames(const void* entry_frame) {
  const bool holds_attempt = attempt_.frame != nullptr && attempt_.frame < entry_frame;
  const bool stops_there = holds_attempt && halt_.take_if(Halt::Cause::attempt_has_failed);
  if (stops_there || halt_.is_abandoning()) {
    Word* const bottom = stops_there ? attempt_.roots : stacks_.watermark();
    restore_black_holes(bottom);
    stacks_.drop_to(bottom);
  }
  // Where the attempt's caller goes on, it ends the attempt itself.
  if (holds_attempt && !stops_there) {
    attempt_.frame = nullptr;
    clock_.set(&Alarms::eager_until, always);
    set_end_of_attempt(never);
  }
  return stops_there;
}

void TentativeWork::restore_black_holes(const Word* first_root) {
  for (const Word root : std::span<const Word>(first_root, stacks_.top())) {
    if (!is_black_hole(root)) continue;
    Node* const node = node_of(root);
    *reinterpret_cast<Word*>(node) = header(node->head, calls_.fields_of_thunk(node->head));
  }
}

}  // namespace setjit::runtime
