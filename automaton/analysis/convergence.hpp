// A quick proof that the order of steps does not matter, as it does not in a completed theory.
//
// The outermost strategy may take exponentially more steps there than one that forces what a
// pattern looks at, as it distributes over terms that have not been simplified.
//
// The *theory* is the symbols that have a pattern with a call inside, and all that their rules
// reach. It must fall in a path order, and its inner critical pairs must join. The other rules are
// a program around it, which may depend on rule order and conditions, and need only end. Every term
// then has an innermost normal form, and by induction on the path order no step that respects rule
// order changes it.
#pragma once

#include <vector>

#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// False also where no proof is found in some milliseconds, and for conditions that bind variables.
bool prove_convergent(const RuleSet& rules);
/// The same for the rules of some symbols, which must include all that those rules mention.
bool prove_convergent(const RuleSet& rules, const std::vector<bool>& part);

/// Whether some of the user's rules might rewrite a call to another call for ever, as `loop ->
/// loop` does. A rule with conditions is taken to have them so that it ends.
bool may_loop_at_the_root(const RuleSet& rules);

}  // namespace setjit::automaton
