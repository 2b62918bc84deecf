// Where it shows *when* a term is rewritten, sort by sort.
//
// In a system of constructor patterns it does not show: only the result of a call is ever looked
// at. A pattern with a symbol that has rules, a repeated variable, and rules that overlap each see
// more, and each rules out some optimisations for the sorts that it reaches. In a convergent system
// it shows in no result.
#pragma once

#include <vector>

#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

using runtime::Sort;

class OrderSensitivity {
public:
  explicit OrderSensitivity(const RuleBook& book);

  /// Some rule `watches`.
  bool has_watched_sorts() const { return !watched_.empty(); }
  /// A pattern may match a call of this sort while it is pending, so it takes one step at a time.
  bool is_watched(Sort sort) const { return watched_.meets(sort); }
  /// Rewriting a term of this sort early could change which rule fires elsewhere.
  bool is_ordered(Sort sort) const { return ordered_.meets(sort); }
  /// A pending node of this sort may be looked into, so it has the symbol that is written.
  bool is_looked_into(Sort sort) const { return is_watched(sort) || compared_.has(sort); }
  /// A term of this sort is built as it is written, with no step taken early.
  bool is_literal(Sort sort) const { return is_ordered(sort) || compared_.has(sort); }
  /// A stuck term of this sort may be dropped, so its arguments are not certain to be needed.
  bool may_drop_stuck(Sort sort) const { return dropped_.meets(sort); }

private:
  class Sorts {
  public:
    explicit Sorts(const Signature& signature) : members_(signature.sort_count()) {}

    bool empty() const { return empty_; }
    bool has(Sort sort) const { return members_[sort.index()]; }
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

  void find_watched(const RuleBook& book);
  void find_compared(const RuleBook& book);
  void find_dropped(const RuleBook& book);

  Sorts watched_;
  Sorts ordered_;
  Sorts compared_;
  Sorts dropped_;
};

}  // namespace setjit::automaton
