#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "mcrl2/translation/closures.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {

/// The values of a sort, as terms in the library's pool.
class SortValues {
public:
  static constexpr std::uint64_t infinite = UINT64_MAX;

  explicit SortValues(Library& library) : library_(library), builder_(library) {}

  /// `infinite` also where they cannot be listed. A count that overflows is just below it.
  std::uint64_t count(Sort sort);
  /// Whether a comprehension over the sort is worked out.
  bool is_tabulated(Sort sort);
  /// A term for the list of all values of a finite sort.
  TermId all(Sort sort);
  /// All values of a sort that has few, and builds them from constructors alone; otherwise nothing.
  std::vector<TermId> written_out(Sort sort);
  /// The right-hand side of `_shape`.
  TermId shape(Sort sort);
  /// The shape of lists with one element of each sort.
  TermId tuple_shape(std::span<const TypedTerm> variables);
  /// None where the model gives the sort no closed term.
  TermId some(Sort sort);
  /// Whether `term`, which may have a wider sort, is a value of `sort`.
  TermId within(Sort sort, TermId term);

  // Only a function of one parameter has a table of updates, so others are listed and ordered in
  // their curried form.
  /// `A -> B -> C` for `A # B -> C`.
  Sort curried(Sort function) const;
  /// That form of `term`, which has the sort `function`.
  TermId curry(Sort function, TermId term);

private:
  TermId uncurry(Sort function, TermId table);
  std::vector<Binder::Variable> parameters(Sort function);
  std::uint64_t count_declared(Sort sort);
  std::vector<TermId> products(const Function& constructor);
  /// One way to build a value: `result`, over the variables `x1`, `x2`, ... of the sorts `fields`.
  TermId way(std::span<const Sort> fields, TermId result);
  TermId choice(std::span<const TermId> ways, bool is_finite = false);
  TermId collection_shape(Sort sort);
  TermId some_declared(Sort sort);

  Library& library_;
  TermBuilder builder_;
  std::map<Sort, std::uint64_t> counts_;
  std::set<Sort> under_way_;
};

}  // namespace setjit::mcrl2
