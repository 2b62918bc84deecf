// What the two readers of plain rules know of each other. `read_plain` chooses between them.
#pragma once

#include <string>
#include <vector>

#include "formats/syntax.hpp"

namespace setjit::formats {

/// Whether a text is well formed without any operator or literal, whatever its names mean.
bool has_only_names(const Source& source);
detail::Specification read_with_operators(const Source& source);

/// Tells the user which names the convention has taken as variables.
void note_variables(const Source& source, std::vector<std::string> names,
                    detail::Specification& into);

}  // namespace setjit::formats
