// Counted runs: `s(s(...))` as a number, and rules that take a whole run in one go.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

/// The unary constructor from a sort to itself that the rules use most, if there is one.
Symbol choose_iterated(const RuleBook& book);

/// A rule that calls its own symbol with one layer peeled from some arguments, and is then the rule
/// to fire again until one of those runs ends.
struct Recursion {
  TermId call;
  std::vector<std::uint32_t> peeled;
  /// All else that it does is put a layer around an argument or the call, as in
  /// `add(s(M), N) -> s(add(M, N))`. Any number of such steps is then a little arithmetic.
  /// Otherwise the other arguments stay as they are.
  bool only_counts;
};

std::optional<Recursion> find_recursion(RuleBook& book, Symbol iterated, RuleId rule);

}  // namespace setjit::automaton
