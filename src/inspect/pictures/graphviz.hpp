#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace setjit::inspect {

/// What a file's ending asks for: `svg`, `png`, `pdf`, or `dot` for the text itself.
std::optional<std::string> image_kind(const std::filesystem::path& file);

/// A line of text that Graphviz can draw. It refuses a string of 16 KiB and a box some thousand
/// characters wide, so a longer line than `most` bytes loses its middle. Characters that XML does
/// not allow become `?`.
std::string drawable_line(std::string_view text, std::size_t most = 240);

/// Has Graphviz turn its text into an image of that kind. `narrowing` names the options that make
/// the picture smaller.
std::string render_picture(const std::string& text, const std::string& kind,
                           const std::string& narrowing);

}  // namespace setjit::inspect
