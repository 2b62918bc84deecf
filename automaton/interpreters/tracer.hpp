// An interpreter of the automaton that native code follows, which reports each step.
//
// It makes the moves that jit/lowering/state_lowering.hpp lowers, on a graph like the native heap,
// so it ends in the same normal form. It takes each step as the rules spell it, where native code
// may fuse several or take one early.
#pragma once

#include <cstdint>
#include <unordered_map>

#include <tsl/robin_map.h>

#include "automaton/analysis/strictness.hpp"
#include "automaton/interpreters/step.hpp"
#include "automaton/interpreters/task.hpp"
#include "automaton/interpreters/term_graph.hpp"
#include "automaton/set_automaton.hpp"

namespace setjit::automaton::interpreters {

/// A rule set's automaton and analyses, apart from those that compiling threads use.
struct TracePlan {
  explicit TracePlan(const RuleSet& rules) : book(rules) {}
  TracePlan(const TracePlan&) = delete;

  RuleBook book;
  const OrderSensitivity sensitivity{book};
  const Strictness strictness{book, sensitivity};
  SetAutomaton automaton{book, sensitivity};
};

/// One run.
class Tracer {
public:
  Tracer(TracePlan& plan, const runtime::Language& language, Terms& terms, Budget& budget,
         const Observer& observer)
      : plan_(plan),
        language_(language),
        terms_(terms),
        budget_(budget),
        observer_(observer),
        graph_(plan.book, terms, budget) {}

  /// A step inside a condition is reported where its redex is also part of the term.
  Word normalize(Word term);

private:
  using Node = TermGraph::Node;
  using Built = std::unordered_map<TermId, Node*>;

  /// What native code keeps in registers for one call.
  struct Frame {
    tsl::robin_map<Position, Node*> at;
    /// By left-hand side: what the conditions of rules that failed have built.
    std::unordered_map<TermId, Built> built;
  };

  Task normalize(Node* node);
  Task force(Node* node);
  Task advance(Node* node, std::int32_t watch);
  Task run_automaton(Node* node, std::int32_t watch);
  Task try_builtin(Node* node);
  Task force_needed(Node* node);
  Task compare_repeats(const Frame& frame, const Action& move);
  Task apply_rule(Node* node, Frame& frame, State state);
  Task compare(Node* left, Node* right, bool rewrite);

  Node* build(TermId term, const Frame& frame, Built& built);
  void open(Frame& frame, Position position, const Node* node);
  void overwrite(Node* node, Node* result, RuleId rule);

  TracePlan& plan_;
  const runtime::Language& language_;
  Terms& terms_;
  Budget& budget_;
  const Observer& observer_;
  TermGraph graph_;
  Node* root_ = nullptr;
  bool has_stepped_ = false;  ///< Since the last poll. A step takes as long as the term is large.
};

}  // namespace setjit::automaton::interpreters
