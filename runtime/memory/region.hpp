#pragma once

#include <cstddef>
#include <utility>

namespace setjit::runtime {

/// A range of addresses that costs memory only where it is touched. It never moves, so what lives
/// in it grows without being copied. All of it counts against `ulimit -v` and `ulimit -d`, so what
/// may become large belongs in a `GrowingRegion`.
class Region {
public:
  Region() = default;
  /// Throws `std::bad_alloc` where the addresses cannot be had.
  explicit Region(std::size_t bytes);
  Region(Region&& other) noexcept { *this = std::move(other); }
  Region& operator=(Region&& other) noexcept {
    std::swap(begin_, other.begin_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Region();

  template <class T>
  T* at(std::size_t byte_offset = 0) const {
    return reinterpret_cast<T*>(begin_ + byte_offset);
  }
  std::size_t size() const { return size_; }

  /// Hands the whole pages between two addresses back to the system.
  static void release(const void* begin, const void* end);
  /// Asks for large pages there, which spare a growing table most of its page faults.
  static void prefer_large_pages(const void* begin, const void* end);

private:
  std::byte* begin_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace setjit::runtime
