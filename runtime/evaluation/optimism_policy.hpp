// When optimistic evaluation tries, and which thunks. It learns both from how attempts have fared.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <tsl/robin_map.h>

namespace setjit::runtime {

class OptimismPolicy {
public:
  /// Whether an old space of this size calls for a round of attempts.
  bool is_due(std::size_t old_bytes) const { return old_bytes >= due_at_; }
  /// Whether the last round shrank the heap, so that the next is likely to as well.
  bool has_paid() const { return has_paid_; }
  /// `before` and `after` are the bytes alive.
  void end_round(std::size_t before, std::size_t after) {
    has_paid_ = 4 * after < 3 * before;
    due_at_ = std::max(has_paid_ ? 2 * after : 4 * std::max(before, after), first_round);
  }

  // The thunks with one head come from one *site* in the rules, and mostly behave alike.
  bool is_given_up(std::uint32_t head) const { return score(head) < lowest_score; }
  bool has_succeeded(std::uint32_t head) const { return score(head) > 0; }
  void record(std::uint32_t head, bool has_succeeded) {
    std::int32_t& own = scores_[head];
    own = has_succeeded ? std::min(own + 1, -lowest_score) : own - price_of_failure;
  }

  /// For attempts at polls, between the rounds.
  bool is_poll_due() {
    polls_to_skip_ -= std::min(polls_to_skip_, 1U);
    return polls_to_skip_ == 0;
  }
  /// A failure wastes a whole attempt, so each in a row doubles the pause before the next.
  void record_poll(bool has_succeeded) {
    pause_ = has_succeeded ? pause_ / 2 : std::min(2 * pause_ + 2, 1U << 20U);
    polls_to_skip_ = has_succeeded ? 0 : pause_;
  }

private:
  /// Below this, thunks cost little, and a round would not make up for its two collections.
  static constexpr std::size_t first_round = std::size_t{1} << 20U;
  /// An attempt that is abandoned wastes as much as hundreds of ordinary ones take. A site is given
  /// up after three in a row, as for an endless list.
  static constexpr std::int32_t price_of_failure = 256;
  static constexpr std::int32_t lowest_score = -2 * price_of_failure;

  std::int32_t score(std::uint32_t head) const {
    const auto found = scores_.find(head);
    return found == scores_.end() ? 0 : found->second;
  }

  tsl::robin_map<std::uint32_t, std::int32_t> scores_;
  std::size_t due_at_ = first_round;
  bool has_paid_ = false;
  std::uint32_t pause_ = 0;
  std::uint32_t polls_to_skip_ = 0;
};

}  // namespace setjit::runtime
