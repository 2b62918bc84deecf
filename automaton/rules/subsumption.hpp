#pragma once

#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// Whether `general` applies wherever `special` does: the left-hand side of `special` is an
/// instance of that of `general`, and has each of its conditions, for the same instance.
bool subsumes(const TermPool& pool, const Rule& general, const Rule& special);

}  // namespace setjit::automaton
