#include "automaton/rewriting/blocking.hpp"

namespace setjit::automaton {

std::vector<Goal> Blocking::fresh_goals(Symbol symbol, Position position) const {
  std::vector<Goal> goals = builder_.fresh_goals(symbol, position);
  for (Goal& goal : goals) {
    if (book_[goal.rule()].equalities.empty()) continue;
    update(goal, [&](Progress& progress) { progress.repeats = before_comparing(goal.rule()); });
  }
  return goals;
}

/// The strategy `lazy` goes straight to the normal forms.
Progress::Repeats Blocking::before_comparing(RuleId rule) const {
  return book_.order().compares_only_normal_forms() && !book_[rule].built_in
             ? Progress::Repeats::undecided
             : Progress::Repeats::untested;
}

Derivatives Blocking::derivatives(std::span<const Goal> goals, Position label) const {
  const auto at_thunk = [&book = book_](Progress& progress, RuleId id, std::uint32_t obligation,
                                        Head head) {
    const Pattern& pattern = book[id].pattern;
    if (!progress.blocker && pattern[obligation].symbol == head.symbol &&
        (!head.is_thunk || book[id].matches_thunks)) {
      progress.seen.add(obligation, obligation + 1);
      return;
    }
    while (!progress.met.contains(pattern[obligation].parent)) {
      obligation = pattern[obligation].parent;
    }
    // Nothing else under this thunk matters to a blocked goal, so it must not tell states apart.
    progress.seen.cover(obligation, pattern[obligation].end);
    if (!progress.blocker) progress.blocker = pattern[obligation].position;
  };
  return {builder_, goals, label, at_thunk};
}

std::vector<Goal> Blocking::pruned(std::span<const Goal> goals) const {
  std::vector<Goal> result(goals.begin(), goals.end());
  for (Goal& goal : result) {
    const bool has_read_a_thunk = goal->seen != goal->met;
    const bool compares_again = !book_[goal.rule()].equalities.empty() &&
                                (has_read_a_thunk || goal->repeats != Progress::Repeats::equal);
    if (!has_read_a_thunk && !compares_again && !goal->blocker) continue;
    update(goal, [&](Progress& progress) {
      if (has_read_a_thunk) progress.carried.clear();
      if (compares_again) progress.repeats = before_comparing(goal.rule());
      progress.seen = progress.met;
      progress.blocker = {};
    });
  }
  return result;
}

}  // namespace setjit::automaton
