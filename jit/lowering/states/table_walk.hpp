// Following the automaton's table, for states that have not earned their code yet.
//
// With many deep rules that overlap, nearly every term meets new states, and most of the states
// next to those are never met. So a function that goes on from a state is not compiled at its first
// calls. Its inspections are made here, on the words that it was called with.
//
// A walk takes no step itself. Where a state does, the walk *leaves* for a function that many
// states share; see walk_exits.hpp. If the match may go on after that, the function is handed a
// *bookmark*, which is a node with the state and the subterms in hand, and calls the walk again
// with it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include <tsl/robin_map.h>

#include "jit/lowering/states/walk_exits.hpp"
#include "runtime/native/code.hpp"

namespace setjit::jit {

class TableWalk {
public:
  TableWalk(RuleBook& book, automaton::RewriteAutomaton& automaton, CallPolicy& calls,
            Functions& functions, Constants& constants, const CodeTable& table)
      : book_(book),
        automaton_(automaton),
        functions_(functions),
        tuning_(calls.tuning()),
        iterated_(constants.iterated()),
        table_(table),
        exits_(book, automaton, calls, functions, constants) {}

  /// As `runtime::Code::follow_table`. It builds states only if it has `on_progress`, which is then
  /// called now and then, and may throw.
  FunctionId follow(FunctionId function, const runtime::PendingCall& call,
                    const std::function<void()>& on_progress);
  /// The symbol whose states the latest walk has followed.
  Symbol symbol() const { return symbol_; }

private:
  using Action = automaton::Action;
  using Word = runtime::Word;

  /// A function at which walks start, as long as it has some left.
  struct Gate {
    bool takes_bookmark = false;  ///< That has the rest.
    Mode mode = Mode::force;
    Symbol symbol;
    State state;
    std::uint32_t walks_left = 0;
    std::vector<TermId> parameters;
  };
  /// What a walk needs of a state, and of an edge. Most of its time goes to fetching these.
  struct Stop {
    const Action* action = nullptr;  ///< Null until a walk has come here.
    TermId label;                    ///< The variable that an inspection reads.
    TermId blocker;                  ///< The one whose thunk the state rewrites.
    bool wants_literal = false;
    bool compares = false;  ///< And no rival races that.
  };
  struct Hop {
    State target;  ///< None where it takes native code to open the symbol.
    std::span<const TermId> arguments;
  };
  struct KeyHash {
    std::size_t operator()(std::uint64_t key) const { return runtime::hash_combine(0, key); }
  };
  template <class Value>
  using ByKey = tsl::robin_map<std::uint64_t, Value, KeyHash>;

  // table_walk.cpp. These give no state where it takes native code to go on, and nothing where
  // something has to be built that may not be.
  std::optional<State> successor(State state);
  std::optional<State> inspect(State state, const Stop& stop);
  State compare(const Action& action);
  void add_stop(State state);
  Hop make_hop(const Action& action, automaton::Head head);
  void hold(TermId variable, Word word) {
    if (variable.index() >= values_.size()) values_.resize(book_.pool().size());
    if (values_[variable.index()] == 0) held_.push_back(variable);
    values_[variable.index()] = word;
  }
  /// Zero for a variable that is not in hand, such as an argument of a wide symbol.
  Word value_of(TermId variable) const {
    return variable.index() < values_.size() ? values_[variable.index()] : 0;
  }

  // walk_gates.cpp
  Gate& gate_of(FunctionId function);
  State enter(const Gate& gate, const runtime::PendingCall& call);
  FunctionId leave(State state, const runtime::PendingCall& call);
  Word build(std::span<const WalkExit::Part> parts, const runtime::PendingCall& call);
  Word bookmark(State state, const runtime::PendingCall& call);

  RuleBook& book_;
  automaton::RewriteAutomaton& automaton_;
  Functions& functions_;
  const Tuning& tuning_;
  const runtime::IteratedSymbols& iterated_;
  const CodeTable& table_;
  WalkExits exits_;

  tsl::robin_map<FunctionId, Gate> gates_;
  std::vector<Stop> stops_;                 ///< By state.
  ByKey<Hop> hops_;                         ///< By state and head.
  ByKey<WalkExit> known_exits_;             ///< By state, symbol and mode.
  ByKey<Symbol> literals_;                  ///< By word, for those that need no node.
  tsl::robin_map<TermId, TermId> carried_;  ///< As `Variables::carried`, which is slow.
  /// By position and arity: the variables of the arguments there.
  std::unordered_map<std::uint64_t, std::vector<TermId>> arguments_;

  // Of the walk that is under way.
  Symbol symbol_;
  Mode mode_ = Mode::force;
  bool may_build_ = false;
  std::vector<Word> values_;  ///< By variable.
  std::vector<TermId> held_;  ///< The variables that have a value.
  std::vector<Word> fields_;  ///< Of the next node.
  std::vector<Word> built_;   ///< The parts of a result.
};

}  // namespace setjit::jit
