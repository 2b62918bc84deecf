// The little that a front end must know of each format's tokens, before any reader sees the text.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include <setjit/trs.hpp>

namespace setjit::inspect {

inline constexpr std::string_view blanks = " \t\r\n\f\v";

std::string_view trim(std::string_view text);
/// Whether a line holds nothing but blanks and a comment.
bool is_blank(std::string_view line, Format format);

/// `line` without its comment.
std::string_view strip_comment(std::string_view line, Format format);
/// How many more brackets `line` opens than it closes.
std::ptrdiff_t bracket_balance(std::string_view line, Format format);
/// Whether `character` cannot be part of a name.
bool ends_name(char character, Format format);
/// From left to right. Then come the parts of those that may be subtractions, as `it-1` is.
std::vector<std::string_view> names_in(std::string_view text, Format format);

}  // namespace setjit::inspect
