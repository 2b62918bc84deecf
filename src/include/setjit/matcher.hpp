#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include <setjit/engine.hpp>
#include <setjit/export.hpp>
#include <setjit/term.hpp>

namespace setjit {

namespace detail {
class MatcherParts;
}

/// Argument numbers from the root down, counted from 1. The root's is empty.
using Position = std::vector<std::uint32_t>;

struct Match {
  Position position;
  std::size_t rule = 0;  ///< From 1, in reading order.

  friend auto operator<=>(const Match&, const Match&) = default;
};

/// The relation that splits the automaton's states. The matches are the same under both.
enum class Dependency { direct, outermost_preserving };

struct MatchOptions {
  Dependency dependency = Dependency::direct;
  /// Compile the automaton for `matches`, which pays on large or many terms.
  bool native = false;
};

/// What a strategy knows when it selects. Each list is in the order of positions.
struct Choices {
  /// A configuration that has not been explored.
  struct Bud {
    std::size_t state = 0;  ///< 0 is the initial one.
    Position position;
    Position reads;  ///< The position, followed by the state's label.
  };

  Term term;
  std::vector<Bud> buds;
  std::vector<Match> redexes;    ///< Of left-linear rules without conditions.
  std::vector<Match> ambiguous;  ///< Pre-matches of the other rules, not yet checked.
  std::vector<Match> enabled;    ///< Those that passed their check.
  std::vector<Match> disabled;   ///< Those that failed it.
};

/// A member of one of the lists in `Choices`: a bud to grow, an ambiguous match to check, or a
/// redex or enabled match to rewrite.
struct Selection {
  enum class From { buds, redexes, ambiguous, enabled };

  From from = From::buds;
  std::size_t index = 0;
};

/// The set automaton of Bouwman and Erkens for an engine's rules. It works on that engine's terms
/// and thread and under its limits, and keeps it alive.
class SETJIT_API Matcher {
public:
  explicit Matcher(Engine& engine, const MatchOptions& options = {});

  /// Every match of a left-hand side, whatever the rule's conditions say, sorted.
  std::vector<Match> matches(const Term& term);
  /// Rewrites to normal form by the paper's Algorithms 1 and 2. `select` may use the engine.
  Term normalize(const Term& term, const std::function<Selection(const Choices&)>& select);

  /// The symbols read so far.
  std::uint64_t inspections() const;

private:
  friend struct detail::Access;
  detail::MatcherParts& parts() const;
  std::shared_ptr<detail::MatcherParts> parts_for_a_run();

  std::shared_ptr<detail::MatcherParts> parts_;
};

}  // namespace setjit
