#pragma once

#include "automaton/rules/rule_set.hpp"
#include "formats/mcrl2/declarations.hpp"
#include "formats/mcrl2/library.hpp"

namespace setjit::mcrl2 {

/// Appends the rules of the built-in operations, and of what each `struct` brings with it. Their
/// number is linear in the number of constructors and fields.
void add_built_in_rules(const Declarations& declarations, const Library& library,
                        automaton::RuleSet& rules);

}  // namespace setjit::mcrl2
