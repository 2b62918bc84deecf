#include "runtime/memory/growing_region.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include <sys/mman.h>

#include "runtime/arch/processor.hpp"
#include "runtime/memory/system_memory.hpp"

namespace setjit::runtime {
namespace {

constexpr int anonymous = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
/// With addresses of 47 bits, the unused ones have room for 2^14 regions that are 2 GiB apart.
constexpr unsigned place_bits = 14;

std::size_t in_large_pages(std::size_t bytes) {
  return (bytes + arch::large_page_bytes - 1) / arch::large_page_bytes * arch::large_page_bytes;
}

/// Maps exactly there, unless something else is in the way.
bool map_at(void* wanted, std::size_t bytes, int protection) {
  void* const address = mmap(wanted, bytes, protection, anonymous | MAP_FIXED_NOREPLACE, -1, 0);
  // Linux before 4.17 takes the address for a hint.
  if (address != wanted && address != MAP_FAILED) munmap(address, bytes);
  return address == wanted;
}

/// Counts through the unused addresses with the bits reversed: the middle, the quarters, the
/// eighths and so on. However many places are taken, they are then as far apart as they can be.
std::byte* place(std::size_t index) {
  const arch::AddressRange unused = arch::unused_addresses();
  std::size_t offset = 0;
  for (std::size_t step = unused.bytes / 2; index != 0; index /= 2, step /= 2) {
    offset += index % 2 * step;
  }
  return reinterpret_cast<std::byte*>(unused.begin + offset);
}

}  // namespace

GrowingRegion::GrowingRegion(std::size_t most_bytes, Direction direction)
    : size_(in_large_pages(most_bytes)), direction_(direction) {
  if ((address_space_is_limited() || !reserve()) && !place_apart()) refuse();
}

GrowingRegion::~GrowingRegion() {
  if (claim_ == nullptr) return;
  if (!is_reserved()) shrink_to(0);
  munmap(claim_, claim_bytes_);
}

bool GrowingRegion::reserve() {
  // The extra pages let it be aligned, and leave a guard at each end even at its full size.
  claim_bytes_ = size_ + 2 * arch::large_page_bytes;
  void* const address = mmap(nullptr, claim_bytes_, PROT_NONE, anonymous, -1, 0);
  if (address == MAP_FAILED) return false;
  claim_ = address;
  origin_ = reinterpret_cast<std::byte*>(in_large_pages(reinterpret_cast<std::size_t>(claim_) + 1));
  if (direction_ == Direction::down) origin_ += size_;
  return true;
}

bool GrowingRegion::place_apart() {
  claim_bytes_ = arch::page_bytes();
  if (!is_available(claim_bytes_)) return false;
  for (std::size_t index = 1; index < 1U << place_bits; ++index) {
    if (!map_at(place(index), claim_bytes_, PROT_NONE)) continue;
    claim_ = place(index);
    origin_ = place(index) + (direction_ == Direction::up ? arch::large_page_bytes : 0);
    return true;
  }
  return false;
}

bool GrowingRegion::grow(std::size_t bytes) {
  if (bytes > size_) return false;
  // Steps of a sixteenth keep both the system calls and the waste small.
  bytes = std::min(in_large_pages(std::max(bytes, usable_ + usable_ / 16)), size_);
  std::byte* const added = part(usable_, bytes);
  const std::size_t added_bytes = bytes - usable_;
  if (!is_available(added_bytes + headroom)) return false;
  constexpr int writable = PROT_READ | PROT_WRITE;
  const bool is_mapped = is_reserved() ? mprotect(added, added_bytes, writable) == 0
                                       : map_at(added, added_bytes, writable);
  if (!is_mapped) return false;

  // Large pages spare a growing heap most of its page faults. The start keeps small ones, or the
  // first touch would cost even the smallest engine 2 MiB a region.
  madvise(added, added_bytes, MADV_HUGEPAGE);
  if (usable_ == 0) {
    madvise(part(0, arch::large_page_bytes), arch::large_page_bytes, MADV_NOHUGEPAGE);
  }
  usable_ = bytes;
  return true;
}

void GrowingRegion::shrink_to(std::size_t bytes) {
  bytes = in_large_pages(bytes);
  if (bytes >= usable_) return;
  std::byte* const excess = part(bytes, usable_);
  // Only a fresh mapping returns the charge under strict overcommit; `mprotect` would not.
  const bool is_gone = is_reserved() ? mmap(excess, usable_ - bytes, PROT_NONE,
                                            anonymous | MAP_FIXED, -1, 0) == excess
                                     : munmap(excess, usable_ - bytes) == 0;
  if (is_gone) usable_ = bytes;
}

void GrowingRegion::release_past(std::size_t bytes) {
  bytes = in_large_pages(bytes);
  if (bytes < usable_) madvise(part(bytes, usable_), usable_ - bytes, MADV_DONTNEED);
}

void GrowingRegion::refuse() { throw std::bad_alloc(); }

void GrowingRegion::swap(GrowingRegion& other) noexcept {
  std::swap(origin_, other.origin_);
  std::swap(usable_, other.usable_);
  std::swap(size_, other.size_);
  std::swap(claim_, other.claim_);
  std::swap(claim_bytes_, other.claim_bytes_);
  std::swap(direction_, other.direction_);
}

}  // namespace setjit::runtime
