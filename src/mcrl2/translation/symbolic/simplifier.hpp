// Rewriting of open terms while a model is read, within a small budget.
#pragma once

#include <unordered_map>

#include "mcrl2/translation/library.hpp"

namespace setjit::mcrl2 {

/// Matches `pattern` against the symbols of `term` as they are written.
bool match_as_written(const automaton::TermPool& pool, TermId pattern, TermId term,
                      std::unordered_map<TermId, TermId>& values);

/// A term with the same value, in which what holds for all values of its variables is worked out,
/// such as `x == x`, `b || !b` or `head(x |> l)`. It uses no equation that relies on rule order.
TermId simplified(Library& library, TermId term);

}  // namespace setjit::mcrl2
