#pragma once

#include <vector>

#include "formats/text/source.hpp"
#include "mcrl2/syntax/document.hpp"
#include "mcrl2/syntax/lexer.hpp"

namespace setjit::mcrl2 {

/// Sorts, unlike expressions, are read by recursion.
inline constexpr formats::Limit sort_depth_limit{100, "levels of nesting in a sort"};

/// The data part of a specification.
Document parse_document(const Source& source);
/// Either one equation, whose `;` may be left out, or whole sections.
Document parse_addition(const Source& source);

/// Reads as far as an expression goes, in time linear in its length.
Expression parse_expression(Lexer& lexer);
Equation parse_equation(Lexer& lexer);
SortExpression parse_sort(Lexer& lexer);
/// The factors of `A # B`, or one sort.
std::vector<SortExpression> parse_product(Lexer& lexer);
TypedNames parse_typed_names(Lexer& lexer);

}  // namespace setjit::mcrl2
