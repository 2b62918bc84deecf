#pragma once

#include <iosfwd>

#include "automaton/rules/rule_set.hpp"
#include "runtime/term/term_view.hpp"

namespace setjit::mcrl2 {

class Closures;

/// Prints as mCRL2 does, with no bracket that precedence makes needless. The whole is bracketed if
/// it binds less tightly than `precedence`.
void print(std::ostream& out, const Closures& closures, const runtime::TermView& view,
           runtime::TermView::Handle term, int precedence = 0);

/// `condition -> lhs = rhs;`
void print(std::ostream& out, const Closures& closures, const automaton::RuleSet& rules,
           const automaton::Rule& rule);

}  // namespace setjit::mcrl2
