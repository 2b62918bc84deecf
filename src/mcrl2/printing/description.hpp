// What a model declares, in its own syntax, for a person to read or for a file.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mcrl2/sorts/declarations.hpp"
#include "mcrl2/syntax/document.hpp"

namespace setjit::mcrl2 {

/// A line for each sort, function and variable that has this name.
std::vector<std::string> describe(std::string_view name, std::span<const Document> documents,
                                  const Declarations& declarations);

/// The sorts that have a name under `sort`.
std::size_t count_own_sorts(std::span<const Document> documents);
std::size_t count_own_functions(const Declarations& declarations);

/// The text of the first document as it was written, with the others after it as further sections.
std::string joined_text(std::span<const Document> documents, const Declarations& declarations);

}  // namespace setjit::mcrl2
