// Between the two kinds of plain rules: those with names alone, and those with operators.
#pragma once

#include <string_view>

#include "formats/syntax.hpp"

namespace setjit::formats {

bool has_operators(const detail::Specification& specification);

/// Whether a term can be read as it is meant only once these rules have operators.
bool needs_operators(const detail::Specification& specification, std::string_view term);

/// The same rules, with numbers for their numerals, and the built-in functions for the calls that
/// they leave undefined. Where a name of theirs stands in the way, the error points at `cause`.
detail::Specification with_operators(const detail::Specification& names_only, const Source& cause);

/// The same rules with names alone, for another format. An error names the first thing that has no
/// such form. Any other rules are given back as they are.
detail::Specification without_operators(const detail::Specification& specification);

}  // namespace setjit::formats
