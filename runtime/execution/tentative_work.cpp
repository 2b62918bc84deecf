#include "runtime/execution/tentative_work.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace setjit::runtime {

bool TentativeWork::end_attempt() {
  stacks_.drop_to(std::exchange(attempt_bottom_, nullptr));
  return !halt_.take();
}

void TentativeWork::guard_black_holes(const Word* end) {
  for (const Word root : std::span<const Word>(stacks_.roots().data(), end)) {
    if (is_black_hole(root)) node_of(root)->head = calls_.code().black_hole().index();
  }
}

void TentativeWork::prepare_collection() {
  if (turns_.is_racing()) restore_black_holes(std::max(race_bottom_, stacks_.first_unclean()));
}

// Dropping the roots keeps each call further out from looking at them again.
void TentativeWork::undo_native_frames() {
  if (!is_attempting() && !halt_.is_abandoning()) return;
  restore_black_holes(stacks_.watermark());
  stacks_.drop_to(stacks_.watermark());
}

void TentativeWork::restore_black_holes(const Word* first_root) {
  for (const Word root : std::span<const Word>(first_root, stacks_.top())) {
    if (!is_black_hole(root) || node_of(root)->head == calls_.code().black_hole().index()) continue;
    Node* const node = node_of(root);
    *reinterpret_cast<Word*>(node) = header(node->head, calls_.facts(node->head).fields);
  }
}

}  // namespace setjit::runtime
