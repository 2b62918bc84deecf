#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <forward_list>
#include <utility>
#include <vector>

namespace setjit::runtime {

/// An array that one thread appends to while others read the elements that it had before. When it
/// is full it is copied, and the old copy is kept for the readers that may still be in it.
template <class T>
class GrowingArray {
public:
  GrowingArray() = default;
  GrowingArray(const GrowingArray& other) {
    for (std::size_t i = 0; i < other.size(); ++i) push_back(other[i]);
  }
  GrowingArray(GrowingArray&& other) noexcept { swap(other); }
  GrowingArray& operator=(GrowingArray other) noexcept {
    swap(other);
    return *this;
  }

  std::size_t size() const { return size_.load(std::memory_order_acquire); }
  T operator[](std::size_t index) const { return data_.load(std::memory_order_acquire)[index]; }

  void push_back(T value) {
    const std::size_t count = size();
    if (copies_.empty() || count == copies_.front().size()) {
      std::vector<T> larger(std::max<std::size_t>(2 * count, 64));
      std::copy_n(data_.load(), count, larger.begin());
      data_ = copies_.emplace_front(std::move(larger)).data();
    }
    copies_.front()[count] = value;
    size_.store(count + 1, std::memory_order_release);
  }

private:
  void swap(GrowingArray& other) noexcept {
    copies_.swap(other.copies_);
    data_ = other.data_.exchange(data_);
    size_ = other.size_.exchange(size_);
  }

  std::forward_list<std::vector<T>> copies_;  ///< The current one first.
  std::atomic<const T*> data_ = nullptr;
  std::atomic<std::size_t> size_ = 0;
};

}  // namespace setjit::runtime
