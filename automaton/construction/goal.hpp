// Match goals, and the sets of them that are the automaton's states.
//
// The paper writes a goal as `l1@p1, ..., ln@pn -> l@p`: once each subpattern has been seen at its
// position, the left-hand side l is announced at p. Here a goal stores the announcement, and which
// obligations of that pattern it has met. The open ones follow from that, and they are relative to
// the announcement, so lifting a goal changes only one position.
#pragma once

#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

#include "automaton/rules/pattern.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// Some of a pattern's obligations, by index. Patterns are mostly read in order, so a few ranges
/// hold it whatever the pattern's size.
class ObligationSet {
public:
  using Range = std::pair<std::uint32_t, std::uint32_t>;

  /// No index in the range may be in the set yet.
  void add(std::uint32_t begin, std::uint32_t end);
  /// The same where some may be.
  void cover(std::uint32_t begin, std::uint32_t end);
  bool contains(std::uint32_t index) const { return next_missing(index) != index; }
  /// The first index from `index` on that is not in the set.
  std::uint32_t next_missing(std::uint32_t index) const;
  /// Where the first range after `index` starts, but at most `limit`.
  std::uint32_t next_start(std::uint32_t index, std::uint32_t limit) const;
  /// The obligations that are not in the set and whose parents are, from left to right.
  std::vector<std::uint32_t> open_in(const Pattern& pattern) const;
  const std::vector<Range>& ranges() const { return ranges_; }

  friend bool operator==(const ObligationSet&, const ObligationSet&) = default;

private:
  std::vector<Range> ranges_;  ///< Ascending, with gaps between.
};

/// How far a goal has come. Matching alone uses `seen`, and `met` equals it. The other members
/// belong to the layer for rewriting, and the construction only carries them along.
struct Progress {
  enum class Repeats : std::uint8_t { equal, untested, undecided };

  /// The obligations that hold as the term stands, and those under a clash that `blocker` excuses.
  ObligationSet seen;
  /// Those that no step can undo, because no thunk stands at or above them.
  ObligationSet met;
  /// A thunk that keeps the goal from matching as the term stands.
  Position blocker;
  Repeats repeats = Repeats::equal;  ///< What is known of the rule's repeated variables.
  /// The later rules of its symbol are tried once it is discarded; see rule_by_rule.cpp.
  bool is_tried_alone = false;
  bool needs_full_states = false;  ///< Trying it alone has failed.
  /// The calls in its rule that the failed conditions of another have built; see checks.hpp.
  std::vector<TermId> carried;

  friend bool operator==(const Progress&, const Progress&) = default;
};

/// A rule and the position at which it matches.
struct Announcement {
  Position position;
  RuleId rule;  ///< None for a symbol's built-in operation.
  /// For SABRE's prune: how many inspections ago the symbol at `position` was read.
  std::uint32_t age = 0;

  friend auto operator<=>(const Announcement&, const Announcement&) = default;
};

struct Goal {
  Announcement announcement;
  /// Interned by the automaton. Thousands of goals share one, which keeps states small.
  const Progress* progress;

  RuleId rule() const { return announcement.rule; }
  const Progress* operator->() const { return progress; }
  friend bool operator==(const Goal&, const Goal&) = default;
};

/// What an inspection finds.
struct Head {
  Symbol symbol;  ///< None for an opaque constant, and for any symbol that no goal mentions.
  bool is_thunk = false;

  friend auto operator<=>(const Head&, const Head&) = default;
};

struct Inspection {
  Position position;
  Head head;

  friend bool operator==(const Inspection&, const Inspection&) = default;
};

/// What a state consists of.
struct GoalSet {
  /// Sorted by announcement, so the goals at the root come first, in rule order.
  std::vector<Goal> goals;
  /// The positions that have a fresh goal for every rule, from left to right. Rewriting lists none:
  /// there a thunk that no state has read stands for its own fresh goals.
  std::vector<Position> fresh;
  /// Symbols that have been read for one goal, and that others will want later. Parents come first.
  std::vector<Inspection> lookahead;

  friend bool operator==(const GoalSet&, const GoalSet&) = default;
};

struct GoalHash {
  std::size_t operator()(const Progress& progress) const;
  std::size_t operator()(const GoalSet& set) const;
};

}  // namespace setjit::automaton
