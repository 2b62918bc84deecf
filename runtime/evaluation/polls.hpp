// What the runtime does when native code polls, or calls a function that has no code yet.
#pragma once

#include <cstddef>
#include <cstdint>

namespace setjit::runtime {

/// Both functions give the code with which to go on, or null to return to the native caller.
class Polls : Execution {
public:
  Polls(const Execution& execution, std::uint64_t& poll_counter, WorkClock& clock,
        const Footprint& footprint, Limits& limits)
      : Execution(execution),
        poll_counter_(poll_counter),
        clock_(clock),
        footprint_(footprint),
        limits_(limits) {}

  /// Reaches a safe point, and starts the function again, in newer code if there is any.
  const void* poll(FunctionId function, std::size_t argument_count);
  /// For a call of a function that has no code. Gives the code with which the call goes on.
  const void* enter(FunctionId function);

private:
  /// Counts the time of `work(watch)` as compiling, and holds it to the limits.
  template <class Work>
  void compile_within_limits(const Work& work);
  void compile(FunctionId function);

  std::uint64_t& poll_counter_;
  WorkClock& clock_;
  const Footprint& footprint_;
  Limits& limits_;
};

}  // namespace setjit::runtime
