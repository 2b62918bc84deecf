// Text as people save it, turned into the one form that the readers see.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace setjit::formats {

/// UTF-8 with `\n` for each line end and no byte-order mark. Takes UTF-8, UTF-16 with or without
/// a mark, and UTF-32 with one. A byte that is not part of valid UTF-8 is read as Latin-1.
std::string decode(std::string bytes);

/// Whether a text that starts so is UTF-16 or UTF-32.
bool is_wide(std::string_view bytes);

struct Character {
  char32_t code;
  std::size_t size;  ///< In bytes; 0 where the text does not start with valid UTF-8.
};

/// `text` is not empty.
Character first_character(std::string_view text);

constexpr bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// The cells that a terminal gives a printable character: 0, 1 or 2.
std::size_t display_width(char32_t code);

}  // namespace setjit::formats
