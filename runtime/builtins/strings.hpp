// Strings of Unicode characters, kept as UTF-8. Lengths and places count characters, from 0.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/builtins/builtin.hpp"
#include "runtime/term/value_type.hpp"

namespace setjit::runtime {

/// Written in double quotes, with `\"`, `\\`, `\n`, `\r`, `\t`, and `\u{1b}` for other controls.
extern const ValueType string_type;

/// The literal for a string, which must be valid UTF-8.
std::string string_literal(std::string_view characters);
/// The characters that stand between the quotes of `literal`. At a bad escape it gives nothing, and
/// sets `mistake` to the offset of the backslash.
std::optional<std::string> unquote(std::string_view literal, std::size_t& mistake);

/// Nothing where a root-stable term is no string. The view lasts until the term moves.
std::optional<std::string_view> string_of(Word term);
Word make_string(std::string_view characters, Workspace& workspace);

namespace strings {

extern const Builtin join;
extern const Builtin length;
/// Of a string, a start and a count. It ends with the string. No answer for a negative number.
extern const Builtin substring;
extern const Builtin find;       ///< Where the second string first starts in the first, or -1.
extern const Builtin code;       ///< Of a string of one character.
extern const Builtin character;  ///< The string of one character that has this code.

}  // namespace strings
}  // namespace setjit::runtime
