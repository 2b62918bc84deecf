// Breadth-first search on several threads, with no barrier between levels.
//
// A thread claims the next states that nobody has expanded, and expands them as one chunk. Whenever
// the oldest chunk is ready, the first thread to come by records it, which adds new states to the
// end of the queue. The other threads go on expanding meanwhile.
#pragma once

#include <cstddef>
#include <functional>
#include <stop_token>

#include "search/state_space.hpp"
#include "search/successor_function.hpp"

namespace setjit::search {

/// Makes the successor function of one thread, on that thread. It must outlive the search.
using MakeFunction = std::function<SuccessorFunction&(std::size_t thread)>;

/// Expands states until none is left or `space` is no longer open. A single thread is the caller's.
/// At its end it requests `done`, on which the functions should give up their work. Throws the
/// failure of the earliest state that has one.
void search_breadth_first(StateSpace& space, std::size_t thread_count, const MakeFunction& make,
                          std::stop_source done);

}  // namespace setjit::search
