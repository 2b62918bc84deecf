// A rule set made ready for the automaton.
//
// Each variable is renamed after the position that binds it, so what the automaton has inspected
// is all the substitution there is, and rules with the same left-hand side share their subterms.
// A `matches` condition becomes calls of hidden symbols, which the same automaton then matches.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "automaton/rules/overlap.hpp"
#include "automaton/rules/pattern.hpp"
#include "automaton/rules/position.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// Past this many rules for one symbol, they are taken to overlap rather than tried in pairs.
inline constexpr std::size_t most_rules_to_pair = 400;

struct PlacedRule {
  Pattern pattern;
  /// The same for two rules whose left-hand sides differ in the names of variables only.
  TermId lhs;
  /// The positions of a repeated variable: its first, and a later one.
  std::vector<std::pair<Position, Position>> equalities;
  /// In these, a constructor term that the left-hand side has matched is its position's variable.
  std::vector<Condition> conditions;
  TermId rhs;
  bool built_in;
  bool has_call_inside = false;  ///< A symbol with rules stands below the root of its pattern.
  /// Such a symbol matches while it is pending, too.
  bool watches = false;
  /// Its repeated variables may be settled before they are compared.
  bool compares_forced = false;
  /// The positions that equalities, conditions and the right-hand side read, each with the
  /// obligation above it.
  std::vector<std::pair<Position, std::uint32_t>> reads;

  Symbol head() const { return pattern[0].symbol; }
  /// Both sides of each condition, then the right-hand side.
  std::vector<TermId> terms() const;
};

/// It grows with use, so one thread at a time may use it.
class RuleBook {
public:
  /// Rules, symbols and terms keep their ids. Hidden ones follow them.
  /// Only with `use_convergence` may steps be taken in another order than outermost.
  explicit RuleBook(RuleSet rules, bool use_convergence = false);

  const Signature& signature() const { return set_.signature; }
  TermPool& pool() { return set_.pool; }
  const TermPool& pool() const { return set_.pool; }
  Positions& positions() { return positions_; }
  const Positions& positions() const { return positions_; }

  const std::vector<PlacedRule>& rules() const { return rules_; }
  const PlacedRule& operator[](RuleId rule) const { return rules_[rule.index()]; }
  /// In reading order.
  std::span<const RuleId> rules_of(Symbol head) const { return by_head_[head.index()]; }

  /// It has rules or a built-in.
  bool is_defined(Symbol symbol) const {
    return !rules_of(symbol).empty() || signature()[symbol].builtin != nullptr;
  }
  bool is_call(TermId term) const { return pool().symbol(term) && is_defined(pool().symbol(term)); }

  /// Whether every order of steps is known to give the same result. Looked into only where that
  /// would spare a rule from watching.
  bool is_convergent() const { return is_convergent_; }
  Overlap overlap(RuleId first, RuleId second) const;
  /// Whether `later` may fire only once `earlier` is ruled out.
  bool waits_for(RuleId later, RuleId earlier);

  TermId variable_at(Position position);
  /// None for any other term than `variable_at` gives.
  std::optional<Position> position_of(TermId variable) const;
  /// The variable of one of the root's arguments, counted from 0.
  TermId argument_variable(std::uint32_t index) {
    return variable_at(positions_.child(root_position, index));
  }

private:
  void replace_matching_conditions(RuleId rule);
  PlacedRule place(const Rule& rule);
  void find_watchers(bool use_convergence);
  bool is_root_stable(TermId term) const;
  bool has_overlaps(Symbol head) const;

  RuleSet set_;
  Positions positions_;
  std::vector<PlacedRule> rules_;
  std::vector<std::vector<RuleId>> by_head_;
  std::unordered_map<Position, TermId> variables_;
  std::unordered_map<TermId, Position> variable_positions_;
  std::unordered_map<std::uint64_t, bool> waits_;
  bool is_convergent_ = false;
};

}  // namespace setjit::automaton
