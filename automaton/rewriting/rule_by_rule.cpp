// The fallback for an automaton that grows out of bounds: the rules of a symbol are tried one after
// another, each in states of its own. That reads a symbol once for each rule, but the number of
// states is the sum of the patterns' sizes, where the set automaton's may be their product.

#include <algorithm>

#include "automaton/rewriting/action_order.hpp"
#include "automaton/rewriting/rewrite_automaton.hpp"

namespace setjit::automaton {

// Conditions and repeated variables take steps, which later rules share or must not wait for. And
// where patterns match thunks, the order in which they are read can decide the normal form.
bool RewriteAutomaton::can_go_rule_by_rule(State state) const {
  const std::span<const Goal> own = goals(state);
  return own.size() > 1 && !own.front()->needs_full_states &&
         !sensitivity_.has_single_step_sorts() &&
         std::ranges::all_of(book_.rules_of(book_[own.front().rule()].head()), [&](RuleId id) {
           return book_[id].conditions.empty() && book_[id].equalities.empty();
         });
}

State RewriteAutomaton::rule_by_rule(RuleId first) {
  std::vector<Goal> goals = goals_from(first);
  goals.resize(1);
  blocking_.update(goals.front(), [](Progress& progress) { progress.is_tried_alone = true; });
  return intern(std::move(goals));
}

std::vector<Goal> RewriteAutomaton::goals_from(RuleId first) {
  std::vector<Goal> goals = blocking_.fresh_goals(book_[first].head(), root_position);
  std::erase_if(goals, [&](const Goal& goal) { return goal.rule() < first; });
  return goals;
}

/// Where an edge leads if the goal that is tried alone cannot go on by itself. None if it can.
State RewriteAutomaton::successor_of(RuleId alone, std::span<const Goal> derived) {
  const std::span<const RuleId> rules = book_.rules_of(book_[alone].head());
  const std::span<const RuleId> later(std::ranges::upper_bound(rules, alone), rules.end());
  if (derived.empty()) return later.empty() ? intern({}) : rule_by_rule(later.front());

  // A later rule that agrees with this one must not wait for a thunk, so that takes the full
  // states.
  const auto is_free = [&](RuleId other) {
    return book_.overlap(alone, other) != Overlap::none && !book_.waits_for(other, alone);
  };
  if (choose_action(book_, sensitivity_, derived).kind == Action::Kind::rewrite_inside &&
      std::ranges::any_of(later, is_free)) {
    std::vector<Goal> all = goals_from(alone);
    for (Goal& goal : all) {
      blocking_.update(goal, [](Progress& progress) { progress.needs_full_states = true; });
    }
    return intern(std::move(all));
  }
  return {};
}

}  // namespace setjit::automaton
