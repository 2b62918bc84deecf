// A rule set made ready for the automaton.
//
// Each variable is renamed after the position that binds it, so what the automaton has inspected
// is all the substitution there is, and rules with the same left-hand side share their subterms.
// A `matches` condition becomes calls of hidden symbols, which the same automaton then matches.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "automaton/rules/left_hand_sides.hpp"
#include "automaton/rules/overlap.hpp"
#include "automaton/rules/pattern.hpp"
#include "automaton/rules/position.hpp"
#include "automaton/rules/rule_set.hpp"
#include "runtime/builtins/comparison.hpp"
#include "runtime/term/evaluation_order.hpp"

namespace setjit::automaton {

/// Past this many rules for one symbol, they are taken to overlap. Trying all pairs would take
/// longer than compiling them.
inline constexpr std::size_t most_rules_to_pair = 400;

/// Native code keeps the arguments of a *wide* symbol, which has more, in a node. One variable for
/// each would make every state that passes them on slow to compile.
inline constexpr std::uint32_t most_unboxed_arguments = 32;

using runtime::EvaluationOrder;

struct PlacedRule {
  const Pattern& pattern;
  /// The same for two rules whose left-hand sides differ in the names of variables only.
  TermId lhs;
  /// The positions of a repeated variable: its first, and a later one.
  std::vector<std::pair<Position, Position>> equalities;
  /// In these, a constructor term that the left-hand side has matched is its position's variable.
  std::vector<Condition> conditions;
  TermId rhs;
  bool built_in;
  bool has_call_inside = false;  ///< A symbol with rules stands below the root of its pattern.
  /// Such a symbol also matches a thunk, so steps inside the term must be taken one at a time.
  bool matches_thunks = false;
  /// It must do so whatever the other rules do, since a step inside may destroy the match.
  bool races_inner_steps = false;
  /// The terms of a repeated variable may be forced before they are compared.
  bool compares_forced = false;
  /// The positions that equalities, conditions and the right-hand side read, each with the
  /// obligation above it.
  std::vector<std::pair<Position, std::uint32_t>> reads;

  Symbol head() const { return pattern[0].symbol; }
  /// How the terms of a repeated variable are compared once they differ as they stand.
  runtime::Compared comparison() const {
    return built_in || compares_forced ? runtime::Compared::normal_forms
                                       : runtime::Compared::repeats;
  }
  /// Both sides of each condition, then the right-hand side.
  std::vector<TermId> terms() const;
};

/// It grows with use, so one thread at a time may use it.
class RuleBook {
public:
  /// Rules, symbols and terms keep their ids. Hidden ones follow them.
  explicit RuleBook(RuleSet rules, EvaluationOrder order = EvaluationOrder::outermost());
  RuleBook(const RuleBook&) = delete;

  /// Takes the symbols that `grown` has beyond this book's, and their rules, which are the last in
  /// `grown`. Those must be built in. No rule, old or new, may have a `matches` condition.
  void extend(const RuleSet& grown);

  const Signature& signature() const { return set_.signature; }
  /// As they were read, but for `matches` conditions.
  const RuleSet& rule_set() const { return set_; }
  TermPool& pool() { return set_.pool; }
  const TermPool& pool() const { return set_.pool; }
  Positions& positions() { return patterns_.positions(); }
  const Positions& positions() const { return patterns_.positions(); }

  LeftHandSides& left_hand_sides() { return patterns_; }

  const std::deque<PlacedRule>& rules() const { return rules_; }
  const PlacedRule& operator[](RuleId rule) const { return rules_[rule.index()]; }
  /// In reading order.
  std::span<const RuleId> rules_of(Symbol head) const { return patterns_.rules_of(head); }

  /// It has rules or a built-in.
  bool is_defined(Symbol symbol) const {
    return !rules_of(symbol).empty() || signature()[symbol].builtin != nullptr;
  }
  bool is_call(TermId term) const { return pool().symbol(term) && is_defined(pool().symbol(term)); }
  bool is_wide(Symbol symbol) const { return signature()[symbol].arity() > most_unboxed_arguments; }

  EvaluationOrder order() const { return order_; }
  Overlap overlap(RuleId first, RuleId second) const;
  /// Whether `later` may fire only once `earlier` is ruled out.
  bool waits_for(RuleId later, RuleId earlier);

  TermId variable_at(Position position);
  /// None for any other term than `variable_at` gives.
  std::optional<Position> position_of(TermId variable) const;
  /// The variable of one of the root's arguments, counted from 0.
  TermId argument_variable(std::uint32_t index) {
    return variable_at(positions().child(root_position, index));
  }

private:
  void replace_matching_conditions(RuleId rule);
  PlacedRule place(RuleId id);
  void find_rules_that_match_thunks();

  bool has_overlaps(Symbol head) const;

  RuleSet set_;
  EvaluationOrder order_;
  LeftHandSides patterns_{set_.signature};
  std::deque<PlacedRule> rules_;
  std::unordered_map<Position, TermId> variables_;
  std::unordered_map<TermId, Position> variable_positions_;
  std::unordered_map<std::uint64_t, bool> waits_;
};

}  // namespace setjit::automaton
