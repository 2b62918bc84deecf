// The operations that mCRL2 gives every model: their sorts and their definitions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "runtime/builtins/table.hpp"

namespace setjit::mcrl2 {

struct Operation {
  enum class Role : std::uint8_t {
    ordinary,
    constructor,
    /// Its first two equations decide on the first argument alone, and leave the others unread.
    lazy,
    /// Depends on how the values of `S` compare, so a sort may need a symbol of its own for it.
    comparing,
    /// Its one equation is applied as a text is read.
    abbreviation,
    /// An abbreviation even in a left-hand side, as it stands for a constructor term.
    notation,
    /// The identity, since a number is the same value in every sort that has it.
    widening,
  };

  std::string_view name;
  std::uint32_t arity;
  /// Its overloads, such as `Pos Nat Pos, S List(S) Bool`: parameters, then the result. The
  /// last is the widest.
  std::string_view sorts;
  /// Over `b` and `c` of Bool, `i` and `j` of Int, `r` and `s` of Real, `x` and `y` of S, and `l`
  /// and `m` of List(S). They may use the helpers of prelude.hpp.
  std::string_view equations;
  Role role = Role::ordinary;
  const runtime::Builtin* builtin = nullptr;
  /// For a comparison: its further equations on Bool, and on List(S).
  std::string_view bool_equations;
  std::string_view list_equations;

  bool is_generic() const { return sorts.find('S') != std::string_view::npos; }
  /// Whether it is about reals, sets, bags or functions. It then gets a symbol only where it is
  /// used.
  bool is_on_demand() const;
};

std::span<const Operation> operations();
/// The first such operation whose `sorts` hold the word `about`. It must exist.
const Operation& operation(std::string_view name, std::size_t arity, std::string_view about = {});

}  // namespace setjit::mcrl2
