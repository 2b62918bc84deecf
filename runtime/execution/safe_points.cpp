#include "runtime/execution/safe_points.hpp"

#include <algorithm>
#include <new>

namespace setjit::runtime {

std::size_t Footprint::beside_heap() const {
  const std::size_t code = calls.code().bytes();
  return stacks.deepest() + table.bytes() + memo.bytes() + code - std::min(code, free_code_bytes);
}

void SafePoints::reach() {
  // Reading the clock costs as much as the rest of a poll.
  constexpr std::uint32_t polls_between_clocks = 16;
  tentative_.check_deadline();
  if (halt_) return;
  if (is_stressed_ || heap_.wants_collection()) collect();
  limits_.check_steps();
  if (stall_watch_.has_stalled() && tentative_.has_attempted())
    halt_.because(Halt::Cause::has_stalled);
  check_memory();
  if (++count_ % polls_between_clocks == 0 || !limits_.has_clock()) {
    limits_.check_time_and_report();
  } else {
    limits_.check_cancellation();
  }
}

void SafePoints::note_peak() { peak_bytes_ = std::max(peak_bytes_, footprint_.total()); }

void SafePoints::collect() {
  note_peak();
  const std::span<Word> roots = stacks_.roots();
  if (is_stressed_ && count_ % 5 == 0 && heap_.bytes() < (1U << 19U) && roots.size() < 4096) {
    collect_all();
    heap_.merge_all(roots);
    return;
  }
  tentative_.prepare_collection();
  heap_.collect(roots, stacks_.first_unclean() - roots.data());
  stacks_.note_collection();
}

void SafePoints::collect_all() {
  tentative_.prepare_collection();
  heap_.collect_all(stacks_.roots());
  stacks_.note_collection();
}

void SafePoints::check_memory() {
  stacks_.measure();
  const auto fits_in = [&](std::size_t bytes) {
    return heap_.bytes_to_collect() + footprint_.beside_heap() <= bytes;
  };
  if (fits_in(footprint_.limit) && make_room()) return;

  // With less than an eighth to spare, all the time would go into collecting.
  const auto is_in_bounds = [&] { return fits_in(footprint_.limit - footprint_.limit / 8); };
  const auto can_go_on = [&] { return is_in_bounds() && heap_.make_room(true) && make_room(); };
  collect_all();
  if (can_go_on()) return;
  if (heap_.merge_all(stacks_.roots()) && can_go_on()) return;
  if (is_in_bounds()) throw std::bad_alloc();
  halt_.at(OutOfBounds::Bound::bytes);
}

/// Gets the memory for all that can happen until the next poll. False if the system refuses.
bool SafePoints::make_room() {
  // The frames down to the next watermark may return before that, and each takes a word or more.
  const std::size_t frames = std::min(stacks_.native_bytes(), watermark_distance) / sizeof(Word);
  heap_.allow_for_returns(frames * footprint_.calls.code().most_ticks());
  return stacks_.make_room() && heap_.make_room();
}

}  // namespace setjit::runtime
