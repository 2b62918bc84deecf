// Following the automaton's table, for states that have not earned their code yet.
//
// With many deep rules that overlap, nearly every term meets new states, and most of the states
// next to those are never met. So a function that goes on from a state is not compiled at its first
// calls. Its inspections and comparisons are made here, on the words that it was called with, up to
// the first state that takes a step or meets a thunk. Native code goes on from there.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <tsl/robin_map.h>

#include "jit/lowering/states/liveness.hpp"
#include "runtime/native/code.hpp"

namespace setjit::jit {

class TableWalk {
public:
  TableWalk(RuleBook& book, automaton::RewriteAutomaton& automaton, CallPolicy& calls,
            Functions& functions, const runtime::IteratedSymbols& iterated)
      : book_(book),
        automaton_(automaton),
        functions_(functions),
        iterated_(iterated),
        liveness_(book, automaton, calls) {}

  /// Counts a call. False for a function of another kind, and for one that is worth compiling now.
  bool admits(FunctionId function, const FunctionInfo& info);
  /// As `runtime::Code::follow_table`. `on_progress` is called now and then, and may throw.
  FunctionId follow(FunctionId function, const FunctionInfo& info,
                    const runtime::Arguments& arguments, const std::function<void()>& on_progress);

private:
  bool is_compiled_alone(State state);
  // These give no state where it takes native code to go on.
  State successor(State state);
  State inspect(const automaton::Action& action);
  State compare(const automaton::Action& action);
  /// Past its indirections. Nothing for a thunk, and for an argument of a wide symbol.
  std::optional<runtime::Word> stable_word_at(Position position);

  RuleBook& book_;
  automaton::RewriteAutomaton& automaton_;
  Functions& functions_;
  const runtime::IteratedSymbols& iterated_;
  Liveness liveness_;
  tsl::robin_map<FunctionId, std::uint32_t> calls_;
  tsl::robin_map<TermId, runtime::Word> values_;  ///< Of the variables, during a walk.
};

}  // namespace setjit::jit
