// A hash table of numbers, for records that are kept elsewhere and never removed.
//
// Looking up takes no lock, and adding takes one. A slot holds a record's hash above its number.
// The top bits of the hash choose the slot, so the table doubles in one pass from left to right
// without reading a record. A thread that still reads the old slots then finds them empty, and
// looks again under the lock.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>

#include "runtime/memory/region.hpp"
#include "search/memory.hpp"

namespace setjit::search {

/// Threads may share it.
class HashIndex {
public:
  /// Numbers are below this.
  static constexpr std::size_t number_limit = UINT32_MAX;

  explicit HashIndex(MemoryBudget& budget);
  HashIndex(const HashIndex&) = delete;
  ~HashIndex();

  /// The number of the record with this hash for which `matches(number)` holds. Where there is
  /// none, `create()` makes the record and returns its number. It runs under the lock.
  template <class Matches, class Create>
  std::uint32_t find_or_add(std::uint32_t hash, const Matches& matches, const Create& create) {
    if (const Probe known = probe(hash, matches); known.number) return *known.number;

    const std::unique_lock lock = acquire();
    return find_or_add_alone(hash, matches, create);
  }
  /// The same, where no other thread is using the table.
  template <class Matches, class Create>
  std::uint32_t find_or_add_alone(std::uint32_t hash, const Matches& matches,
                                  const Create& create) {
    if (is_crowded()) grow();
    const Probe found = probe(hash, matches);
    if (found.number) return *found.number;
    const std::uint32_t number = create();
    found.slot->store(std::uint64_t{hash} << 32U | (number + 1), std::memory_order_release);
    ++count_;
    return number;
  }

  void prefetch(std::uint32_t hash) const {
    const Slots& slots = *current_.load(std::memory_order_acquire);
    __builtin_prefetch(&slots[slots.home(hash)]);
  }
  /// The first record with this hash, which is nearly always the one that is wanted.
  std::optional<std::uint32_t> guess(std::uint32_t hash) const {
    return probe(hash, [](std::uint32_t) { return true; }).number;
  }

private:
  struct alignas(cache_line) Slots {
    runtime::Region region;
    std::size_t size;

    std::size_t home(std::uint32_t hash) const { return hash * size >> 32U; }
    std::size_t after(std::size_t index) const { return (index + 1) & (size - 1); }
    std::atomic<std::uint64_t>& operator[](std::size_t index) const {
      return region.at<std::atomic<std::uint64_t>>()[index];
    }
  };
  /// Where a search ended: at the record, or at an empty slot.
  struct Probe {
    std::atomic<std::uint64_t>* slot;
    std::optional<std::uint32_t> number;
  };

  template <class Matches>
  Probe probe(std::uint32_t hash, const Matches& matches) const {
    const Slots& slots = *current_.load(std::memory_order_acquire);
    for (std::size_t i = slots.home(hash);; i = slots.after(i)) {
      const std::uint64_t entry = slots[i].load(std::memory_order_acquire);
      if (entry == 0) return {&slots[i], std::nullopt};
      const std::uint32_t number = static_cast<std::uint32_t>(entry) - 1;
      if (entry >> 32U == hash && matches(number)) return {&slots[i], number};
    }
  }

  std::unique_lock<std::mutex> acquire();
  /// At three quarters, the search for a new record reads some eight slots, which is a cache line.
  bool is_crowded() const { return count_ >= generations_.back().size / 4 * 3; }
  Slots& add_generation(std::size_t size);
  void grow();

  MemoryBudget& budget_;
  std::atomic<const Slots*> current_;
  std::deque<Slots> generations_;  ///< The earlier ones keep their addresses, but no memory.
  alignas(cache_line) std::mutex mutex_;
  std::size_t count_ = 0;
  std::size_t paid_ = 0;
};

}  // namespace setjit::search
