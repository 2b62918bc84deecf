// A term whose parameters have no declared sorts, and get them from their places in it.
#pragma once

#include <span>

#include "formats/syntax.hpp"
#include "mcrl2/sorts/checker.hpp"

namespace setjit::mcrl2 {

/// Checks a term and settles the sorts of its `parameters`. A number gets the widest sort with
/// which the term is well sorted, the earlier parameters first. The result points into `variables`.
Checker check_term(const Expression& expression, const Source& source,
                   const Declarations& declarations, std::span<formats::Parameter> parameters,
                   Variables& variables);

}  // namespace setjit::mcrl2
