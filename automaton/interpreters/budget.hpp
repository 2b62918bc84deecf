#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "automaton/rules/profile.hpp"
#include "runtime/native/bounds.hpp"

namespace setjit::automaton::interpreters {

/// Holds one run of an interpreter to its bounds, and adds what it takes to `counters`.
/// Reaching a bound throws `runtime::OutOfBounds`.
class Budget {
public:
  /// `report` is called some ten times a second.
  Budget(runtime::Bounds bounds, runtime::Counters& counters, std::function<void()> report = {});
  Budget(const Budget&) = delete;
  ~Budget() { read_clock(); }

  /// From now on, also adds to the counts of a profile.
  void profile(const ProfileLayout& layout, std::uint64_t* counts) {
    layout_ = &layout;
    counts_ = counts;
  }
  void count_inspection() {
    if (counts_ != nullptr) ++counts_[ProfileLayout::inspections];
  }
  void count_failure(RuleId rule, std::size_t condition) {
    if (counts_ != nullptr) ++counts_[layout_->failed(rule, condition)];
  }
  /// `rule` is none for a built-in operation.
  void count_step(RuleId rule) {
    if (steps_++ == bounds_.steps) throw runtime::OutOfBounds(runtime::OutOfBounds::Bound::steps);
    ++counters_.steps;
    if (counts_ != nullptr) ++counts_[layout_->fired(rule)];
  }
  void count_collection() { ++counters_.collections; }
  /// Counts a piece of work, and says whether it is time for a `check`.
  bool tick() { return (++ticks_ & 0xFFU) == 0; }
  std::uint64_t ticks() const { return ticks_; }
  std::size_t most_bytes() const { return bounds_.bytes; }
  /// `bytes` are those in use.
  void check(std::size_t bytes);

private:
  using Clock = std::chrono::steady_clock;

  void read_clock();

  runtime::Bounds bounds_;
  runtime::Counters& counters_;
  std::function<void()> report_;
  const ProfileLayout* layout_ = nullptr;
  std::uint64_t* counts_ = nullptr;
  std::uint64_t steps_ = 0;
  std::uint64_t ticks_ = 0;
  Clock::time_point started_ = Clock::now();
  Clock::time_point now_ = started_;
  Clock::time_point reported_ = started_;
};

}  // namespace setjit::automaton::interpreters
