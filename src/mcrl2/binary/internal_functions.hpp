// The functions that mCRL2 defines numbers, sets, bags and updates by. No model can spell them, but
// its lineariser rewrites open terms, and so leaves them in a file. Each is given here in the
// language that models are written in.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace setjit::mcrl2::binary {

struct InternalFunction {
  std::string_view name;
  /// A character for each argument, which says what that must be for this entry to apply: `.`
  /// anything, `0` an empty collection or the function of one, `1` the number one or the function
  /// of a full set, and `n` a numeral.
  std::string_view arguments;
  /// `$1` is the first argument, `$S` the sort of the result's elements or of its parameter, and
  /// `$a`, `$b` and `$z` are variables that no argument holds. Its sort may be narrower than the
  /// function's result, and a Set or a Bag where that is finite.
  std::string text;
};

/// Of several entries, the first that applies is taken.
std::span<const InternalFunction> internal_functions(std::string_view name);

}  // namespace setjit::mcrl2::binary
