// A range of addresses that grows and shrinks at one end, and never moves.
//
// Only its usable part counts against the system's limits. The rest faults when touched, so it
// also serves as a guard. Normally that rest is reserved, which is free. Under `ulimit -v` a
// reservation would count in full, so the region is placed far from all other mappings instead, and
// maps more pages in place. Should something else have taken those, it merely fails to grow.
#pragma once

#include <cstddef>
#include <cstdint>

namespace setjit::runtime {

class GrowingRegion {
public:
  enum class Direction : std::uint8_t { up, down };

  /// Can grow to `most_bytes`, and has none usable yet. Throws `std::bad_alloc`.
  explicit GrowingRegion(std::size_t most_bytes, Direction direction = Direction::up);
  GrowingRegion() = default;
  GrowingRegion(GrowingRegion&& other) noexcept { swap(other); }
  GrowingRegion& operator=(GrowingRegion&& other) noexcept {
    swap(other);
    return *this;
  }
  ~GrowingRegion();

  /// An address so far above the end that stays in place.
  template <class T>
  T* at(std::size_t byte_offset = 0) const {
    return reinterpret_cast<T*>(origin_ + byte_offset);
  }
  /// The most that it can grow to.
  std::size_t size() const { return size_; }
  std::size_t usable() const { return usable_; }

  /// Makes at least so many bytes usable. False where that would leave the process no `headroom`.
  [[nodiscard]] bool try_grow_to(std::size_t bytes) { return bytes <= usable_ || grow(bytes); }
  /// The same, but throws `std::bad_alloc`.
  void grow_to(std::size_t bytes) {
    if (!try_grow_to(bytes)) refuse();
  }
  /// Gives up what lies past so many bytes.
  void shrink_to(std::size_t bytes);
  /// Hands the pages past so many bytes back to the system. They stay usable, and read as zero.
  void release_past(std::size_t bytes);

private:
  bool reserve();
  bool place_apart();
  bool is_reserved() const { return claim_bytes_ > size_; }
  bool grow(std::size_t bytes);
  [[noreturn]] static void refuse();
  void swap(GrowingRegion& other) noexcept;
  /// The lowest address of the part between two distances from the origin.
  std::byte* part(std::size_t from, std::size_t to) const {
    return direction_ == Direction::up ? origin_ + from : origin_ - to;
  }

  std::byte* origin_ = nullptr;
  std::size_t usable_ = 0;
  std::size_t size_ = 0;
  /// What stays mapped for the region's whole life: the reservation, or one page at the origin.
  void* claim_ = nullptr;
  std::size_t claim_bytes_ = 0;
  Direction direction_ = Direction::up;
};

}  // namespace setjit::runtime
