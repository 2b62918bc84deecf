// The paper's set automaton in full: one pass over a term finds the matches at every position.
//
// It is built edge by edge on first use. A state has an edge for each symbol that has rules or that
// its goals mention. All other symbols of one arity share a default edge.
//
// Every position that is yet to be read, and whose parent has been, has a fresh goal for each rule.
// A state stores these positions once, as its *frontier*, and a goal's obligations point into that.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <unordered_map>
#include <vector>

#include <tsl/robin_map.h>

#include "automaton/rules/pattern.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton::interpreters {

using MatchState = runtime::Id<struct MatchStateKind>;

inline constexpr MatchState initial_state{0};

/// What keeps two goals in one state.
enum class Relation : std::uint8_t {
  /// They have an obligation at the same position. A state's label is the rightmost that a root
  /// goal offers, as in the paper's figures.
  direct,
  /// One announces at or above the other. As in SABRE, the label is the leftmost, and goals count
  /// their age.
  outermost_preserving,
};

/// A rule and the position at which it matches.
struct Announcement {
  Position position;
  RuleId rule;  ///< None for a symbol's built-in.
  /// How many inspections ago the symbol at `position` was read.
  std::uint32_t age = 0;

  friend auto operator<=>(const Announcement&, const Announcement&) = default;
};

/// A goal that is not fresh.
struct MatchGoal {
  struct Obligation {
    std::uint32_t slot;        ///< In the frontier.
    std::uint32_t subpattern;  ///< In the rule's `Pattern`.

    friend bool operator==(const Obligation&, const Obligation&) = default;
  };

  std::vector<Obligation> obligations;  ///< Left to right.
  Announcement announcement;

  friend bool operator==(const MatchGoal&, const MatchGoal&) = default;
};

struct MatchGoals {
  std::vector<Position> frontier;  ///< Left to right.
  std::vector<MatchGoal> goals;

  friend bool operator==(const MatchGoals&, const MatchGoals&) = default;
};

/// The paper's δ(s, f) and out(s, f).
struct Hypertransition {
  struct Target {
    MatchState state;
    Position shift;
    /// The state's frontier, as slots of the derivative's. That is the source's frontier, with the
    /// label's arguments in place of the label.
    std::vector<std::uint32_t> slots;
  };

  std::uint32_t arity = 0;
  std::vector<Announcement> outputs;  ///< Outer first, and then in rule order.
  std::vector<Target> targets;        ///< Left to right.
};

/// References into it stay valid as it grows.
class MatchAutomaton {
public:
  struct State {
    const MatchGoals* goals;
    std::uint32_t label_slot;
    Position label;
    /// Null for a symbol that the goals mention, until its edge is built.
    tsl::robin_map<Symbol, const Hypertransition*> edges;
    std::map<std::uint32_t, const Hypertransition*> default_edges;  ///< By arity.
  };

  /// Matches the left-hand sides of `chosen`, and with `builtins` announces those too.
  MatchAutomaton(const RuleSet& rules, const std::vector<RuleId>& chosen, Relation relation,
                 bool builtins = false);
  MatchAutomaton(const MatchAutomaton&) = delete;

  const State& operator[](MatchState state) const { return states_[state.index()]; }
  /// `symbol` is none for an opaque constant.
  const Hypertransition& transition(MatchState state, Symbol symbol);
  /// Builds edges, breadth first, until there are so many. True where that makes it complete.
  bool explore(std::size_t most_edges);

  const Signature& signature() const { return signature_; }
  const Positions& positions() const { return positions_; }
  const Pattern& pattern(RuleId rule) const { return patterns_.at(rule); }
  /// Whether reading the symbol starts goals, so that it takes no default edge.
  bool starts_goals(Symbol symbol) const { return !starting_[symbol.index()].empty(); }

  // Of what has been built.
  std::size_t size() const { return states_.size(); }
  std::size_t edge_count() const { return transitions_.size(); }
  std::size_t bytes() const { return bytes_; }
  /// Whether to start afresh, lest the states of earlier terms use up the memory of the next.
  bool has_outgrown(std::size_t most_bytes) const { return bytes_ > most_bytes / 2; }

private:
  struct GoalsHash {
    std::size_t operator()(const MatchGoals& goals) const;
  };

  const Hypertransition& build(const State& state, Symbol symbol);
  MatchGoals derive(const State& state, Symbol symbol, Hypertransition& transition);
  std::vector<std::uint32_t> partition(const MatchGoals& derivative) const;
  Position lift(MatchGoals& goals);
  MatchState intern(MatchGoals goals);

  const Signature& signature_;
  Relation relation_;
  Positions positions_;
  std::unordered_map<RuleId, Pattern> patterns_;
  std::vector<std::vector<RuleId>> starting_;  ///< By head symbol.
  std::unordered_map<MatchGoals, MatchState, GoalsHash> ids_;
  std::deque<State> states_;
  std::deque<Hypertransition> transitions_;
  std::size_t bytes_ = 0;
};

/// The rules that have a number.
std::vector<RuleId> numbered_rules(const RuleSet& rules);

}  // namespace setjit::automaton::interpreters
