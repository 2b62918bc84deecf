// Breadth-first search on several threads, with no barrier between levels.
//
// A thread claims the next states that nobody has expanded, and expands them as one batch. Whenever
// the oldest batch is ready, the first thread to come by records it, which adds new states to the
// end of the queue. The other threads go on expanding meanwhile.
#pragma once

#include <span>
#include <stop_token>

#include "explore/search/state_space.hpp"
#include "explore/search/successor_function.hpp"

namespace setjit::explore {

/// Expands states until none is left or `space` is no longer open. It uses one thread for each of
/// `functions`, the first of which is the caller's. At its end it requests `done`, on which they
/// should give up their work. Throws the failure of the earliest state that has one.
void search_breadth_first(StateSpace& space, std::span<SuccessorFunction* const> functions,
                          std::stop_source done);

}  // namespace setjit::explore
