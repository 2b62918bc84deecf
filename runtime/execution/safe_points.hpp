// Safe points: the only moments at which terms move, and at which the limit on memory is kept.
//
// Native code reaches one at each poll. The runtime's own walks reach one every so many nodes, and
// after work on a large value. Every term that is still needed must then be on the root stack.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/collector/heap.hpp"
#include "runtime/execution/limits.hpp"
#include "runtime/execution/memo_table.hpp"
#include "runtime/execution/stall_watch.hpp"
#include "runtime/execution/tentative_work.hpp"

namespace setjit::runtime {

/// All that takes a machine's memory.
struct Footprint {
  /// Ordinary rule sets have less code than this, and a tight limit should not fail because of it.
  static constexpr std::size_t free_code_bytes = std::size_t{48} << 20U;

  std::size_t beside_heap() const;
  std::size_t total() const { return heap.bytes() + beside_heap(); }

  const Heap& heap;
  const Stacks& stacks;
  const TermTable& table;
  const MemoTable& memo;
  const NativeCalls& calls;
  std::size_t limit = 0;
};

class SafePoints {
public:
  /// A poll sets a watermark once the native stack has grown by so many bytes: a thousand frames,
  /// which share the cost of the call through the runtime.
  static constexpr std::size_t watermark_distance = 8 << 10U;

  SafePoints(Heap& heap, Stacks& stacks, const Footprint& footprint, Limits& limits,
             TentativeWork& tentative, const StallWatch& stall_watch, Halt& halt)
      : heap_(heap),
        stacks_(stacks),
        footprint_(footprint),
        limits_(limits),
        tentative_(tentative),
        stall_watch_(stall_watch),
        halt_(halt) {}

  /// Collects if that is due, and checks all limits.
  void reach();
  /// Counts one node of a walk in the runtime, which may go on for long without any native poll.
  bool is_due_in_walk() { return ++walked_ % nodes_between_safe_points == 0; }
  void collect_all();

  /// How many have been reached.
  std::uint32_t count() const { return count_; }
  std::size_t peak_bytes() const { return peak_bytes_; }
  void note_peak();
  /// For tests: collect at every one.
  void stress() { is_stressed_ = true; }
  bool is_stressed() const { return is_stressed_; }

private:
  /// A walk visits so many nodes in well under a millisecond.
  static constexpr std::uint32_t nodes_between_safe_points = 1U << 14U;

  void collect();
  void check_memory();
  bool make_room();

  Heap& heap_;
  Stacks& stacks_;
  const Footprint& footprint_;
  Limits& limits_;
  TentativeWork& tentative_;
  const StallWatch& stall_watch_;
  Halt& halt_;
  std::uint32_t count_ = 0;
  std::uint32_t walked_ = 0;
  std::size_t peak_bytes_ = 0;
  bool is_stressed_ = false;
};

}  // namespace setjit::runtime
