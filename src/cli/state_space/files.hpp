// Searches that write what they find to a file. The file appears only where `is_written` holds of
// the result, and one that exists stays as it was until then.
#pragma once

#include <filesystem>

#include <setjit/explore.hpp>

namespace setjit::cli {

/// The whole state space, or the part that the user asked for.
inline bool is_written(const SearchResult& result) {
  return result.ending == SearchResult::Ending::complete ||
         result.ending == SearchResult::Ending::max_states;
}

/// The Aldebaran format. `-` is standard output.
SearchResult search_into_aut(LinearProcess& process, SearchOptions options,
                             const std::filesystem::path& file);

/// `file` has an `image_kind`.
SearchResult search_into_picture(LinearProcess& process, SearchOptions options,
                                 const std::filesystem::path& file);

}  // namespace setjit::cli
