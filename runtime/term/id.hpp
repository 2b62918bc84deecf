#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>

namespace setjit::runtime {

/// An index into one kind of table. Indices of different kinds do not convert into each other.
template <class Kind>
class Id {
public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}

  constexpr std::uint32_t index() const { return index_; }
  /// False for a default-constructed Id, which names nothing.
  constexpr explicit operator bool() const { return index_ != UINT32_MAX; }
  friend constexpr auto operator<=>(Id, Id) = default;

private:
  std::uint32_t index_ = UINT32_MAX;
};

/// Folds `value` into `seed`. The low bits of the result are fit for a power-of-two table.
constexpr std::size_t hash_combine(std::size_t seed, std::uint64_t value) {
  const auto product = static_cast<__uint128_t>(seed ^ value) * 0x9E3779B97F4A7C15ULL;
  return static_cast<std::size_t>(product ^ (product >> 64U)) + 1;
}

}  // namespace setjit::runtime

template <class Kind>
struct std::hash<setjit::runtime::Id<Kind>> {
  std::size_t operator()(setjit::runtime::Id<Kind> id) const noexcept {
    return setjit::runtime::hash_combine(0, id.index());
  }
};
