#include "formats/text/encoding.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace setjit::formats {
namespace {

using namespace std::string_view_literals;

constexpr bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }
constexpr bool is_scalar(char32_t code) { return code <= 0x10FFFF && !is_surrogate(code); }

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
  while (following-- > 0) text += static_cast<char>(0x80U | ((code >> (6 * following)) & 0x3FU));
}

struct WideEncoding {
  std::string_view mark;
  std::size_t unit_size;
  bool big_endian;
};

std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  constexpr std::array marked{
      WideEncoding{"\xFF\xFE\0\0"sv, 4, false}, WideEncoding{"\0\0\xFE\xFF"sv, 4, true},
      WideEncoding{"\xFF\xFE"sv, 2, false}, WideEncoding{"\xFE\xFF"sv, 2, true}};
  for (const WideEncoding& encoding : marked) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  // Every format starts with an ASCII character, of which UTF-16 makes one zero byte.
  if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return WideEncoding{{}, 2, bytes[0] == 0};
  }
  return std::nullopt;
}

std::string narrow(std::string_view bytes, const WideEncoding& encoding) {
  constexpr char32_t replacement = 0xFFFD;
  const std::size_t size = encoding.unit_size;
  const auto unit = [&](std::size_t at) {
    if (at + size > bytes.size()) return replacement;
    char32_t code = 0;
    for (std::size_t i = 0; i < size; ++i) {
      const char byte = bytes[at + (encoding.big_endian ? i : size - 1 - i)];
      code = code << 8U | static_cast<unsigned char>(byte);
    }
    return code;
  };
  std::string text;
  for (std::size_t at = encoding.mark.size(); at < bytes.size(); at += size) {
    char32_t code = unit(at);
    if (code >> 10U == 0xD800 >> 10U && unit(at + size) >> 10U == 0xDC00 >> 10U) {
      at += size;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
    }
    append_utf8(text, is_scalar(code) ? code : replacement);
  }
  return text;
}

}  // namespace

std::string decode(std::string bytes) {
  if (const auto encoding = wide_encoding(bytes)) bytes = narrow(bytes, *encoding);
  const auto is_plain = [](char byte) {
    return static_cast<signed char>(byte) >= 0 && byte != '\r';
  };
  if (std::ranges::all_of(bytes, is_plain)) return bytes;

  std::string text;
  text.reserve(bytes.size());
  for (std::string_view rest = bytes; !rest.empty();) {
    const auto [code, size] = first_character(rest);
    if (size == 0) {
      append_utf8(text, static_cast<unsigned char>(rest[0]));
    } else if (code == '\r') {
      if (!rest.starts_with("\r\n")) text += '\n';
    } else if (code != 0xFEFF) {  // Joining files leaves marks in the middle too.
      text += rest.substr(0, size);
    }
    rest.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

bool is_wide(std::string_view bytes) { return wide_encoding(bytes).has_value(); }

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF4 || size > text.size()) return {};
  char32_t code = lead & (0x7FU >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if (!is_continuation(byte)) return {};
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  return code >= least[size] && is_scalar(code) ? Character{code, size} : Character{};
}

// wcwidth would depend on the host's locale, so the main blocks are listed here.
std::size_t display_width(char32_t code) {
  using Range = std::pair<char32_t, char32_t>;
  const auto in = [code](std::initializer_list<Range> ranges) {
    return std::ranges::any_of(
        ranges, [code](const Range& range) { return range.first <= code && code <= range.second; });
  };
  if (in({{0x300, 0x36F}, {0x200B, 0x200F}, {0x20D0, 0x20FF}, {0xFE00, 0xFE0F}})) return 0;
  const bool wide = in({{0x1100, 0x115F},
                        {0x2E80, 0xA4CF},
                        {0xAC00, 0xD7A3},
                        {0xF900, 0xFAFF},
                        {0xFF01, 0xFF60},
                        {0x1F300, 0x1FAFF},
                        {0x20000, 0x3FFFD}});
  return wide ? 2 : 1;
}

}  // namespace setjit::formats
