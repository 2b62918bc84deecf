#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "automaton/construction/set_automaton.hpp"

namespace setjit::automaton {

struct Edge {
  Symbol symbol;
  Hypertransition transition;

  /// The state in which the goals at the root go on.
  State outer() const { return transition.targets.front().state; }
};

/// A rule that fires if its conditions hold.
struct Check {
  RuleId rule;
  std::vector<TermId> carried;    ///< The calls in it that earlier checks have built.
  std::vector<TermId> handed_on;  ///< Those that it builds for later ones, if it fails.
};

/// A goal that could settle a match without the comparison that a state is about to make, but is
/// blocked. The two then race; see runtime/execution/race.hpp.
struct Rival {
  RuleId rule;
  Position blocker;
  std::int32_t visible_depth;  ///< As for `Action::Kind::rewrite_inside`.
  /// No result can depend on the order, so the blocker goes first, as it would without the
  /// comparing rule.
  bool is_favoured;
};

/// What a state of the `RewriteAutomaton` does, and where that leads.
struct Action {
  enum class Kind : std::uint8_t {
    inspect,           ///< Read the symbol at `position`.
    rewrite_inside,    ///< Rewrite the thunk at `position`, and go on in `next`.
    compare_standing,  ///< Compare `rule`'s repeated variables as they stand.
    compare,           ///< Compare their normal forms.
    check,             ///< Fire the first of `checks` whose conditions hold.
    fire,              ///< Replace the root by `rule`'s right-hand side.
    stuck,             ///< No rule will ever match at the root.
  };
  /// As `visible_depth`: no goal can match before the thunk has become root-stable.
  static constexpr std::int32_t no_step_visible = -1;

  Kind kind = Kind::stuck;
  Position position;
  RuleId rule;

  // For `inspect`. The first target of an edge holds the goals at the root. An edge that discards
  // the last of those has a further target for each thunk under which something is known.
  // Where states multiply, an edge has no targets until `after` has been asked for it.
  mutable std::vector<Edge> stable;  ///< By symbol.
  mutable std::vector<Edge> thunks;  ///< By symbol.
  mutable Edge other_stable;
  mutable Edge other_thunk;
  std::function<Edge(Head)> build_edge;

  // For `rewrite_inside`.
  /// The outer goals look again after any step at most this far below `position`.
  std::int32_t visible_depth = no_step_visible;
  /// The lifted state in which to enter the thunk. It has none if nothing is known about it.
  Hypertransition::Target inner;
  /// If set, it takes the place of `next` where that state ends stuck. What was read under the
  /// thunk then still holds, and is not read again.
  State if_inner_is_stuck;

  std::optional<Rival> rival;  ///< For `compare`.
  /// For `check` and `fire`. The first is that of `rule`.
  std::vector<Check> checks;

  State next;       ///< After a rewrite inside, or where repeated variables are equal.
  State otherwise;  ///< Where a comparison fails, or all checks do.
  State undecided;  ///< Where they differ at or under a thunk, or a rival has won the race.

  /// The edge that an `inspect` takes.
  const Edge& after(Head head) const;
  /// What the first check, if there is one, builds for later ones.
  std::span<const TermId> handed_on() const {
    return checks.empty() ? std::span<const TermId>() : checks.front().handed_on;
  }
  /// Where any other action may lead.
  std::array<State, 3> outcomes() const { return {next, otherwise, undecided}; }
};

}  // namespace setjit::automaton
