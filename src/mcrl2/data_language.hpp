// A model's data part, for a reader of its other sections.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "formats/syntax.hpp"
#include "mcrl2/sorts/sort.hpp"
#include "mcrl2/syntax/document.hpp"
#include "mcrl2/syntax/lexer.hpp"
#include "mcrl2/translation/enumeration/enumerator.hpp"

namespace setjit::mcrl2 {

/// All terms are in `rules().pool`. Mistakes are thrown as `InputError`.
class DataLanguage {
public:
  virtual ~DataLanguage() = default;

  /// The caller may add symbols and rules of its own.
  virtual automaton::RuleSet& rules() = 0;

  /// Adds to the model's warnings. `offset` is in its source.
  virtual void warn(std::size_t offset, const std::string& cause) = 0;

  /// A `struct` that the data part lacks must be among those given to `read`.
  virtual Sort sort(const SortExpression& expression) = 0;
  virtual std::string name(Sort sort) const = 0;
  /// What a term that the host gives for this sort is checked against.
  virtual runtime::Sort runtime_sort(Sort sort) const = 0;

  /// Checks the sorts of `expression`, and builds it. `unknown_sort` asks for no particular sort.
  /// The names of `environment` hide the model's constants.
  virtual TypedTerm term(const Expression& expression, const Environment& environment,
                         Sort expected) = 0;
  /// `==`, `&&`, `||`, `!` or `if` with `sort` for its operands, as `term` would build it.
  virtual automaton::TermId operation(std::string_view name, Sort sort,
                                      std::span<const automaton::TermId> arguments) = 0;
  /// One closed value of the sort, or none where the model gives it none.
  virtual automaton::TermId some_value(Sort sort) = 0;
  /// The values of Bool or of a sort whose constructors are all constants; otherwise nothing.
  virtual std::vector<automaton::TermId> constants(Sort sort) = 0;

  /// A term that lists `item` for each assignment to `variables`, which are variables of the pool,
  /// that makes `condition` true. An assignment may be listed more than once.
  virtual automaton::TermId solutions(std::span<const TypedTerm> variables,
                                      automaton::TermId condition, automaton::TermId item,
                                      const SolutionList& list) = 0;
};

/// Reads the data part of `source`, and lends it to `extend` before its rules are complete.
/// `further_sorts` may hold structs that only the other sections spell out. They and the
/// expressions must point into `source`. `additions` are texts as for `Trs::add_rule`.
detail::Specification read(std::shared_ptr<const Source> source,
                           std::vector<SortExpression> further_sorts,
                           const std::function<void(DataLanguage&)>& extend,
                           const std::vector<std::string>& additions = {});

}  // namespace setjit::mcrl2
