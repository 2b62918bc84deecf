// How much is compiled at load. The budget is small, since all that is compiled and never called is
// lost, while a function that waits for its first call costs little more than it would now.
#pragma once

#include <chrono>
#include <cstddef>

namespace setjit::jit {

class LoadBudget {
public:
  /// Whether a function for so many rules may join what has been lowered. `automaton_bytes` is the
  /// size of the states so far.
  bool admits(std::size_t rules, std::size_t functions, std::size_t instructions,
              std::size_t automaton_bytes) const {
    const std::size_t cost = instructions + instructions_per_function * functions;
    return cost + instructions_per_rule * rules < most_instructions &&
           (automaton_bytes < untimed_automaton_bytes || Clock::now() < deadline_);
  }

private:
  using Clock = std::chrono::steady_clock;

  /// A rule set of some dozens of rules, or under ten milliseconds. A count, unlike a clock, gives
  /// every run the same code.
  static constexpr std::size_t most_instructions = 1000;
  /// Its entry and its returns make a function cost as much as this many instructions more.
  static constexpr std::size_t instructions_per_function = 10;
  /// At least. It keeps a large table from being lowered only to be found too large.
  static constexpr std::size_t instructions_per_rule = 4;
  /// Where the states themselves are slow to build, the clock ends it sooner. Below this size it is
  /// not read, so a small rule set is compiled whole however busy the machine is.
  static constexpr std::size_t untimed_automaton_bytes = 256 << 10U;
  static constexpr std::chrono::milliseconds longest_time{20};

  Clock::time_point deadline_ = Clock::now() + longest_time;
};

}  // namespace setjit::jit
