// The outermost strategy, as an order of preference among a state's goals.
//
// Whatever can be decided on the term as it stands comes before anything that rewrites inside it.
// A goal is *free* unless an earlier rule that disagrees with it is still alive, and only free
// goals are considered.

#include "automaton/rewriting/action_order.hpp"

#include <algorithm>
#include <optional>

namespace setjit::automaton {
namespace {

/// The open obligations of a goal that are weighed as the label. Weighing all would make a very
/// wide pattern quadratic.
constexpr std::size_t most_candidates = 16;
/// A blocked goal reads past so many thunks in the hope of being ruled out. Each one doubles the
/// states that may follow.
constexpr std::uint32_t most_thunks_passed = 64;

class Chooser {
public:
  Chooser(RuleBook& book, const OrderSensitivity& sensitivity, std::span<const Goal> goals)
      : book_(book), sensitivity_(sensitivity), goals_(goals) {}

  Action choose() {
    using enum Action::Kind;
    using enum Progress::Repeats;
    if (goals_.empty()) return {.kind = stuck};

    if (const Goal* goal = first_free([&](const Goal& g) {
          return matches(g) && g->repeats == equal && book_[g.rule()].conditions.empty();
        })) {
      return {.kind = fire, .rule = goal->rule()};
    }
    if (const Goal* goal =
            first_free([&](const Goal& g) { return matches(g) && g->repeats == untested; })) {
      return {.kind = compare_standing, .rule = goal->rule()};
    }
    if (const Goal* goal = first_free([&](const Goal& g) { return !g->blocker && !matches(g); })) {
      return {.kind = inspect, .position = *best_label(*goal, false)};
    }
    if (const Goal* goal = first_free([&](const Goal& g) { return matches(g); })) {
      if ((*goal)->repeats == equal) return {.kind = check, .rule = goal->rule()};
      return {.kind = compare, .rule = goal->rule(), .rival = rival_of(book_[goal->rule()])};
    }

    // The first goal is blocked. Its blocker is not needed if another symbol rules it out.
    const Goal& first = goals_.front();
    if (!is_certain(first->blocker) && thunks_passed(first) < most_thunks_passed) {
      if (const auto label = best_label(first, true)) return {.kind = inspect, .position = *label};
    }
    return {.kind = rewrite_inside,
            .position = first->blocker,
            .visible_depth = visible_depth(first->blocker)};
  }

private:
  const Pattern& pattern(const Goal& goal) const { return book_[goal.rule()].pattern; }
  bool matches(const Goal& goal) const {
    return !goal->blocker && goal->seen.next_missing(0) == pattern(goal).size();
  }

  /// The first goal that `is_wanted` and waits for no other.
  template <class IsWanted>
  const Goal* first_free(IsWanted is_wanted) {
    for (auto goal = goals_.begin(); goal != goals_.end(); ++goal) {
      const auto holds_up = [&](const Goal& earlier) {
        return book_.waits_for(goal->rule(), earlier.rule());
      };
      if (is_wanted(*goal) && std::none_of(goals_.begin(), goal, holds_up)) return &*goal;
    }
    return nullptr;
  }

  /// The first blocked goal that waits for no other. Where all terms end, none is needed.
  std::optional<Rival> rival_of(const PlacedRule& comparing) {
    if (comparing.built_in || book_.order().is_free()) return std::nullopt;
    const Goal* const goal = first_free([](const Goal& g) { return bool{g->blocker}; });
    if (goal == nullptr) return std::nullopt;
    const Position blocker = (*goal)->blocker;
    const auto overlaps = [&](Position other) {
      return book_.positions().relative(blocker, other) ||
             book_.positions().relative(other, blocker);
    };
    const bool is_compared = std::ranges::any_of(comparing.equalities, [&](const auto& both) {
      return overlaps(both.first) || overlaps(both.second);
    });
    const bool order_may_show = sensitivity_.has_single_step_sorts() ||
                                (sensitivity_.compares_after_each_step() && is_compared);
    return Rival{goal->rule(), blocker, visible_depth(blocker), !order_may_show};
  }

  /// Of a goal's open obligations, the one that the longest prefix of all goals shares.
  std::optional<Position> best_label(const Goal& goal, bool outside_thunks) const {
    const Pattern& own = pattern(goal);
    std::optional<Position> best;
    std::ptrdiff_t best_score = -1;
    std::uint32_t index = goal->seen.next_missing(0);
    for (std::size_t tried = 0; index < own.size() && tried < most_candidates; ++tried) {
      const Position position = own[index].position;
      const auto lacks = [&](const Goal& other) { return !pattern(other).find(position); };
      if (!outside_thunks || goal->met.contains(own[index].parent)) {
        const std::ptrdiff_t score = std::ranges::find_if(goals_, lacks) - goals_.begin();
        if (score == std::ssize(goals_)) return position;
        if (score > best_score) {
          best = position;
          best_score = score;
        }
      }
      index = goal->seen.next_missing(own[index].end);
    }
    return best;
  }

  /// Whether the thunk at a position is needed whatever else the term holds.
  bool is_certain(Position position) const {
    if (goals_.front()->is_tried_alone) return false;
    const Symbol head = book_[goals_.front().rule()].head();
    if (sensitivity_.may_drop_stuck(book_.signature()[head].result)) return false;
    return std::ranges::all_of(goals_, [&](const Goal& goal) {
      const auto index = pattern(goal).find(position);
      return index && (goal->blocker == position || !book_[goal.rule()].matches_thunks ||
                       !book_.is_defined(pattern(goal)[*index].symbol));
    });
  }

  std::uint32_t thunks_passed(const Goal& goal) const {
    const Pattern& own = pattern(goal);
    std::uint32_t count = 0;
    for (std::uint32_t i = goal->met.next_missing(0);
         i < own.size() && count < most_thunks_passed && i < goal->seen.ranges().back().second;
         i = goal->met.next_missing(own[i].end)) {
      count += goal->seen.contains(i) ? 1 : 0;
    }
    return count;
  }

  std::int32_t visible_depth(Position position) const {
    std::int32_t depth = Action::no_step_visible;
    // Most patterns are too shallow to add anything, and that is quicker to see than their symbols.
    const auto down = static_cast<std::int32_t>(book_.positions().depth(position));
    for (const Goal& goal : goals_) {
      if (!book_[goal.rule()].matches_thunks ||
          static_cast<std::int32_t>(pattern(goal)[0].height) - down <= depth) {
        continue;
      }
      const auto index = pattern(goal).find(position);
      if (!index) continue;
      const Pattern::Obligation& obligation = pattern(goal)[*index];
      if (book_.is_defined(obligation.symbol)) {
        depth = std::max(depth, static_cast<std::int32_t>(obligation.height));
      }
    }
    return depth;
  }

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  std::span<const Goal> goals_;
};

}  // namespace

Action choose_action(RuleBook& book, const OrderSensitivity& sensitivity,
                     std::span<const Goal> goals) {
  return Chooser(book, sensitivity, goals).choose();
}

}  // namespace setjit::automaton
