// From parsed text to terms and rules: looks names up, and checks arities, sorts and that a rule
// can run. An unsorted format is the case where every sort is `any_sort`.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "formats/first_order/declarations.hpp"
#include "formats/first_order/parsed.hpp"
#include "formats/syntax.hpp"

namespace setjit::formats {

/// What a name means where it is no symbol.
struct Scope {
  const Variables& variables;
  const Variables* own = nullptr;  ///< Those of the REC module at hand, which go first.
  bool undeclared_are_variables = false;
  std::map<std::string_view, runtime::Symbol> late{};  ///< Symbols that the term at hand brings.
};

automaton::TermId check_term(const ParsedTerm& term, const runtime::Signature& signature,
                             const Scope& scope, std::span<Parameter> parameters,
                             automaton::TermPool& pool);

/// Adds the rule after the others.
void add_checked_rule(const ParsedRule& rule, const Scope& scope, automaton::RuleSet& into);

/// Refuses a rule that matching cannot apply, since a variable would lack a value. Returns how each
/// condition runs. `add_checked_rule` does this too.
std::vector<automaton::Condition::Kind> check_bindings(
    const ParsedRule& rule, const std::function<bool(std::string_view)>& is_variable);

}  // namespace setjit::formats
