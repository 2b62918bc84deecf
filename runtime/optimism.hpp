// Optimistic evaluation, after Ennals and Peyton Jones: the cure for thunks that pile up.
//
// An accumulator that is read only at the end of a loop keeps a thunk alive for every round. So
// when a collection finds that much of the heap is thunks, the machine tries to force them, the
// oldest first, although nothing needs them yet. Each attempt has fuel. One that runs out of it, or
// fails in any way, is abandoned, and the thunks that it had begun are put back as they were. It
// can therefore never make a term loop or fail.
//
// One thing could still notice. A repeated variable matches two endless terms only while they are
// equal as they stand, and an attempt may have taken a step in just one of them. So once attempts
// have touched such terms, a comparison that goes on for long has *stalled*. The rewrite then
// starts again, and this time leaves those terms alone.
//
// This class holds the policy: when to try, and which thunks. optimism.cpp also has the machine's
// part.
#pragma once

#include <cstddef>
#include <cstdint>

#include <tsl/robin_map.h>

#include "runtime/code.hpp"

namespace setjit::runtime {

class Optimism {
public:
  /// Whether an old space of this size calls for a round of attempts.
  bool is_due(std::size_t old_bytes) const { return old_bytes >= due_at_; }
  /// Whether the last round shrank the heap, so that the next is likely to as well.
  bool has_paid() const { return has_paid_; }
  /// `before` and `after` are the bytes alive.
  void end_round(std::size_t before, std::size_t after);
  void skip_round(std::size_t alive);
  /// For the next rewrite.
  void restart();

  const ThunkFacts& facts(Code& code, std::uint32_t head) { return site(code, head).facts; }
  bool is_worth_trying(Code& code, std::uint32_t head);
  void record(Code& code, std::uint32_t head, bool has_succeeded);
  bool has_succeeded(Code& code, std::uint32_t head) { return site(code, head).score > 0; }

  /// Lets attempts touch terms that may be compared, in a rewrite that can start again.
  void allow_compared(bool allowed) { allows_compared_ = allowed; }
  /// Around each comparison for a repeated variable. `polls` counts those of the machine.
  void begin_comparison(std::uint32_t polls) {
    if (open_comparisons_++ == 0) comparing_since_ = polls;
  }
  void end_comparison() { --open_comparisons_; }
  bool is_comparing() const { return open_comparisons_ != 0; }
  /// Whether attempts may be the reason that the present comparison has not ended.
  bool is_suspect() const { return has_touched_compared_ && is_comparing(); }
  bool has_stalled(std::uint32_t polls) const;

  /// For attempts at polls, between the rounds.
  bool is_poll_due();
  void record_poll(bool has_succeeded);

private:
  /// Below this, thunks cost little, and a round would not make up for its two collections.
  static constexpr std::size_t first_round = std::size_t{1} << 20U;

  /// The thunks with one head come from one place in the rules, and mostly behave alike.
  struct Site {
    ThunkFacts facts;
    std::int32_t score = 0;
  };
  Site& site(Code& code, std::uint32_t head);

  tsl::robin_map<std::uint32_t, Site> sites_;
  std::size_t due_at_ = first_round;
  bool has_paid_ = false;
  bool allows_compared_ = false;
  bool has_touched_compared_ = false;
  std::uint32_t open_comparisons_ = 0;
  std::uint32_t comparing_since_ = 0;
  std::uint32_t pause_ = 0;
  std::uint32_t polls_to_skip_ = 0;
};

}  // namespace setjit::runtime
