#pragma once

#include <string>

#include <setjit/setjit.hpp>

#include "automaton/rules/rule_book.hpp"
#include "library/access.hpp"

namespace setjit::test {

/// Unsorted rules in the syntax of WST, over the variables x, y and z.
inline Trs unsorted(const std::string& rules) {
  return Trs::from_text("(VAR x y z) (RULES " + rules + ")", {.format = Format::wst});
}

inline automaton::RuleSet rule_set(const std::string& rules) {
  return detail::Access::specification(unsorted(rules)).rules;
}

inline runtime::Symbol symbol_named(const automaton::RuleBook& book, const std::string& name) {
  return book.signature().named(name).at(0);
}

}  // namespace setjit::test
