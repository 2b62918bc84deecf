#include "automaton/rewriting/checks.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include <tsl/robin_set.h>

namespace setjit::automaton {
namespace {

/// A state checks about this share of its goals. All the states for n rules then hold some 32 n.
constexpr std::size_t goals_per_check = 16;

/// Whether a goal lacks nothing but its conditions, whatever steps are taken in the term.
bool awaits_only_conditions(const RuleBook& book, const Goal& goal) {
  const PlacedRule& rule = book[goal.rule()];
  return !rule.conditions.empty() && goal->repeats == Progress::Repeats::equal &&
         goal->met.next_missing(0) == rule.pattern.size();
}

/// How many goals, from the first on, the strategy would check one after another if each failed.
std::size_t checks_in_a_row(RuleBook& book, std::span<const Goal> goals) {
  // The count that is left is round, so states that differ in their first goals meet again.
  const std::size_t share =
      std::bit_floor(std::max<std::size_t>(goals.size() / goals_per_check, 1));
  std::size_t count = (goals.size() - 1) % share + 1;
  for (std::size_t i = 0; i < goals.size() && count > 1; ++i) {
    if (awaits_only_conditions(book, goals[i])) continue;
    // Any other goal may go first as soon as it waits for nothing.
    std::size_t free_after = i;
    while (free_after != 0 && !book.waits_for(goals[i].rule(), goals[free_after - 1].rule())) {
      --free_after;
    }
    count = std::min(count, free_after);
  }
  return std::max<std::size_t>(count, 1);
}

class CheckPlanner {
public:
  explicit CheckPlanner(const RuleBook& book) : book_(book) {}

  void add(const Goal& goal) {
    std::vector<TermId> carried = carried_by(goal);
    const PlacedRule& rule = book_[goal.rule()];
    std::vector<TermId> sides = rule.terms();
    sides.pop_back();
    for (const TermId term : book_.pool().subterms(sides)) {
      if (book_.is_call(term)) built_.try_emplace({rule.lhs, term}, Built{checks_.size()});
    }
    checks_.push_back({goal.rule(), std::move(carried)});
  }

  /// The outermost calls in a goal's rule that exist once all checks so far have failed.
  std::vector<TermId> carried_by(const Goal& goal) {
    const PlacedRule& rule = book_[goal.rule()];
    const auto first_built = built_.lower_bound({rule.lhs, TermId{0}});
    if (first_built == built_.end() || first_built->first.first != rule.lhs) return goal->carried;
    const tsl::robin_set<TermId> carried_before(goal->carried.begin(), goal->carried.end());
    std::vector<TermId> carried;
    tsl::robin_set<TermId> seen;
    for (std::vector<TermId> open = rule.terms(); !open.empty();) {
      const TermId term = open.back();
      open.pop_back();
      if (!seen.insert(term).second) continue;
      if (carried_before.contains(term) || hand_on(rule.lhs, term)) {
        carried.push_back(term);
      } else {
        const std::span<const TermId> arguments = book_.pool().arguments(term);
        open.insert(open.end(), arguments.begin(), arguments.end());
      }
    }
    return carried;
  }

  std::vector<Check> take_checks() { return std::move(checks_); }

private:
  struct Built {
    std::size_t check;  ///< The first that builds it.
    bool is_handed_on = false;
  };

  /// False where no check has built the term.
  bool hand_on(TermId lhs, TermId term) {
    const auto found = built_.find({lhs, term});
    if (found == built_.end()) return false;
    Built& built = found->second;
    if (!std::exchange(built.is_handed_on, true)) checks_[built.check].handed_on.push_back(term);
    return true;
  }

  const RuleBook& book_;
  std::vector<Check> checks_;
  std::map<std::pair<TermId, TermId>, Built> built_;  ///< By left-hand side, and then by call.
};

}  // namespace

std::vector<Check> plan_checks(RuleBook& book, const Blocking& blocking, std::span<Goal> goals,
                               std::size_t first) {
  const std::size_t end = first == 0 ? checks_in_a_row(book, goals) : first + 1;
  CheckPlanner planner(book);
  for (std::size_t i = first; i < end; ++i) planner.add(goals[i]);
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if ((i >= first && i < end) || goals[i]->blocker) continue;
    std::vector<TermId> carried = planner.carried_by(goals[i]);
    if (carried == goals[i]->carried) continue;
    blocking.update(goals[i], [&](Progress& progress) { progress.carried = std::move(carried); });
  }
  return planner.take_checks();
}

}  // namespace setjit::automaton
