// One reader for each of the small formats. Mistakes are thrown as `InputError`.
#pragma once

#include <filesystem>

#include <setjit/trs.hpp>

#include "formats/syntax.hpp"
#include "formats/text/source.hpp"

namespace setjit::formats {

/// `options.format` is the dialect. Imports are looked for beside `file`, unless that is empty.
/// The result's `files` lists only what the source brought in.
detail::Specification read_rec(const Source& source, const std::filesystem::path& file,
                               const ReadOptions& options);

detail::Specification read_ari(const Source& source);
detail::Specification read_wst(const Source& source);
detail::Specification read_plain(const Source& source);

}  // namespace setjit::formats
