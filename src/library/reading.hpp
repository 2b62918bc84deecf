// Which reader reads a file. This is the one place that knows them all.
#pragma once

#include <filesystem>
#include <string>

#include <setjit/trs.hpp>

#include "formats/syntax.hpp"
#include "formats/text/source.hpp"

namespace setjit::detail {

/// The format that the ending of `file` stands for, or `Format::detect` where it stands for none.
Format format_of_ending(const std::filesystem::path& file);
/// By the ending of `file`, which may be empty, and by how the text starts.
Format detect_format(const formats::Source& source, const std::filesystem::path& file);

/// Reads with the reader for `options.format`, or for the format that is detected.
Specification read_rules(const formats::Source& source, const std::filesystem::path& file,
                         ReadOptions options);
/// The same for bytes, which may be a binary file. Errors call them `name`.
Specification read_rules(std::string bytes, const std::string& name,
                         const std::filesystem::path& file, const ReadOptions& options);

}  // namespace setjit::detail
