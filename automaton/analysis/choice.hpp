#pragma once

#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

/// Whether a symbol of the language itself is decided by a truth value in its first argument, as
/// `if` and `&&` are: its first two rules have `true` and `false` there, and variables elsewhere.
/// Even the innermost strategy rewrites its other arguments only once that choice has been made.
bool is_choice(const RuleBook& book, Symbol symbol);

}  // namespace setjit::automaton
