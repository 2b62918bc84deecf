// The helpers with which the built-in operations are defined, as equations without sorts.
//
// A helper's name starts with `_`, and a variable is one letter. A helper without equations is a
// constructor. Operators work on integers, and `f(x)` applies a function to an `S`. A helper that
// depends on `S` gets a symbol for each sort that it is used at. These names have a meaning of
// their own:
//
//   _same, _before       equality and a total order on S
//   _same_value, ...     the same on the results of a function, in equations for one
//   _at, _in, _count, _insert, _update     application and the operations of those names
//   _within(x)           whether x, which may have a wider sort, is an S
//   _shape               how the values of S are built; see prelude_search.cpp
//   _sure_T(e)           is `e`, and gives the equation the condition `_is_T(e)`
//
// No helper but a constructor shows in a normal form. A helper is stuck where it meets an open term
// that it cannot order, and the operation that called it then stays as it was written.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "mcrl2/sorts/operations.hpp"
#include "mcrl2/syntax/document.hpp"

namespace setjit::mcrl2 {

/// An operation's `equations`, `bool_equations` and `list_equations`.
struct Templates {
  std::vector<Equation> general, on_bool, on_lists;
};

const Templates& templates(const Operation& operation);
/// Nothing for a constructor.
std::span<const Equation> helper_equations(std::string_view name);
bool depends_on_sort(std::string_view helper);
/// None for a helper that has only equations.
const runtime::Builtin* helper_builtin(std::string_view name);

// The text of the helpers.
extern const std::string_view prelude_of_values;
extern const std::string_view prelude_of_search;
extern const std::string_view prelude_of_covers;

}  // namespace setjit::mcrl2
