#include "runtime/execution/race.hpp"

#include <algorithm>
#include <utility>

namespace setjit::runtime {

Turns::Truce::Truce(Turns& turns) : turns_(turns), depth_(turns.running_.size()) {
  if (turns.is_racing()) turns.running_.push_back({.has_had_upset = true});
}

Race::Race(Turns& turns, std::uint64_t first_turn)
    : turns_(turns),
      depth_(turns.running_.size()),
      leads_(depth_ == 0 || around().has_had_upset),
      length_(first_turn) {
  if (!leads_) ++around().followers;
}

// The tracer drops its frames from the outside in, so the turns around may have gone already.
Race::~Race() {
  if (turns_.running_.size() < depth_) return;
  turns_.running_.resize(depth_);
  if (!leads_) --around().followers;
}

std::optional<Race::Side> Race::next_turn() {
  turns_.running_.resize(depth_);
  if (!leads_) return next_turn_of_follower();
  const std::uint64_t latest = depth_ == 0 ? UINT64_MAX : around().deadline;
  if (side_ && turns_.now_ > latest) return std::nullopt;
  if (side_ == Side::second) length_ *= 2;
  turns_.running_.push_back({std::min(turns_.now_ + length_, latest), length_, latest});
  return side_ = side_ == Side::first ? Side::second : Side::first;
}

// The shares fall with the square of the distance from either end of the nest. So all of them add
// up to less than the turn, and yet each grows without bound as the turns do.
std::optional<Race::Side> Race::next_turn_of_follower() {
  if (!side_) return side_ = Side::first;
  if (side_ == Side::second) return std::nullopt;
  const std::uint64_t rank = 2 + std::min(around().followers - 1, around().followers_left++);
  const std::uint64_t share = around().length / (2 * rank * rank);
  if (share == 0) return std::nullopt;
  turns_.running_.push_back({turns_.now_ + share, share, turns_.now_ + share});
  return side_ = Side::second;
}

// Only the first upset makes a turn longer, so that it still ends.
void Race::win() {
  if (leads_ || side_ == Side::first) return;
  Turns::Turn& turn = around();
  turn.followers_left = 0;
  if (std::exchange(turn.has_had_upset, true)) return;
  turn.deadline = std::min(turns_.now_ + turn.length, turn.latest_deadline);
}

}  // namespace setjit::runtime
