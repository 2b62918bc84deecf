#include "automaton/construction/derivative.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

namespace setjit::automaton {
namespace {

/// The obligations of the subpattern's arguments are open from now on, as their parent is met.
void reduce(Progress& progress, std::uint32_t obligation) {
  progress.seen.add(obligation, obligation + 1);
  progress.met.add(obligation, obligation + 1);
}

}  // namespace

Derivatives::Derivatives(SetAutomaton& automaton, std::span<const Goal> goals, Position label,
                         AtThunk at_thunk)
    : automaton_(automaton), goals_(goals), at_thunk_(std::move(at_thunk)) {
  Positions& positions = automaton.patterns().positions();
  Position announced;
  Position within;  // The label, as the goals that announce there see it.
  Position spent;   // A blocker at or above it. A blocked goal has no obligation left under that.
  obligations_.reserve(goals.size());
  lasting_.reserve(goals.size());
  for (std::size_t index = 0; index < goals.size(); ++index) {
    const Goal& goal = goals[index];
    if (goal.announcement.position != announced) {
      announced = goal.announcement.position;
      within = positions.relative(announced, label);
      spent = {};
    }
    if (goal->blocker && within &&
        (goal->blocker == spent || positions.is_prefix(goal->blocker, within))) {
      spent = goal->blocker;
      obligations_.push_back(no_obligation);
      lasting_.push_back(index);
      continue;
    }
    const Pattern& pattern = automaton.patterns()[goal.rule()];
    const auto found = within ? pattern.find(within) : std::nullopt;
    const bool is_open =
        found && !goal->seen.contains(*found) && goal->seen.contains(pattern[*found].parent);
    obligations_.push_back(is_open ? *found : no_obligation);
    if (is_open) wanted_[pattern[*found].symbol].push_back(index);
    if (!is_open || is_under_thunk(index)) lasting_.push_back(index);
  }
}

bool Derivatives::is_under_thunk(std::size_t goal) const {
  const Pattern& pattern = automaton_.patterns()[goals_[goal].rule()];
  return !goals_[goal]->met.contains(pattern[obligations_[goal]].parent);
}

std::vector<std::size_t> Derivatives::survivors(Head head) const {
  std::vector<std::size_t> indices;
  if (head.is_thunk) {
    indices.resize(goals_.size());
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
  }
  const auto wanting = wanted_.find(head.symbol);
  if (wanting == wanted_.end()) return lasting_;
  std::ranges::set_union(lasting_, wanting->second, std::back_inserter(indices));
  return indices;
}

std::vector<Goal> Derivatives::by(Head head, std::vector<Announcement>* outputs) const {
  std::vector<Goal> derived;
  Progress progress;
  const std::vector<std::size_t> surviving = survivors(head);
  derived.reserve(surviving.size());
  for (const std::size_t index : surviving) {
    const Goal& goal = goals_[index];
    const std::uint32_t obligation = obligations_[index];
    if (obligation == no_obligation) {
      derived.push_back(goal);
      continue;
    }
    progress = *goal.progress;
    if (head.is_thunk || is_under_thunk(index)) {
      at_thunk_(progress, goal.rule(), obligation, head);
    } else {
      reduce(progress, obligation);
    }
    derived.push_back({goal.announcement, automaton_.intern(progress)});
    if (outputs != nullptr && automaton_.is_complete(derived.back())) {
      outputs->push_back(goal.announcement);
    }
  }
  return derived;
}

}  // namespace setjit::automaton
