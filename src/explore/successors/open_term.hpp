#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "runtime/term/language.hpp"
#include "runtime/term/term_table.hpp"

namespace setjit::explore {

/// A term with variables, laid out so that one pass builds an instance of it.
class OpenTerm {
public:
  OpenTerm() = default;
  OpenTerm(const automaton::TermPool& pool, automaton::TermId term);

  /// In the order in which `instantiate` takes their values.
  const std::vector<automaton::TermId>& variables() const { return variables_; }
  /// Interns the instance in `table`, and takes no step.
  runtime::Word instantiate(std::span<const runtime::Word> values,
                            const runtime::Language& language, runtime::TermTable& table) const;

private:
  std::vector<automaton::TermId> variables_;
  std::vector<runtime::Symbol> symbols_;  ///< Of the other subterms, each after its arguments.
  /// For one symbol after another. They count through the variables, and then through `symbols_`.
  std::vector<std::uint32_t> arguments_;
};

}  // namespace setjit::explore
