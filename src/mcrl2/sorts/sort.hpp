// mCRL2's sorts. `SortTable` knows their parts, and which of them widen to which.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>

namespace setjit::mcrl2 {

/// A base sort inside `depth` lists. Lists need no table, so they may nest to any depth.
struct Sort {
  enum class Kind : std::uint8_t {
    unknown,  ///< Fits anywhere, as the elements of `[]` do.
    generic,  ///< The `S` in the sort of a built-in operation.
    domain,   ///< There, the parameter of `S` if that is a unary function,
    range,    ///< and its result.
    boolean,
    pos,  // The numbers, from narrow to wide.
    nat,
    integer,
    real,
    declared,  ///< By `sort S;` or by a `struct`.
    finite_set,
    set,
    finite_bag,
    bag,
    function,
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

  /// Whether the base is Pos, Nat or Int.
  constexpr bool integral() const { return kind >= Kind::pos && kind <= Kind::integer; }
  /// Whether the base is one of those or Real.
  constexpr bool numeric() const { return kind >= Kind::pos && kind <= Kind::real; }
  /// Int for Pos and Nat, whose values are the same at run time.
  constexpr Sort widest() const { return integral() ? Sort{Kind::integer, 0, depth} : *this; }

  constexpr bool is(Kind wanted) const { return kind == wanted && depth == 0; }
  constexpr bool is_set() const { return is(Kind::finite_set) || is(Kind::set); }
  constexpr bool is_bag() const { return is(Kind::finite_bag) || is(Kind::bag); }
  constexpr bool is_collection() const { return is_set() || is_bag(); }
  constexpr bool is_finite_collection() const {
    return is(Kind::finite_set) || is(Kind::finite_bag);
  }
  constexpr bool is_function() const { return is(Kind::function); }

  friend constexpr auto operator<=>(const Sort&, const Sort&) = default;
};

inline constexpr Sort unknown_sort{};
inline constexpr Sort generic_sort{Sort::Kind::generic};
inline constexpr Sort bool_sort{Sort::Kind::boolean};
inline constexpr Sort pos_sort{Sort::Kind::pos};
inline constexpr Sort nat_sort{Sort::Kind::nat};
inline constexpr Sort int_sort{Sort::Kind::integer};
inline constexpr Sort real_sort{Sort::Kind::real};

}  // namespace setjit::mcrl2
