// Rules as a reader hands them over.
//
// A reader guarantees that a left-hand side is no variable or literal, that arities and sorts fit,
// and that every variable is bound by the left-hand side or an earlier `matches` condition.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "automaton/rules/term_pool.hpp"
#include "runtime/builtins/builtin.hpp"
#include "runtime/term/signature.hpp"

namespace setjit::automaton {

using RuleId = runtime::Id<struct RuleKind>;

struct Condition {
  enum class Kind : std::uint8_t {
    equal,    ///< Both sides have the same normal form.
    unequal,  ///< They do not.
    matches,  ///< The normal form of `left` matches the pattern `right`, which may bind variables.
  };

  Kind kind;
  TermId left;
  TermId right;

  friend bool operator==(const Condition&, const Condition&) = default;
};

/// Where a rule was written. Lines and columns count from 1.
struct Place {
  std::string file;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

struct Rule {
  TermId lhs;
  TermId rhs;
  std::vector<Condition> conditions;
  Place place;
  /// Part of a language rather than of the user's text. Such a rule has no number, follows all
  /// rules that have one, and treats a symbol inside its pattern as a constructor: it matches there
  /// only once no rule can change that symbol.
  bool built_in = false;
};

struct RuleSet {
  Signature signature;
  TermPool pool;
  std::vector<Rule> rules;  ///< In reading order.
};

}  // namespace setjit::automaton
