#include "search/memory.hpp"

#include <algorithm>
#include <new>

#include "runtime/native/bounds.hpp"

namespace setjit::search {
namespace {

/// An arena pays in steps of this size, so that the threads seldom meet at the budget.
constexpr std::size_t arena_step = std::size_t{64} << 10U;

}  // namespace

void MemoryBudget::take(std::size_t bytes) {
  if (whole_ != nullptr) whole_->take(bytes);
  if (used_.fetch_add(bytes, std::memory_order_relaxed) + bytes <= limit_) return;
  give_back(bytes);
  throw runtime::OutOfBounds(runtime::OutOfBounds::Bound::bytes);
}

void MemoryBudget::give_back(std::size_t bytes) {
  used_.fetch_sub(bytes, std::memory_order_relaxed);
  if (whole_ != nullptr) whole_->give_back(bytes);
}

Arena::Arena(MemoryBudget& budget, std::size_t most_bytes)
    : budget_(budget), region_(std::max(std::min(most_bytes, budget.limit()), arena_step)) {}

void Arena::pay_for(std::size_t bytes) {
  const std::size_t wanted = (bytes + arena_step - 1) / arena_step * arena_step;
  budget_.take(wanted - paid_);
  if (!region_.try_grow_to(wanted)) {
    budget_.give_back(wanted - paid_);
    throw std::bad_alloc();
  }
  paid_ = wanted;
}

}  // namespace setjit::search
