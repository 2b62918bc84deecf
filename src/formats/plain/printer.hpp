// Prints terms and rules with operators, and with only the brackets that reading them needs.
#pragma once

#include <iosfwd>

#include "automaton/rules/rule_set.hpp"
#include "formats/plain/operators.hpp"
#include "runtime/term/term_view.hpp"

namespace setjit::formats {

/// Ends early once `out` has failed.
void print_with(const Operators& operators, std::ostream& out, const runtime::TermView& view,
                runtime::TermView::Handle term);
void print_with(const Operators& operators, std::ostream& out, const automaton::RuleSet& rules,
                const automaton::Rule& rule);

}  // namespace setjit::formats
