// Outlining: a very large term is cut into parts, and each part becomes a function of its own.
//
// In the term, an *abbreviation* takes the place of a part. No walk enters it, so what a function
// costs to lower does not depend on how much of the term lies below, and a part that never runs is
// never compiled. In `if(c1, a, if(c2, b, ...))`, each part ends in a tail call of the next.
#pragma once

#include <span>

#include "jit/lowering/emission/constants.hpp"
#include "jit/lowering/emission/variables.hpp"
#include "jit/tuning.hpp"

namespace setjit::jit {

/// Replaces the large parts of all the terms that one function lowers.
void outline(RuleBook& book, Constants& constants, const Tuning& tuning, std::span<TermId> roots);

}  // namespace setjit::jit
