// A normal form's size here counts the constructors with arguments that only constructors stand
// above. So a constant and a stuck call are as small as any term.

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "automaton/analysis/convergence/termination.hpp"

namespace setjit::automaton::convergence {
namespace {

enum class Change : std::uint8_t { unknown, no_larger, smaller };

class Sizes {
public:
  /// Finds the arguments that bound a symbol's result, as that of `half` does: all that can be
  /// shown to where the same is assumed of the calls in its rules.
  Sizes(const RuleSet& rules, Effort& effort) : pool_(rules.pool), effort_(effort) {
    for (const Rule& rule : rules.rules)
      bounds_[pool_.symbol(rule.lhs)].assign(pool_.arguments(rule.lhs).size(), true);
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Rule& rule : rules.rules) {
        std::vector<bool>& bounds = bounds_[pool_.symbol(rule.lhs)];
        for (std::size_t i = 0; i < bounds.size(); ++i) {
          if (!bounds[i] || change(pool_.arguments(rule.lhs)[i], rule.rhs) != Change::unknown)
            continue;
          bounds[i] = false;
          changed = true;
        }
      }
    }
  }

  /// From what `pattern` has matched to the normal form of `term`.
  Change change(TermId pattern, TermId term) {
    const Effort::Visit visit(effort_);
    Change best = pattern == term ? Change::no_larger : Change::unknown;
    const auto parts = pool_.arguments(term);
    if (const auto call = bounds_.find(pool_.symbol(term)); call != bounds_.end()) {
      for (std::size_t i = 0; i < parts.size(); ++i) {
        if (call->second[i]) best = std::max(best, change(pattern, parts[i]));
      }
    } else if (pool_.symbol(term) && parts.empty()) {
      best = Change::no_larger;
    }
    if (best == Change::smaller || bounds_.contains(pool_.symbol(pattern))) return best;

    const auto fits = [&](TermId room, TermId part) {
      return change(room, part) != Change::unknown;
    };
    const auto rooms = pool_.arguments(pattern);
    if (std::ranges::any_of(rooms, [&](TermId room) { return fits(room, term); }))
      return Change::smaller;
    const bool is_alike = !rooms.empty() && !bounds_.contains(pool_.symbol(term)) &&
                          std::ranges::equal(rooms, parts, fits);
    return is_alike ? Change::no_larger : best;
  }

private:
  const TermPool& pool_;
  Effort& effort_;
  std::unordered_map<Symbol, std::vector<bool>> bounds_;  ///< For each symbol with rules.
};

/// A chain of calls, and how the last one's arguments compare to the first one's.
struct Chain {
  Symbol from;
  Symbol to;
  std::map<std::pair<std::size_t, std::size_t>, Change> changes;

  friend auto operator<=>(const Chain&, const Chain&) = default;
};

Chain join(const Chain& first, const Chain& second, Effort& effort) {
  Chain both{first.from, second.to};
  for (const auto& [early, early_change] : first.changes) {
    for (const auto& [late, late_change] : second.changes) {
      const Effort::Visit visit(effort);
      if (early.second != late.first) continue;
      Change& change = both.changes[{early.first, late.second}];
      change = std::max({change, early_change, late_change});
    }
  }
  return both;
}

using Callees = std::unordered_map<Symbol, std::set<Symbol>>;

bool reaches(Callees& callees, Symbol from, Symbol to, Effort& effort) {
  std::unordered_set<Symbol> seen{from};
  for (std::vector<Symbol> open{from}; !open.empty() && !seen.contains(to);) {
    const Symbol caller = open.back();
    open.pop_back();
    for (const Symbol callee : callees[caller]) {
      const Effort::Visit visit(effort);
      if (seen.insert(callee).second) open.push_back(callee);
    }
  }
  return seen.contains(to);
}

/// The single calls that lie on a cycle, by caller.
std::map<Symbol, std::set<Chain>> recursive_calls(const RuleSet& all, Rules rules, Effort& effort) {
  const TermPool& pool = all.pool;
  Callees callees;
  for (const Rule* rule : rules) callees[pool.symbol(rule->lhs)];
  std::vector<std::pair<TermId, TermId>> calls;
  for (const Rule* rule : rules) {
    for (const TermId term : pool.subterms(outcomes(*rule))) {
      if (!callees.contains(pool.symbol(term))) continue;
      callees[pool.symbol(rule->lhs)].insert(pool.symbol(term));
      calls.emplace_back(rule->lhs, term);
    }
  }

  Sizes sizes(all, effort);
  std::map<Symbol, std::set<Chain>> recursive;
  for (const auto& [lhs, call] : calls) {
    Chain chain{pool.symbol(lhs), pool.symbol(call)};
    if (!reaches(callees, chain.to, chain.from, effort)) continue;
    for (std::size_t i = 0; i < pool.arguments(lhs).size(); ++i) {
      for (std::size_t j = 0; j < pool.arguments(call).size(); ++j) {
        const Change change = sizes.change(pool.arguments(lhs)[i], pool.arguments(call)[j]);
        if (change != Change::unknown) chain.changes[{i, j}] = change;
      }
    }
    recursive[chain.from].insert(chain);
  }
  return recursive;
}

bool shrinks_an_argument(const Chain& cycle) {
  return std::ranges::any_of(cycle.changes, [](const auto& entry) {
    return entry.first.first == entry.first.second && entry.second == Change::smaller;
  });
}

}  // namespace

// An endless chain repeats, from some point on, a cycle that stays the same when taken twice.
bool shrink_in_every_cycle(const RuleSet& all, Rules rules, Effort& effort) {
  std::map<Symbol, std::set<Chain>> calls = recursive_calls(all, rules, effort);
  std::vector<Chain> open;
  for (const auto& [caller, own] : calls) open.insert(open.end(), own.begin(), own.end());
  for (std::set<Chain> seen(open.begin(), open.end()); !open.empty();) {
    const Chain chain = std::move(open.back());
    open.pop_back();
    if (chain.from == chain.to && join(chain, chain, effort) == chain &&
        !shrinks_an_argument(chain)) {
      return false;
    }
    for (const Chain& call : calls[chain.to]) {
      const Effort::Visit visit(effort);
      const auto [longer, added] = seen.insert(join(chain, call, effort));
      if (added) open.push_back(*longer);
    }
  }
  return true;
}

}  // namespace setjit::automaton::convergence
