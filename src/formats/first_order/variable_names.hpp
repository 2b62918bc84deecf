// The convention that tells variables from constants where no declaration does.
//
// Plain rules follow it, and the reader of WST uses it to notice a variable that was not declared.
#pragma once

#include <string_view>
#include <vector>

#include "formats/first_order/declarations.hpp"
#include "formats/first_order/parsed.hpp"

namespace setjit::formats {

/// Whether a name starts with a capital, or is one of `m n u v w x y z` followed by digits, primes
/// or one `s`, as in `x`, `x1`, `y'` and `xs`. A lone `z` does not count, since it often means
/// zero.
bool looks_like_variable(std::string_view name);

/// Whether a word is followed by brackets, even empty ones as in `c()`.
bool has_brackets(const ParsedTerm& term, const NameToken& word);

/// The words below the root of a left-hand side that have no brackets and look like variables.
/// Here `z` counts too, where both `x` and `y` are among them.
std::vector<Name> apparent_variables(const ParsedTerm& lhs);

}  // namespace setjit::formats
