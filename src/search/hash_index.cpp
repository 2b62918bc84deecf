#include "search/hash_index.hpp"

#include <algorithm>
#include <new>

namespace setjit::search {
namespace {

constexpr std::size_t slot_bytes = sizeof(std::uint64_t);
/// One page.
constexpr std::size_t first_size = 512;
/// A hash has 32 bits.
constexpr std::size_t largest_size = std::size_t{1} << 32U;
/// The old slots are given back a large page at a time, so that both generations together take
/// little more than the new one.
constexpr std::size_t slots_released_together = (std::size_t{2} << 20U) / slot_bytes;

}  // namespace

HashIndex::HashIndex(MemoryBudget& budget) : budget_(budget) {
  current_ = &add_generation(first_size);
}

HashIndex::~HashIndex() { budget_.give_back(paid_); }

// The lock is held for some tens of nanoseconds, and going to sleep costs a hundred times that.
std::unique_lock<std::mutex> HashIndex::acquire() {
  constexpr int tries = 256;
  for (int i = 0; i < tries; ++i) {
    if (std::unique_lock lock(mutex_, std::try_to_lock); lock) return lock;
  }
  return std::unique_lock(mutex_);
}

HashIndex::Slots& HashIndex::add_generation(std::size_t size) {
  if (size > largest_size) throw std::bad_alloc();
  runtime::Region region(size * slot_bytes);
  runtime::Region::prefer_large_pages(region.at<char>(), region.at<char>(region.size()));
  budget_.take(size * slot_bytes - paid_);
  paid_ = size * slot_bytes;
  return generations_.emplace_back(Slots{std::move(region), size});
}

void HashIndex::grow() {
  const Slots& old = generations_.back();
  const Slots& fresh = add_generation(2 * old.size);
  for (std::size_t first = 0; first < old.size; first += slots_released_together) {
    const std::size_t end = std::min(first + slots_released_together, old.size);
    for (std::size_t i = first; i < end; ++i) {
      const std::uint64_t entry = old[i].load(std::memory_order_relaxed);
      if (entry == 0) continue;
      std::size_t place = fresh.home(entry >> 32U);
      while (fresh[place].load(std::memory_order_relaxed) != 0) place = fresh.after(place);
      fresh[place].store(entry, std::memory_order_relaxed);
    }
    runtime::Region::release(&old[first], &old[end]);
  }
  current_.store(&fresh, std::memory_order_release);
}

}  // namespace setjit::search
