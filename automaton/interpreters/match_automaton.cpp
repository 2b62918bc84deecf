#include "automaton/interpreters/match_automaton.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace setjit::automaton::interpreters {
namespace {

bool is_prefix(const Positions& positions, Position prefix, Position position) {
  if (prefix == root_position) return true;
  while (positions.depth(position) > positions.depth(prefix)) position = positions.parent(position);
  return position == prefix;
}

/// The paper's `reduce`, for an obligation that has been met: those of its arguments replace it.
void add_arguments(const Positions& positions, const Pattern& pattern,
                   MatchGoal::Obligation obligation, MatchGoal& goal) {
  const std::uint32_t end = pattern[obligation.subpattern].end;
  for (std::uint32_t part = obligation.subpattern + 1; part < end; part = pattern[part].end) {
    goal.obligations.push_back(
        {obligation.slot + positions.last_index(pattern[part].position), part});
  }
}

}  // namespace

std::vector<RuleId> numbered_rules(const RuleSet& rules) {
  std::vector<RuleId> numbered;
  for (std::size_t i = 0; i < rules.rules.size(); ++i) {
    if (!rules.rules[i].built_in) numbered.emplace_back(i);
  }
  return numbered;
}

MatchAutomaton::MatchAutomaton(const RuleSet& rules, const std::vector<RuleId>& chosen,
                               Relation relation, bool builtins)
    : signature_(rules.signature), relation_(relation), starting_(signature_.symbol_count()) {
  for (std::uint32_t i = 0; builtins && i < starting_.size(); ++i) {
    if (signature_[Symbol{i}].builtin != nullptr) starting_[i].emplace_back();
  }
  for (const RuleId rule : chosen) {
    const TermId lhs = rules.rules[rule.index()].lhs;
    patterns_.try_emplace(rule, rules.pool, lhs, positions_);
    starting_[rules.pool.symbol(lhs).index()].push_back(rule);
  }
  intern({.frontier = {root_position}});
}

const Hypertransition& MatchAutomaton::transition(MatchState state, Symbol symbol) {
  State& source = states_[state.index()];
  if (symbol) {
    const auto edge = source.edges.find(symbol);
    if (edge != source.edges.end() && edge->second != nullptr) return *edge->second;
    if (edge != source.edges.end() || starts_goals(symbol)) {
      return *(source.edges[symbol] = &build(source, symbol));
    }
  }
  const std::uint32_t arity = symbol ? signature_[symbol].arity() : 0;
  const auto edge = source.default_edges.find(arity);
  if (edge != source.default_edges.end()) return *edge->second;
  return *(source.default_edges[arity] = &build(source, symbol));
}

bool MatchAutomaton::explore(std::size_t most_edges) {
  for (std::size_t state = 0; state < size(); ++state) {
    for (std::uint32_t symbol = 0; symbol < signature_.symbol_count(); ++symbol) {
      if (edge_count() >= most_edges) return false;
      transition(MatchState{state}, Symbol{symbol});
    }
  }
  return true;
}

const Hypertransition& MatchAutomaton::build(const State& state, Symbol symbol) {
  Hypertransition transition{.arity = symbol ? signature_[symbol].arity() : 0};
  MatchGoals derivative = derive(state, symbol, transition);
  std::ranges::sort(transition.outputs, {}, [&](const Announcement& output) {
    return std::pair(positions_.depth(output.position), output);
  });

  const std::vector<std::uint32_t> class_of = partition(derivative);
  std::vector<MatchGoals> classes;
  std::vector<std::uint32_t> new_slots;
  for (std::uint32_t slot = 0; slot < class_of.size(); ++slot) {
    if (class_of[slot] == classes.size()) {
      classes.emplace_back();
      transition.targets.emplace_back();
    }
    new_slots.push_back(static_cast<std::uint32_t>(classes[class_of[slot]].frontier.size()));
    classes[class_of[slot]].frontier.push_back(derivative.frontier[slot]);
    transition.targets[class_of[slot]].slots.push_back(slot);
  }
  for (MatchGoal& goal : derivative.goals) {
    MatchGoals& own = classes[class_of[goal.obligations.front().slot]];
    for (auto& obligation : goal.obligations) obligation.slot = new_slots[obligation.slot];
    own.goals.push_back(std::move(goal));
  }
  for (std::size_t i = 0; i < classes.size(); ++i) {
    transition.targets[i].shift = lift(classes[i]);
    transition.targets[i].state = intern(std::move(classes[i]));
  }
  bytes_ += 2 * sizeof transition + 2 * classes.size() * sizeof(Hypertransition::Target) +
            class_of.size() * sizeof(std::uint32_t) +
            transition.outputs.size() * sizeof(Announcement);
  return transitions_.emplace_back(std::move(transition));
}

