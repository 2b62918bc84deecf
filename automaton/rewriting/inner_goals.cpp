#include "automaton/rewriting/inner_goals.hpp"

#include <algorithm>
#include <iterator>

#include "automaton/rewriting/action_order.hpp"

namespace setjit::automaton {
namespace {

// Inner progress multiplies the states of the outer goals, and each inner goal is copied into every
// one of them. Past these bounds a symbol is read again instead.
constexpr std::size_t most_inner_rules = 64;
constexpr std::size_t longest_lookahead = 16;

const Inspection* find_read(const GoalSet& set, Position position) {
  const auto found = std::ranges::find(set.lookahead, position, &Inspection::position);
  return found == set.lookahead.end() ? nullptr : &*found;
}

Position announced_at(const Goal& goal) { return goal.announcement.position; }

void add_goals(GoalSet& set, const std::vector<Goal>& goals) {
  if (goals.empty()) return;
  const auto place = std::ranges::upper_bound(set.goals, announced_at(goals[0]), {}, announced_at);
  set.goals.insert(place, goals.begin(), goals.end());
}

}  // namespace

/// A built-in operation comes before its symbol's rules, so those cannot start ahead of it.
bool InnerGoals::starts_goals(Head head) const {
  return head.is_thunk && head.symbol && book_.signature()[head.symbol].builtin == nullptr &&
         !book_.is_wide(head.symbol) && book_.rules_of(head.symbol).size() <= most_inner_rules &&
         !crowding_.is_crowded(head.symbol);
}

// All rules count here, and not only the goals that are left: a thunk that keeps some lookahead for
// later starts again from its fresh goals.
std::set<Head> InnerGoals::wanted(const GoalSet& set, Position label) const {
  std::set<Head> heads;
  for (const auto& [position, head] : set.lookahead) {
    const Position within = book_.positions().relative(position, label);
    if (!within || !starts_goals(head)) continue;
    for (const RuleId id : book_.rules_of(head.symbol)) {
      const PlacedRule& rule = book_[id];
      const auto obligation = rule.pattern.find(within);
      if (!obligation) continue;
      const Symbol symbol = rule.pattern[*obligation].symbol;
      heads.insert({symbol});
      if (rule.matches_thunks && book_.is_defined(symbol)) heads.insert({symbol, true});
    }
  }
  return heads;
}

bool InnerGoals::is_wanted_inside(const GoalSet& set, Position position) const {
  return find_read(set, book_.positions().parent(position)) != nullptr &&
         !wanted(set, position).empty();
}

void InnerGoals::share(GoalSet& set, const Inspection& read) const {
  if (set.lookahead.empty() && !read.head.is_thunk) return;
  const bool fits = set.lookahead.size() < longest_lookahead &&
                    !(read.head.symbol && book_.is_wide(read.head.symbol));
  if (fits && (starts_goals(read.head) || is_wanted_inside(set, read.position))) {
    set.lookahead.push_back(read);
    if (starts_goals(read.head)) {
      add_goals(set, blocking_.fresh_goals(read.head.symbol, read.position));
    }
  }
  catch_up(set, root_position);
  for (const auto& [position, head] : set.lookahead) {
    if (starts_goals(head)) catch_up(set, position);
  }
  drop_used_lookahead(set);
}

/// Takes the derivatives of the goals that announce at one position, for as long as the lookahead
/// has what they would read next.
void InnerGoals::catch_up(GoalSet& set, Position announced) const {
  while (!set.lookahead.empty()) {
    const auto own = std::ranges::equal_range(set.goals, announced, {}, announced_at);
    const Action action = choose_action(book_, sensitivity_, own);
    if (action.kind != Action::Kind::inspect) return;
    const Position label = book_.positions().concatenate(announced, action.position);
    const Inspection* const read = find_read(set, label);
    if (read == nullptr) return;
    const std::vector<Goal> derived = blocking_.derivatives(own, label).by(read->head);
    set.goals.insert(set.goals.erase(own.begin(), own.end()), derived.begin(), derived.end());
  }
}

/// A symbol stays while it belongs to a thunk with goals, or a goal at the root has yet to take it.
void InnerGoals::drop_used_lookahead(GoalSet& set) const {
  const GoalSet inner = under(set, root_position);
  const auto outer = std::ranges::equal_range(set.goals, root_position, {}, announced_at);
  std::erase_if(set.lookahead, [&](const Inspection& read) {
    return find_read(inner, read.position) == nullptr &&
           std::ranges::none_of(outer, [&](const Goal& goal) {
             const auto obligation = book_[goal.rule()].pattern.find(read.position);
             return obligation && !goal->seen.contains(*obligation);
           });
  });
}

GoalSet InnerGoals::under(const GoalSet& set, Position position) const {
  const Positions& positions = book_.positions();
  GoalSet part;
  for (const Inspection& read : set.lookahead) {
    const bool belongs =
        starts_goals(read.head) || find_read(part, positions.parent(read.position)) != nullptr;
    if (belongs && positions.is_prefix(position, read.position)) part.lookahead.push_back(read);
  }
  std::ranges::copy_if(set.goals, std::back_inserter(part.goals), [&](const Goal& goal) {
    return find_read(part, announced_at(goal)) != nullptr;
  });
  return part;
}

// Only constructors are kept. A comparison may put a thunk in the place of a stuck call that equals
// it as it stands, so a symbol with rules is not certain to be root-stable later.
void InnerGoals::add_constructors(GoalSet& set, const GoalSet& source) const {
  std::ranges::copy_if(source.lookahead, std::back_inserter(set.lookahead), [&](const auto& read) {
    return !read.head.is_thunk && !(read.head.symbol && book_.is_defined(read.head.symbol)) &&
           find_read(set, book_.positions().parent(read.position)) != nullptr;
  });
}

GoalSet InnerGoals::once_stuck(const GoalSet& set, Position position,
                               std::vector<Goal> outer) const {
  GoalSet after{.goals = std::move(outer),
                .lookahead = {{position, {find_read(set, position)->head.symbol}}}};
  add_constructors(after, set);
  catch_up(after, root_position);
  drop_used_lookahead(after);
  return after;
}

GoalSet InnerGoals::invariant_part(const GoalSet& set, Position position) const {
  const Positions& positions = book_.positions();
  const GoalSet all = under(set, position);
  GoalSet kept;
  for (const Inspection& thunk : all.lookahead) {
    const auto is_above = [&](const Inspection& other) {
      return other != thunk && positions.is_prefix(other.position, thunk.position);
    };
    if (std::ranges::any_of(all.lookahead, is_above)) continue;

    GoalSet own{.goals = blocking_.fresh_goals(thunk.head.symbol, thunk.position),
                .lookahead = {thunk}};
    add_constructors(own, all);
    if (own.lookahead.size() == 1) continue;
    catch_up(own, thunk.position);
    add_goals(kept, own.goals);
    kept.lookahead.insert(kept.lookahead.end(), own.lookahead.begin(), own.lookahead.end());
  }
  return kept;
}

}  // namespace setjit::automaton
