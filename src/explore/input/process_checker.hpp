#pragma once

#include <vector>

#include "explore/input/process_terms.hpp"
#include "explore/input/process_text.hpp"
#include "mcrl2/data_language.hpp"

namespace setjit::explore {

/// The sorts that the process part writes out, among which may be structs that the data part lacks.
std::vector<mcrl2::SortExpression> sorts_in(const ProcessText& text);

/// Gives the names of a process their meaning, checks its sorts, and flattens it into summands.
/// Each `glob` variable becomes one fixed value. Throws `InputError`.
ProcessTerms check_process(const ProcessText& text, const mcrl2::Source& source,
                           mcrl2::DataLanguage& data);

}  // namespace setjit::explore
