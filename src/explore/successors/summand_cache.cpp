#include "explore/successors/summand_cache.hpp"

#include <utility>

namespace setjit::explore {
namespace {

/// The cache is judged after so many misses. That is enough to warm up a cache that pays.
constexpr std::uint32_t misses_in_a_trial = 4096;
/// A miss adds about a quarter to the cost of a short call, so a cache needs this many hits.
constexpr std::uint64_t hits_to_pass = misses_in_a_trial / 4;
/// A cache that never hits then costs a sixty-fourth of what it would.
constexpr std::uint32_t misses_of_rest = 63 * misses_in_a_trial;

constexpr std::size_t first_slot_count = 8;

}  // namespace

void SummandCache::add(std::span<const Value> state, std::span<const Value> results) {
  if (!is_worth_adding()) return;
  if (2 * std::size_t{++entry_count_} > slots_.size()) {
    const std::size_t size = std::max(2 * slots_.size(), first_slot_count);
    for (const std::uint32_t key : std::exchange(slots_, std::vector<std::uint32_t>(size))) {
      if (key != 0) enter(key);
    }
  }
  entries_.emplace_back(results.size());
  const auto key = static_cast<std::uint32_t>(entries_.size());
  for (const Slot slot : reads_) entries_.push_back(state[slot.index()]);
  entries_.insert(entries_.end(), results.begin(), results.end());
  enter(key);
}

bool SummandCache::is_worth_adding() {
  if (resting_ != 0) {
    --resting_;
    return false;
  }
  if (++misses_ < misses_in_a_trial) return true;
  misses_ = 0;
  if (std::exchange(hits_, 0) >= hits_to_pass) return true;
  clear();
  resting_ = misses_of_rest;
  return false;
}

void SummandCache::enter(std::uint32_t key) {
  std::size_t hash = 0;
  for (const Value value : std::span(entries_).subspan(key, reads_.size())) hash = mix(hash, value);
  std::size_t i = home(hash);
  while (slots_[i] != 0) i = (i + 1) & (slots_.size() - 1);
  slots_[i] = key;
}

void SummandCache::clear() {
  entries_ = std::vector<Value>();
  slots_ = std::vector<std::uint32_t>();
  entry_count_ = 0;
}

}  // namespace setjit::explore
