// mCRL2's sorts, and which of them widen to which.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>

namespace setjit::mcrl2 {

/// A base sort inside `depth` lists. As a plain value it needs no table, so checking a term changes
/// nothing that threads share, and every question below takes constant time.
struct Sort {
  enum class Kind : std::uint8_t {
    unknown,  ///< Fits anywhere, as the elements of `[]` do.
    generic,  ///< The `S` in the sort of a built-in operation.
    boolean,
    pos,  // The numbers, from narrow to wide.
    nat,
    integer,
    real,
    declared,    ///< By `sort S;` or by a `struct`.
    collection,  ///< A Set or a Bag.
    function,
    some_function,  ///< The name of a function without its arguments; fits any function sort.
  };

  Kind kind = Kind::unknown;
  std::uint32_t index = 0;  ///< Tells declared, collection and function sorts apart.
  std::uint32_t depth = 0;

  constexpr Sort list() const { return {kind, index, depth + 1}; }
  constexpr Sort base() const { return {kind, index, 0}; }
  /// What stands inside that many lists, if this sort has or could have them.
  constexpr std::optional<Sort> inside(std::uint32_t lists) const {
    if (depth >= lists) return Sort{kind, index, depth - lists};
    return kind == Kind::unknown ? std::optional(Sort{}) : std::nullopt;
  }
  /// This sort with `element` for `S`.
  constexpr Sort with(Sort element) const {
    return kind == Kind::generic ? Sort{element.kind, element.index, element.depth + depth} : *this;
  }

  /// Whether the base is Pos, Nat or Int.
  constexpr bool integral() const { return kind >= Kind::pos && kind <= Kind::integer; }
  /// Int for Pos and Nat, whose values are the same at run time.
  constexpr Sort widest() const { return integral() ? Sort{Kind::integer, 0, depth} : *this; }
  constexpr bool supported() const { return kind < Kind::real || kind == Kind::declared; }

  friend constexpr auto operator<=>(const Sort&, const Sort&) = default;
};

inline constexpr Sort unknown_sort{};
inline constexpr Sort generic_sort{Sort::Kind::generic};
inline constexpr Sort bool_sort{Sort::Kind::boolean};
inline constexpr Sort pos_sort{Sort::Kind::pos};
inline constexpr Sort nat_sort{Sort::Kind::nat};
inline constexpr Sort int_sort{Sort::Kind::integer};
inline constexpr Sort real_sort{Sort::Kind::real};

/// Whether a value of sort `found` may stand where `expected` is asked for.
constexpr bool fits(Sort found, Sort expected) {
  if (found.kind == Sort::Kind::unknown) return found.depth <= expected.depth;
  if (found.depth != expected.depth) return false;
  if (found.integral()) return found.kind <= expected.kind && expected.kind <= Sort::Kind::real;
  return found == expected ||
         (found.kind == Sort::Kind::some_function && expected.kind == Sort::Kind::function);
}

/// The narrowest sort that both fit.
constexpr std::optional<Sort> join(Sort a, Sort b) {
  if (fits(a, b)) return b;
  return fits(b, a) ? std::optional(a) : std::nullopt;
}

}  // namespace setjit::mcrl2
