// Optimistic evaluation, after Ennals and Peyton Jones: the cure for thunks that pile up.
//
// An accumulator that is read only at the end of a loop keeps a thunk alive for every round. So
// when a collection finds that much of the heap is thunks, the machine tries to force them, the
// oldest first, although nothing needs them yet. Each attempt has fuel. One that runs out of it, or
// fails in any way, is abandoned, and the thunks that it had begun are put back as they were. It
// can therefore never make a term loop or fail. execution/stall_watch.hpp deals with the one
// way in which it could still be noticed.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/evaluation/optimism_policy.hpp"
#include "runtime/execution/execution.hpp"

namespace setjit::runtime {

class Optimism : Execution {
public:
  Optimism(const Execution& execution, const Footprint& footprint, TentativeWork& tentative,
           StallWatch& stall_watch)
      : Execution(execution),
        footprint_(footprint),
        tentative_(tentative),
        stall_watch_(stall_watch) {}

  void enable(bool on) { is_enabled_ = on; }
  /// For a poll in `function`, whose arguments are the newest roots: before its safe point, and
  /// after one that has collected.
  void before_safe_point(FunctionId function, std::size_t argument_count) {
    if (policy_.has_paid() && !tentative_.is_attempting())
      force_accumulators(function, argument_count);
  }
  void after_collection(FunctionId function);
  /// For the next rewrite.
  void restart();

private:
  bool may_attempt_in(FunctionId function);
  bool is_worth_trying(std::uint32_t head);
  void run_round();
  bool push_candidates(std::size_t bytes_alive);
  void force_accumulators(FunctionId function, std::size_t argument_count);
  bool attempt(Word term, const Word* first_new, std::uint32_t fuel);

  const Footprint& footprint_;
  TentativeWork& tentative_;
  StallWatch& stall_watch_;
  OptimismPolicy policy_;
  bool is_enabled_ = false;
};

}  // namespace setjit::runtime
