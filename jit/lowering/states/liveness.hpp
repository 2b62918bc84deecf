// The variables that a state needs. A function that starts at that state takes them as parameters.
#pragma once

#include <vector>

#include "automaton/rewriting/rewrite_automaton.hpp"
#include "jit/lowering/emission/call_policy.hpp"
#include "jit/lowering/emission/functions.hpp"

namespace setjit::jit {

class Liveness {
public:
  Liveness(RuleBook& book, const automaton::RewriteAutomaton& automaton, CallPolicy& calls)
      : book_(book), automaton_(automaton), calls_(calls) {}

  /// The variables that a state of `symbol`, or any after it, may read before setting.
  std::vector<TermId> live_in(State state, Symbol symbol, Mode mode) const;
  /// The function that goes on from a state.
  FunctionInfo continuation(State state, Symbol symbol, Mode mode) const {
    return {
        .mode = mode, .symbol = symbol, .state = state, .parameters = live_in(state, symbol, mode)};
  }

private:
  RuleBook& book_;
  const automaton::RewriteAutomaton& automaton_;
  CallPolicy& calls_;
  Variables variables_{book_};
};

}  // namespace setjit::jit
