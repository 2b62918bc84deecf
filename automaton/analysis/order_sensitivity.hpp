// Order sensitivity: the sorts for which it can matter *when* a term is rewritten.
//
// With constructor patterns it never matters, as rules see only the results of calls. Three things
// see more: a pattern that matches a thunk, a repeated variable, and rules that overlap. Each rules
// out some optimisations, but only for the sorts that it can reach.
#pragma once

#include <vector>

#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

using runtime::Sort;

class OrderSensitivity {
public:
  explicit OrderSensitivity(const RuleBook& book);

  bool has_single_step_sorts() const { return !single_step_.empty(); }
  /// A pattern may match a thunk of this sort, so such a thunk is rewritten one step at a time.
  bool is_single_stepped(Sort sort) const { return single_step_.meets(sort); }
  /// Two thunks of a repeated variable are rewritten one step at a time, and compared after each.
  /// That matters only if a thunk may never become root-stable, so only then is the cost paid.
  bool compares_after_each_step() const { return compares_after_each_step_; }
  /// An indirection may lead to a thunk, which only a single step can bring about.
  bool takes_single_steps() const { return has_single_step_sorts() || compares_after_each_step_; }
  /// Rewriting a term of this sort early could change which rule fires elsewhere.
  bool is_ordered(Sort sort) const { return ordered_.meets(sort); }
  /// A thunk of this sort may be matched or compared, so it must have the symbol that is written.
  bool is_inspected(Sort sort) const { return is_single_stepped(sort) || compared_.has(sort); }
  /// A term of this sort is built as it is written, with no step taken early.
  bool is_built_as_written(Sort sort) const { return is_ordered(sort) || compared_.has(sort); }
  /// Rewriting a term of this sort may force one that a repeated variable compares as it stands.
  bool may_hold_compared(Sort sort) const { return holding_compared_.meets(sort); }
  /// A rule with a repeated variable agrees with an earlier one that has conditions. Those are
  /// checked, and may not end, unless the variable's terms are equal as they stand.
  bool repeats_race_conditions() const { return repeats_race_conditions_; }
  /// The symbols whose rules can tell how far an argument has been rewritten: one of them races
  /// inner steps, or two with conditions agree and match at different moments. Which conditions are
  /// checked first then decides whether that ends.
  const std::vector<Symbol>& symbols_that_see_order() const { return seeing_order_; }
  bool has_repeated_variables() const { return has_repeated_variables_; }
  /// A stuck term of this sort may be dropped, so its arguments are not certain to be needed.
  bool may_drop_stuck(Sort sort) const { return dropped_.meets(sort); }

private:
  class Sorts {
  public:
    explicit Sorts(const Signature& signature) : members_(signature.sort_count()) {}

    bool empty() const { return empty_; }
    bool has(Sort sort) const { return sort.index() < members_.size() && members_[sort.index()]; }
    /// Like `has`, with `any_sort` standing for each sort.
    bool meets(Sort sort) const {
      return sort == runtime::any_sort ? !empty_ : has(sort) || has(runtime::any_sort);
    }
    /// False where it was there.
    bool add(Sort sort);

  private:
    std::vector<bool> members_;
    bool empty_ = true;
  };

  void find_single_step_sorts(const RuleBook& book);
  void find_compared(const RuleBook& book);
  void find_races(const RuleBook& book);
  void find_dropped(const RuleBook& book);

  Sorts single_step_;
  Sorts ordered_;
  Sorts compared_;
  Sorts holding_compared_;
  Sorts dropped_;
  bool compares_after_each_step_ = false;
  bool repeats_race_conditions_ = false;
  std::vector<Symbol> seeing_order_;
  bool has_repeated_variables_ = false;
};

}  // namespace setjit::automaton
