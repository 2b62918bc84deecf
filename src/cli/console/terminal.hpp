// Standard error, where messages share the last line with a status. Any thread may call these.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace setjit::cli {

enum class Style { bold, dim, error, warning, accent };

/// Whether `descriptor` is a terminal that understands escape sequences.
bool is_capable_terminal(int descriptor);
/// Whether it is, and NO_COLOR does not object.
bool wants_colour(int descriptor);
std::size_t terminal_width(int descriptor);
std::string_view escape_sequence(Style style);
inline constexpr std::string_view end_of_style = "\033[0m";
/// `text` for `descriptor`, in `style` where that wants colour.
std::string styled(std::string_view text, Style style, int descriptor = 1);

/// Writes a message and a line end.
void report(std::string_view message);

/// Shows `text` until the next status, message or output.
void show_status(std::string_view text);
/// Erases the status. None is shown while the output has a `line_open`.
void make_way_for_output(bool line_open = false);

}  // namespace setjit::cli
