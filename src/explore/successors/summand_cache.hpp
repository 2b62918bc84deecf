// Remembers what a summand gave, by the values of the parameters that it reads.
//
// A summand of a parallel composition reads the parameters of one or two components, which take
// few values, so nearly every lookup hits. One that reads the whole board of a game never sees the
// same values again. The cache notices that, and rests for a while.
//
// Keys and answers have any length, and lie side by side in one array, so that a hit reads one or
// two cache lines. A general hash map would hold a vector for each.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "explore/state.hpp"

namespace setjit::explore {

/// For one summand, on one thread.
class SummandCache {
public:
  /// `reads` must outlive the cache.
  explicit SummandCache(std::span<const Slot> reads) : reads_(reads) {}

  /// What was added for these values of the parameters. It is valid until the cache changes.
  std::optional<std::span<const Value>> find(std::span<const Value> state) {
    if (slots_.empty()) return std::nullopt;
    std::size_t hash = 0;
    for (const Slot slot : reads_) hash = mix(hash, state[slot.index()]);
    for (std::size_t i = home(hash); slots_[i] != 0; i = (i + 1) & (slots_.size() - 1)) {
      const Value* key = entries_.data() + slots_[i];
      const std::uint32_t size = key[-1].index();
      if (std::ranges::all_of(reads_, [&](Slot slot) { return state[slot.index()] == *key++; })) {
        ++hits_;
        return std::span(key, size);
      }
    }
    return std::nullopt;
  }
  /// For a state that `find` has missed.
  void add(std::span<const Value> state, std::span<const Value> results);
  void clear();
  std::size_t bytes() const { return (slots_.capacity() + entries_.capacity()) * sizeof(Value); }

private:
  static std::size_t mix(std::size_t hash, Value value) {
    constexpr std::size_t odd_multiplier = 0x1'0000'01B3;
    return hash * odd_multiplier + value.index();
  }
  std::size_t home(std::size_t hash) const {
    return runtime::hash_combine(0, hash) & (slots_.size() - 1);
  }
  bool is_worth_adding();
  void enter(std::uint32_t key);

  std::span<const Slot> reads_;
  /// Each entry is the number of its results, then its key, then the results.
  std::vector<Value> entries_;
  /// Where each key starts. Open addressing, at most half full.
  std::vector<std::uint32_t> slots_;
  std::uint32_t entry_count_ = 0;
  std::uint32_t misses_ = 0;  ///< In the present trial, as are `hits_`.
  std::uint64_t hits_ = 0;
  std::uint32_t resting_ = 0;  ///< The misses that are still to be passed over.
};

}  // namespace setjit::explore
