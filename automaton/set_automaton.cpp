#include "automaton/set_automaton.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "automaton/action_order.hpp"

namespace setjit::automaton {

State Action::after(Symbol symbol, bool is_thunk) const {
  const std::vector<Edge>& edges = is_thunk ? thunk : settled;
  const auto edge = std::ranges::lower_bound(edges, symbol, {}, &Edge::symbol);
  if (edge != edges.end() && edge->symbol == symbol) return edge->target;
  return is_thunk ? undecided : otherwise;
}

State SetAutomaton::initial(Symbol symbol) {
  if (const auto known = initial_.find(symbol); known != initial_.end()) return known->second;
  Goals goals;
  for (const RuleId rule : book_.rules_of(symbol)) {
    Goal& goal = goals.emplace_back(Goal{.rule = rule});
    goal.met.add(0, 1);
    goal.seen = goal.met;
    if (!book_[rule].equalities.empty()) goal.repeats = Goal::Repeats::untested;
  }
  return initial_[symbol] = intern(std::move(goals));
}

State SetAutomaton::intern(Goals goals) {
  const auto [entry, added] = ids_.try_emplace(std::move(goals), states_.size());
  if (added) states_.push_back({&entry->first, std::nullopt});
  return entry->second;
}

const Action& SetAutomaton::move(State state) {
  Entry& entry = states_[state.index()];
  if (entry.move) return *entry.move;

  Action move = choose_action(book_, sensitivity_, *entry.goals);
  if (move.kind == Action::Kind::inspect) {
    add_edges(move, *entry.goals);
  } else if (move.kind == Action::Kind::rewrite_inside) {
    move.next = intern(resumed(*entry.goals));
  } else if (move.kind != Action::Kind::fire && move.kind != Action::Kind::stuck) {
    add_outcomes(move, *entry.goals);
  }
  return entry.move.emplace(std::move(move));
}

/// The derivative of one goal by the symbol at one of its obligations. False where the goal ends.
bool SetAutomaton::derive(Goal& goal, std::uint32_t obligation, Symbol symbol,
                          bool is_thunk) const {
  const PlacedRule& rule = book_[goal.rule];
  const Pattern& pattern = rule.pattern;
  const bool is_for_good = !is_thunk && goal.met.contains(pattern[obligation].parent);
  if (pattern[obligation].symbol == symbol && (!is_thunk || rule.watches)) {
    goal.seen.add(obligation, obligation + 1);
    if (is_for_good) goal.met.add(obligation, obligation + 1);
    return true;
  }
  if (is_for_good) return false;

  goal.seen.add(obligation, pattern[obligation].end);
  while (!goal.met.contains(pattern[obligation].parent)) obligation = pattern[obligation].parent;
  if (!goal.blocker) goal.blocker = pattern[obligation].position;
  return true;
}

void SetAutomaton::add_edges(Action& move, const Goals& goals) {
  // A settled symbol ends most goals that want another, so its edge visits only the rest.
  std::vector<std::optional<std::uint32_t>> obligations;
  std::vector<std::size_t> everyone;
  std::vector<std::size_t> lasting;
  std::map<Symbol, std::vector<std::size_t>> wanting;
  for (const Goal& goal : goals) {
    const std::size_t index = obligations.size();
    const Pattern& pattern = book_[goal.rule].pattern;
    auto& obligation = obligations.emplace_back(pattern.find(move.position));
    if (obligation &&
        (goal.seen.contains(*obligation) || !goal.seen.contains(pattern[*obligation].parent))) {
      obligation.reset();
    }
    everyone.push_back(index);
    if (obligation) wanting[pattern[*obligation].symbol].push_back(index);
    if (!obligation || !goal.met.contains(pattern[*obligation].parent)) lasting.push_back(index);
  }

  const auto target = [&](const std::vector<std::size_t>& indices, Symbol symbol, bool is_thunk) {
    Goals derived;
    for (const std::size_t index : indices) {
      Goal goal = goals[index];
      if (!obligations[index] || derive(goal, *obligations[index], symbol, is_thunk)) {
        derived.push_back(std::move(goal));
      }
    }
    return intern(std::move(derived));
  };
  move.otherwise = target(lasting, Symbol{}, false);
  move.undecided = target(everyone, Symbol{}, true);
  for (const auto& [symbol, wanted_by] : wanting) {
    std::vector<std::size_t> indices;
    std::ranges::set_union(lasting, wanted_by, std::back_inserter(indices));
    move.settled.push_back({symbol, target(indices, symbol, false)});
    const auto watches = [&](std::size_t index) { return book_[goals[index].rule].watches; };
    if (!book_.is_defined(symbol) || std::ranges::none_of(wanted_by, watches)) continue;
    const State thunk = target(everyone, symbol, true);
    if (thunk != move.undecided) move.thunk.push_back({symbol, thunk});
  }
}

void SetAutomaton::add_outcomes(Action& move, const Goals& goals) {
  const PlacedRule& rule = book_[move.rule];
  const auto own = [&](Goals& in) { return std::ranges::find(in, move.rule, &Goal::rule); };
  const auto with_repeats = [&](Goal::Repeats repeats) {
    Goals changed = goals;
    own(changed)->repeats = repeats;
    return intern(std::move(changed));
  };
  if (move.kind != Action::Kind::check) move.next = with_repeats(Goal::Repeats::equal);
  if (move.kind == Action::Kind::compare_standing) {
    move.undecided = with_repeats(Goal::Repeats::undecided);
  }

  Goals rest = goals;
  for (Goal& goal : rest) {
    if (move.kind == Action::Kind::check && goal.rule != move.rule &&
        book_[goal.rule].lhs == rule.lhs && !goal.blocker) {
      goal.failed_siblings.push_back(move.rule);
    }
  }
  // A rule that failed on a pending subterm's arguments may yet hold on those of its result.
  if (const std::uint32_t open = own(rest)->met.next_missing(0); open < rule.pattern.size()) {
    own(rest)->blocker = rule.pattern[open].position;
  } else {
    rest.erase(own(rest));
    if (move.kind != Action::Kind::compare_standing) rest = resumed(std::move(rest));
  }
  move.otherwise = intern(std::move(rest));
}

/// The goals after steps inside the term.
SetAutomaton::Goals SetAutomaton::resumed(Goals goals) const {
  for (Goal& goal : goals) {
    const bool was_met = goal.seen == goal.met;
    if (!was_met) goal.failed_siblings.clear();
    if (!book_[goal.rule].equalities.empty() &&
        (!was_met || goal.repeats != Goal::Repeats::equal)) {
      goal.repeats = Goal::Repeats::untested;
    }
    goal.seen = goal.met;
    goal.blocker = {};
  }
  return goals;
}

}  // namespace setjit::automaton
