// One reader for each format of whole files. Mistakes are thrown as `InputError`.
#pragma once

#include <filesystem>

#include <setjit/trs.hpp>

#include "formats/source.hpp"
#include "formats/syntax.hpp"

namespace setjit::formats {

/// The format that the ending of `file` stands for, or `Format::detect` where it stands for none.
Format format_of_ending(const std::filesystem::path& file);
/// By the ending of `file`, which may be empty, and by how the text starts.
Format detect_format(const Source& source, const std::filesystem::path& file);

/// Reads with the reader for `options.format`, or for the format that is detected.
detail::Specification read_rules(const Source& source, const std::filesystem::path& file,
                                 ReadOptions options);

/// `options.format` is the dialect. Imports are looked for beside `file`, unless that is empty.
/// The result's `files` lists only what the source brought in.
detail::Specification read_rec(const Source& source, const std::filesystem::path& file,
                               const ReadOptions& options);

detail::Specification read_ari(const Source& source);
detail::Specification read_wst(const Source& source);
detail::Specification read_plain(const Source& source);

}  // namespace setjit::formats
