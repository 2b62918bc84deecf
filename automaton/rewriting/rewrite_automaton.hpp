// The set automaton that rewriting follows: rule order, blocked goals and conditions, as a layer
// over the paper's construction under the outermost-preserving relation.
//
// Each state has an `Action`, which the goals at its root decide. While those can go on, the goals
// inside them stay in the same state, and one inspection serves all. The inner goals split off in
// two cases:
//
//   the outer goals are blocked     the thunk that blocks them is entered in its lifted state
//   the outer goals are discarded   the edge has a target for each thunk, which keeps it as a bud
//
// On constructor patterns no goal reads under a thunk, and a state has only goals at its root.
// A state has edges only for the symbols that its goals mention, and two default edges.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "automaton/rewriting/action.hpp"
#include "automaton/rewriting/inner_goals.hpp"

namespace setjit::automaton {

/// References into it stay valid as it grows.
class RewriteAutomaton {
public:
  /// Without `share_inspections`, inner goals start only when their thunk is entered.
  RewriteAutomaton(RuleBook& book, const OrderSensitivity& sensitivity,
                   bool share_inspections = true);

  /// The state after reading `symbol` at the root.
  State initial(Symbol symbol);
  const Action& action(State state);
  /// The state that tries a rule, and then each later one of its symbol, with one goal at a time.
  State rule_by_rule(RuleId first);
  bool can_go_rule_by_rule(State state) const;
  bool is_crowded(Symbol symbol) const { return crowding_.is_crowded(symbol); }

  const GoalSet& operator[](State state) const { return builder_[state]; }
  /// Those that announce at the root, in rule order.
  std::span<const Goal> goals(State state) const;
  /// The goal of a rule that is among those.
  const Goal& goal(State state, RuleId rule) const;
  /// The states built so far, and about the memory that they take.
  std::size_t size() const { return builder_.size(); }
  std::size_t bytes() const { return builder_.bytes() + edge_bytes_; }

private:
  State intern(std::vector<Goal> goals) { return builder_.intern(GoalSet{std::move(goals)}); }
  void add_edges(Action& action, State source);
  Edge edge(State source, const Derivatives& outer, const Inspection& read);
  void drop_useless_inner_goals(GoalSet& set);
  std::vector<Hypertransition::Target> inner_targets(GoalSet inner);
  void add_inner_target(Action& action, State source);
  void add_comparison(Action& action, State source);
  void add_checks(Action& action, State source);
  bool survives_failure(Goal& goal) const;
  std::vector<Goal> goals_from(RuleId first);
  State successor_of(RuleId alone, std::span<const Goal> derived);

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  bool share_inspections_;
  SetAutomaton builder_;
  Blocking blocking_{book_, builder_};
  Crowding crowding_{book_};
  InnerGoals inner_{book_, sensitivity_, blocking_, crowding_};
  std::vector<std::unique_ptr<const Action>> actions_;  ///< By state; null until it is asked for.
  std::unordered_map<Symbol, State> initial_;
  std::size_t edge_bytes_ = 0;
};

}  // namespace setjit::automaton
