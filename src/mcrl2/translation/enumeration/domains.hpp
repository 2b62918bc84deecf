// What a condition says about the values of one bound variable.
//
// The answer is made of terms, since bounds such as `i < #l` are known only at run time. It may
// hold too many values but never too few, because the enumerator still tests the whole condition.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <unordered_set>
#include <vector>

#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {

/// The values that lie between all the bounds and in all the further domains.
struct Domain {
  /// Whether there is a bound on one side.
  enum class Bounded : std::uint8_t { no, perhaps, yes };

  std::vector<TermId> lower;
  std::vector<TermId> upper;
  std::vector<TermId> further;  ///< Domains in the form of prelude_search.cpp.
  Bounded below = Bounded::no;
  Bounded above = Bounded::no;

  Bounded bounded() const { return std::min(below, above); }
  void intersect(const Domain& other);
};

class Domains {
public:
  /// `open` are the variables that have no value yet, `variable` among them.
  Domains(Library& library, TypedTerm variable, std::span<const TypedTerm> open);

  Domain of(std::span<const TermId> tests);
  TermId as_term(const Domain& domain);
  /// The greatest lower or the least upper bound.
  TermId tightest(std::span<const TermId> bounds, bool is_upper);

private:
  struct Uses {
    bool variable = false;
    bool any_open = false;
  };

  automaton::TermPool& pool() { return library_.pool(); }
  Uses uses(TermId term);
  /// The name of a built-in operation at the root, or nothing.
  std::string_view operation_at(TermId term) const;
  std::vector<TermId> arguments(TermId term);
  Domain by_sort();

  /// Where `test` has the value `wanted`.
  Domain where(TermId test, bool wanted);
  Domain where_operation(TermId test, bool wanted);
  Domain where_call(TermId call, bool wanted);
  Domain either(const Domain& a, const Domain& b);
  Domain branch(TermId test, const Domain& a, const Domain& b);
  static Domain listed(TermId domain, Domain::Bounded bounded);

  // In bounds.cpp.
  Domain where_at_most(TermId left, TermId right, bool is_strict, Sort sort);
  Domain confine(TermId term, TermId bound, bool is_upper);
  Domain confine_product(TermId a, TermId b, TermId bound, bool is_upper);
  TermId extreme(TermId term, bool is_highest);
  TermId integer(std::string_view name, TermId a, TermId b) {
    return builder_.apply(name, int_sort, {a, b});
  }

  Library& library_;
  TermBuilder builder_;
  TypedTerm variable_;
  std::span<const TypedTerm> open_;
  std::unordered_map<TermId, Uses> uses_;
  std::map<std::pair<TermId, bool>, Domain> known_;
  std::unordered_set<Symbol> unfolding_;
  std::size_t depth_ = 0;
  std::size_t effort_ = 0;
  std::size_t arithmetic_effort_ = 0;
};

}  // namespace setjit::mcrl2
