#include "formats/text/powers.hpp"

#include <charconv>

namespace setjit::formats {

std::uint32_t parse_exponent(std::string_view digits) {
  std::uint32_t exponent = UINT32_MAX;
  std::from_chars(digits.data(), digits.data() + digits.size(), exponent);
  return exponent;
}

std::optional<Power> split_power(std::string_view name) {
  const std::size_t caret = name.find_last_not_of("0123456789");
  if (caret == std::string_view::npos || caret == 0 || caret + 1 == name.size() ||
      name[caret] != '^') {
    return std::nullopt;
  }
  return Power{name.substr(0, caret), parse_exponent(name.substr(caret + 1))};
}

}  // namespace setjit::formats
