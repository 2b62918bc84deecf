#include "automaton/rewriting/rewrite_automaton.hpp"

#include <algorithm>
#include <utility>

#include "automaton/rewriting/action_order.hpp"
#include "automaton/rewriting/checks.hpp"

namespace setjit::automaton {
namespace {

std::span<const Goal> goals_at_root(const GoalSet& set) {
  const auto is_at_root = [](const Goal& goal) {
    return goal.announcement.position == root_position;
  };
  return {set.goals.begin(), std::ranges::partition_point(set.goals, is_at_root)};
}

}  // namespace

const Edge& Action::after(Head head) const {
  std::vector<Edge>& edges = head.is_thunk ? thunks : stable;
  Edge& other = head.is_thunk ? other_thunk : other_stable;
  const auto found = std::ranges::lower_bound(edges, head.symbol, {}, &Edge::symbol);
  Edge& edge = found != edges.end() && found->symbol == head.symbol ? *found : other;
  if (edge.transition.targets.empty()) edge = build_edge({edge.symbol, head.is_thunk});
  return edge;
}

RewriteAutomaton::RewriteAutomaton(RuleBook& book, const OrderSensitivity& sensitivity,
                                   bool share_inspections)
    : book_(book),
      sensitivity_(sensitivity),
      share_inspections_(share_inspections),
      builder_(book.left_hand_sides(), Relation::outermost_preserving) {}

State RewriteAutomaton::initial(Symbol symbol) {
  if (const auto known = initial_.find(symbol); known != initial_.end()) return known->second;
  const State state = intern(blocking_.fresh_goals(symbol, root_position));
  return initial_[symbol] = state;
}

std::span<const Goal> RewriteAutomaton::goals(State state) const {
  return goals_at_root(builder_[state]);
}

const Goal& RewriteAutomaton::goal(State state, RuleId rule) const {
  return *std::ranges::lower_bound(goals(state), rule, {}, &Goal::rule);
}

const Action& RewriteAutomaton::action(State state) {
  if (state.index() < actions_.size() && actions_[state.index()]) return *actions_[state.index()];
  Action action = choose_action(book_, sensitivity_, goals(state));
  switch (action.kind) {
    case Action::Kind::inspect:
      add_edges(action, state);
      break;
    case Action::Kind::rewrite_inside:
      action.next = intern(blocking_.pruned(goals(state)));
      add_inner_target(action, state);
      break;
    case Action::Kind::compare_standing:
    case Action::Kind::compare:
      add_comparison(action, state);
      break;
    case Action::Kind::check:
      add_checks(action, state);
      break;
    case Action::Kind::fire:
      action.checks = {{action.rule, goal(state, action.rule)->carried}};
      break;
    case Action::Kind::stuck:
      break;
  }
  edge_bytes_ += sizeof action + 2 * sizeof(Edge) * (action.stable.size() + action.thunks.size());
  actions_.resize(size());
  return *(actions_[state.index()] = std::make_unique<const Action>(std::move(action)));
}

void RewriteAutomaton::add_edges(Action& action, State source) {
  const std::span<const Goal> own = goals(source);
  Derivatives outer = blocking_.derivatives(own, action.position);
  std::set<Head> heads = inner_.wanted(builder_[source], action.position);
  for (const auto& [symbol, wanted_by] : outer.wanted()) {
    const auto matches_thunks = [&](std::size_t i) { return book_[own[i].rule()].matches_thunks; };
    heads.insert({symbol});
    if (book_.is_defined(symbol) && std::ranges::any_of(wanted_by, matches_thunks)) {
      heads.insert({symbol, true});
    }
  }

  // Each edge may lead to a state with all the goals, and where those are many, few edges are
  // taken.
  const bool waits = own.size() > few_goals || is_crowded(book_[own.front().rule()].head());
  const auto first_form = [&](Head head) {
    return waits ? Edge{head.symbol} : edge(source, outer, {action.position, head});
  };
  action.other_stable = first_form({});
  action.other_thunk = first_form({.is_thunk = true});
  for (const Head head : heads)
    (head.is_thunk ? action.thunks : action.stable).push_back(first_form(head));
  if (!waits) return;
  edge_bytes_ += own.size() * sizeof(Goal);  // About what `outer` takes.
  action.build_edge = [this, source, label = action.position, kept = std::move(outer)](Head head) {
    return edge(source, kept, {label, head});
  };
}

Edge RewriteAutomaton::edge(State source, const Derivatives& outer, const Inspection& read) {
  const GoalSet& before = builder_[source];
  Edge result{.symbol = read.head.symbol};
  GoalSet set{.goals = outer.by(read.head, &result.transition.outputs),
              .lookahead = before.lookahead};
  set.goals.insert(set.goals.end(), before.goals.begin() + std::ssize(goals(source)),
                   before.goals.end());
  const Goal& first = before.goals.front();
  if (share_inspections_ && !is_crowded(book_[first.rule()].head())) inner_.share(set, read);

  std::vector<Hypertransition::Target>& targets = result.transition.targets;
  if (const State next = first->is_tried_alone ? successor_of(first.rule(), set.goals) : State{}) {
    targets = {{next, root_position}};
  } else if (goals_at_root(set).empty()) {
    targets = inner_targets(inner_.invariant_part(set, root_position));
    targets.insert(targets.begin(), {intern({}), root_position});
  } else {
    drop_useless_inner_goals(set);
    targets = builder_.targets(std::move(set));
  }
  return result;
}

/// A step prunes the inner goals. Dropping them just before keeps them from multiplying the states
/// that take the step, and so the copies of a right-hand side in the code.
void RewriteAutomaton::drop_useless_inner_goals(GoalSet& set) {
  if (set.lookahead.empty()) return;
  const std::span<const Goal> outer = goals_at_root(set);
  const Action next = choose_action(book_, sensitivity_, outer);
  if (next.kind == Action::Kind::inspect) return;
  GoalSet kept;
  if (next.kind == Action::Kind::rewrite_inside) kept = inner_.under(set, next.position);
  kept.goals.insert(kept.goals.begin(), outer.begin(), outer.end());
  set = std::move(kept);
}

/// Once they are lifted, the goals at a target's root no longer need what they have taken.
std::vector<Hypertransition::Target> RewriteAutomaton::inner_targets(GoalSet inner) {
  return builder_.targets(std::move(inner), {}, [this](GoalSet& lifted) {
    inner_.drop_used_lookahead(lifted);
    drop_useless_inner_goals(lifted);
  });
}

// A thunk that is forced whole has its needed arguments forced first, and those steps may change
// what was read under other thunks. So it gets only what no step can change.
void RewriteAutomaton::add_inner_target(Action& action, State source) {
  const GoalSet& set = builder_[source];
  if (set.lookahead.empty()) return;
  const bool is_forced_whole = action.visible_depth == Action::no_step_visible;
  for (const Hypertransition::Target& target :
       inner_targets(is_forced_whole ? inner_.invariant_part(set, action.position)
                                     : inner_.under(set, action.position))) {
    if (target.shift == action.position) action.inner = target;
  }
  if (!action.inner.state || is_forced_whole) return;

  // A goal that matches no thunk has not had its say in what was told apart under this one.
  const auto has_not_looked = [&](const Goal& goal) {
    const PlacedRule& rule = book_[goal.rule()];
    const auto obligation = rule.pattern.find(action.position);
    return !rule.matches_thunks && obligation &&
           rule.pattern[*obligation].symbol == action.inner.root;
  };
  if (std::ranges::any_of(goals(source), has_not_looked)) return;
  GoalSet after = inner_.once_stuck(set, action.position, blocking_.pruned(goals(source)));
  drop_useless_inner_goals(after);
  action.if_inner_is_stuck = builder_.intern(std::move(after));
}

// One comparison serves all the rules that have this left-hand side.
void RewriteAutomaton::add_comparison(Action& action, State source) {
  const PlacedRule& rule = book_[action.rule];
  const auto is_served = [&](const Goal& goal) {
    const PlacedRule& other = book_[goal.rule()];
    return other.lhs == rule.lhs && other.built_in == rule.built_in && !goal->blocker &&
           goal->repeats != Progress::Repeats::equal &&
           goal->seen == this->goal(source, action.rule)->seen;
  };
  const auto with_repeats = [&](Progress::Repeats repeats) {
    std::vector<Goal> changed(goals(source).begin(), goals(source).end());
    for (Goal& goal : changed) {
      if (!is_served(goal)) continue;
      blocking_.update(goal, [&](Progress& progress) { progress.repeats = repeats; });
    }
    return intern(std::move(changed));
  };
  const bool takes_steps = action.kind == Action::Kind::compare;
  action.next = with_repeats(Progress::Repeats::equal);
  if (!takes_steps) action.undecided = with_repeats(Progress::Repeats::undecided);
  if (action.rival) action.undecided = intern(blocking_.pruned(goals(source)));

  std::vector<Goal> rest;
  for (Goal goal : goals(source)) {
    if (!is_served(goal) || survives_failure(goal)) rest.push_back(goal);
  }
  Goal own = goal(source, action.rule);
  action.otherwise = intern(takes_steps && !survives_failure(own) ? blocking_.pruned(rest) : rest);
}

void RewriteAutomaton::add_checks(Action& action, State source) {
  std::vector<Goal> rest(goals(source).begin(), goals(source).end());
  const auto own = rest.begin() + (&goal(source, action.rule) - goals(source).data());
  action.checks = plan_checks(book_, blocking_, rest, own - rest.begin());
  if (!survives_failure(*own)) {
    rest.erase(own, own + std::ssize(action.checks));
    rest = blocking_.pruned(rest);
  }
  action.otherwise = intern(std::move(rest));
}

/// A rule that fails on the arguments of a thunk may yet hold on those of the thunk's result. Its
/// goal is then blocked by that thunk.
bool RewriteAutomaton::survives_failure(Goal& goal) const {
  const Pattern& pattern = book_[goal.rule()].pattern;
  const std::uint32_t open = goal->met.next_missing(0);
  if (open == pattern.size()) return false;
  blocking_.update(goal, [&](Progress& progress) { progress.blocker = pattern[open].position; });
  return true;
}

}  // namespace setjit::automaton
