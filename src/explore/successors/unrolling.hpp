// Splits a summand on those `sum` variables that only choose between cases.
//
// `sum e: Bool . if(e, s == 1, s == 2) -> ...` becomes a summand for `s == 1` and one for `s == 2`.
// Each then has a pattern by which the filter finds it, and reads fewer parameters. A variable that
// decides nothing before the state is known is left to the enumerator, whose loop is less code.
#pragma once

#include <map>
#include <vector>

#include "explore/input/process_terms.hpp"
#include "explore/successors/case_folding.hpp"

namespace setjit::explore {

class Unroller {
public:
  explicit Unroller(mcrl2::DataLanguage& data) : data_(data), folder_(data.rules()) {}

  /// Summands that together have the transitions of this one.
  std::vector<Summand> unroll(const Summand& summand);

private:
  /// None where the sort has too many, or others than constants.
  const std::vector<TermId>& values_of(mcrl2::Sort sort);
  /// Splits each of `summands` in which the variable decides something. False where none changed.
  bool split_all(std::vector<Summand>& summands, const SumVariable& variable);
  /// Adds the summand, folded under `values`, unless its condition is then false.
  void add_instance(Summand summand, CaseFolder::Folded values, std::vector<Summand>& into);

  mcrl2::DataLanguage& data_;
  CaseFolder folder_;
  std::map<mcrl2::Sort, std::vector<TermId>> values_;
};

/// Removes the `sum` variables that nothing uses, and assignments of a parameter to itself.
void remove_unused(Summand& summand, const ProcessTerms& process, const automaton::TermPool& pool);

}  // namespace setjit::explore
