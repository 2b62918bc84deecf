// A linear process whose expressions are terms of the model's rule set.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "explore/state.hpp"
#include "mcrl2/data_language.hpp"

namespace setjit::explore {

using automaton::TermId;
using runtime::Symbol;

using SumVariable = mcrl2::TypedTerm;

struct Assignment {
  Slot parameter;
  TermId value;
};

/// `sum variables . condition -> actions . P(assignments)`
struct Summand {
  std::size_t offset;  ///< In the source.
  std::vector<SumVariable> variables;
  TermId condition;
  std::vector<TermId> actions;
  std::vector<Assignment> assignments;  ///< In the order of the parameters.

  /// The arguments of the step: its actions, and then the values that it assigns.
  std::vector<TermId> results() const {
    std::vector<TermId> terms = actions;
    for (const Assignment& assignment : assignments) terms.push_back(assignment.value);
    return terms;
  }
};

struct ProcessTerms {
  struct Parameter {
    std::string name;
    TermId variable;
    runtime::Sort sort;
  };

  std::vector<Parameter> parameters;
  std::vector<Summand> summands;
  std::vector<TermId> initial;
  /// One for each name and number of arguments, so that labels which read the same are the same.
  std::vector<Symbol> actions;
};

/// A symbol without rules, over terms of any sort.
inline Symbol add_constructor(automaton::RuleSet& rules, std::string_view name, std::size_t arity) {
  return rules.signature.add_symbol(
      {.name = std::string(name), .arguments = std::vector(arity, runtime::any_sort)});
}

}  // namespace setjit::explore
