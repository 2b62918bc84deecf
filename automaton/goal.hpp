#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "automaton/rules/position.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// Some of a pattern's obligations, by index. Patterns are mostly read in order, so a few ranges
/// hold it whatever the pattern's size.
class ObligationSet {
public:
  using Range = std::pair<std::uint32_t, std::uint32_t>;

  /// No index in the range may be in the set yet.
  void add(std::uint32_t begin, std::uint32_t end);
  bool contains(std::uint32_t index) const { return next_missing(index) != index; }
  /// The first index from `index` on that is not in the set.
  std::uint32_t next_missing(std::uint32_t index) const;
  /// Where the first range after `index` starts, but at most `limit`.
  std::uint32_t next_start(std::uint32_t index, std::uint32_t limit) const;
  const std::vector<Range>& ranges() const { return ranges_; }

  friend bool operator==(const ObligationSet&, const ObligationSet&) = default;

private:
  std::vector<Range> ranges_;  ///< Ascending, with gaps between.
};

/// The paper's match goal: obligations still open, and the rule to announce once there are none.
///
/// A term that is being rewritten adds a distinction. What is seen at or under a pending node holds
/// for the term as it stands, but only until the next step inside it.
struct Goal {
  enum class Repeats : std::uint8_t { untested, undecided, equal };

  RuleId rule;
  ObligationSet met;   ///< Met for good, by settled symbols.
  ObligationSet seen;  ///< Also those met as the term stands, and those that `blocker` hides.
  /// A pending subterm that keeps the goal from matching as the term stands.
  Position blocker;
  Repeats repeats = Repeats::equal;  ///< What is known of the rule's repeated variables.
  /// Rules with the same left-hand side whose conditions failed. Their subterms are built already.
  std::vector<RuleId> failed_siblings;

  friend bool operator==(const Goal&, const Goal&) = default;
};

std::size_t hash_goals(const std::vector<Goal>& goals);

}  // namespace setjit::automaton
