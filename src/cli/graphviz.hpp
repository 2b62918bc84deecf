#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace setjit::cli {

/// What a file's ending asks for: `svg`, `png`, `pdf`, or `dot` for the text itself.
std::optional<std::string> image_kind(const std::filesystem::path& file);

/// Has Graphviz turn its text into an image of that kind. `narrowing` names the options that make
/// the picture smaller.
std::string render_picture(const std::string& text, const std::string& kind,
                           const std::string& narrowing);

}  // namespace setjit::cli