/// The paper's deriv(s, f). Goals that have no obligation left become `transition`'s outputs.
MatchGoals MatchAutomaton::derive(const State& state, Symbol symbol, Hypertransition& transition) {
  const std::uint32_t label = state.label_slot;
  const std::vector<Position>& frontier = state.goals->frontier;
  MatchGoals derivative{.frontier = {frontier.begin(), frontier.begin() + label}};
  for (std::uint32_t i = 0; i < transition.arity; ++i) {
    derivative.frontier.push_back(positions_.child(state.label, i));
  }
  derivative.frontier.insert(derivative.frontier.end(), frontier.begin() + label + 1,
                             frontier.end());

  const auto add_derivative = [&](const MatchGoal& goal) {
    MatchGoal derived{.announcement = goal.announcement};
    for (const auto& [slot, subpattern] : goal.obligations) {
      if (slot != label) {
        derived.obligations.push_back(
            {slot < label ? slot : slot + transition.arity - 1, subpattern});
        continue;
      }
      const Pattern& own = pattern(goal.announcement.rule);
      if (own[subpattern].symbol != symbol) return;
      add_arguments(positions_, own, {slot, subpattern}, derived);
    }
    if (derived.obligations.empty()) return transition.outputs.push_back(derived.announcement);
    if (relation_ == Relation::outermost_preserving) ++derived.announcement.age;
    derivative.goals.push_back(std::move(derived));
  };
  std::ranges::for_each(state.goals->goals, add_derivative);
  if (!symbol) return derivative;
  for (const RuleId rule : starting_[symbol.index()]) {
    MatchGoal fresh{.announcement = {state.label, rule}};
    if (rule) fresh.obligations.push_back({label, 0});
    add_derivative(fresh);
  }
  return derivative;
}

/// For each slot, the equivalence class of the goals there. Classes are numbered left to right.
std::vector<std::uint32_t> MatchAutomaton::partition(const MatchGoals& derivative) const {
  std::vector<std::uint32_t> leaders(derivative.frontier.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader = [&](std::uint32_t slot) {
    while (leaders[slot] != slot) slot = leaders[slot] = leaders[leaders[slot]];
    return slot;
  };
  const auto join = [&](std::uint32_t one, std::uint32_t other) {
    one = leader(one);
    other = leader(other);
    leaders[std::max(one, other)] = std::min(one, other);
  };

  std::set<Position> announced;
  for (const MatchGoal& goal : derivative.goals) {
    const std::uint32_t first = goal.obligations.front().slot;
    const Position position = goal.announcement.position;
    if (relation_ == Relation::direct) {
      for (const MatchGoal::Obligation& obligation : goal.obligations) join(first, obligation.slot);
    } else if (announced.insert(position).second) {
      for (std::uint32_t slot = 0; slot < leaders.size(); ++slot) {
        if (is_prefix(positions_, position, derivative.frontier[slot])) join(first, slot);
      }
    }
  }

  std::vector<std::uint32_t> class_of(leaders.size());
  for (std::uint32_t slot = 0, count = 0; slot < leaders.size(); ++slot) {
    class_of[slot] = leader(slot) == slot ? count++ : class_of[leader(slot)];
  }
  return class_of;
}

/// Takes the greatest common prefix off all positions, and returns it. Dependent goals announce on
/// one path, so that prefix is the topmost announcement.
Position MatchAutomaton::lift(MatchGoals& goals) {
  if (goals.goals.empty()) return std::exchange(goals.frontier.front(), root_position);
  Position prefix = goals.frontier.front();
  for (const MatchGoal& goal : goals.goals) {
    const Position position = goal.announcement.position;
    if (positions_.depth(position) < positions_.depth(prefix)) prefix = position;
  }
  const auto shorten = [&, depth = positions_.depth(prefix)](Position& position) {
    if (depth == 0) return;
    const std::vector<std::uint32_t> path = positions_.path(position);
    position = root_position;
    for (std::size_t i = depth; i < path.size(); ++i)
      position = positions_.child(position, path[i]);
  };
  std::ranges::for_each(goals.frontier, shorten);
  for (MatchGoal& goal : goals.goals) shorten(goal.announcement.position);
  std::ranges::sort(goals.goals, {}, &MatchGoal::announcement);
  return prefix;
}

MatchState MatchAutomaton::intern(MatchGoals goals) {
  if (const auto known = ids_.find(goals); known != ids_.end()) return known->second;
  const auto entry = ids_.emplace(std::move(goals), size()).first;
  const MatchGoals& own = entry->first;

  const bool leftmost = relation_ == Relation::outermost_preserving;
  State state{.goals = &own, .label_slot = leftmost && !own.goals.empty() ? UINT32_MAX : 0};
  for (const MatchGoal& goal : own.goals) {
    bytes_ += 2 * sizeof goal + goal.obligations.size() * sizeof(MatchGoal::Obligation);
    if (goal.announcement.position != root_position) continue;
    state.label_slot = leftmost ? std::min(state.label_slot, goal.obligations.front().slot)
                                : std::max(state.label_slot, goal.obligations.back().slot);
  }
  state.label = own.frontier[state.label_slot];
  for (const MatchGoal& goal : own.goals) {
    for (const auto& [slot, subpattern] : goal.obligations) {
      if (slot != state.label_slot) continue;
      state.edges[pattern(goal.announcement.rule)[subpattern].symbol] = nullptr;
    }
  }
  bytes_ += 2 * sizeof state + own.frontier.size() * sizeof(Position);
  states_.push_back(std::move(state));
  return entry->second;
}

std::size_t MatchAutomaton::GoalsHash::operator()(const MatchGoals& goals) const {
  std::size_t hash = 0;
  const auto add = [&](std::uint64_t high, std::uint32_t low) {
    hash = runtime::hash_combine(hash, high << 32U | low);
  };
  for (const Position position : goals.frontier) add(0, position.index());
  for (const auto& [obligations, announcement] : goals.goals) {
    add(announcement.position.index(), announcement.rule.index());
    for (const auto& [slot, subpattern] : obligations) add(slot, subpattern);
  }
  return hash;
}

}  // namespace setjit::automaton::interpreters
