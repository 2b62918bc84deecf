#pragma once

#include <string_view>

namespace setjit::fuzz {

/// Writing out a power of a million finds nothing that one of a hundred does not, and takes long.
inline bool has_long_power(std::string_view text) {
  std::size_t digits = 0;
  bool after_caret = false;
  for (const char c : text) {
    const bool is_digit = c >= '0' && c <= '9';
    if (after_caret && is_digit && ++digits > 3) return true;
    if (c == '^') digits = 0;
    after_caret = c == '^' || (after_caret && (is_digit || c == ' '));
  }
  return false;
}

}  // namespace setjit::fuzz
