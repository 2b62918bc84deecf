// The iterated symbol: `s(s(s(x)))` is stored as x with the exponent 3, and a rule that takes one
// `s` at a time can take them all at once.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

/// The unary constructor from a sort to itself that the rules use most, if there is one.
Symbol choose_iterated(const RuleBook& book);

/// A rule that calls its own symbol with the exponents of some arguments one lower, and that then
/// fires again until one of those exponents is zero.
struct Recursion {
  TermId call;
  std::vector<std::uint32_t> peeled;
  /// All else that it does is raise the exponent of an argument or of the call, as in
  /// `add(s(M), N) -> s(add(M, N))`. Any number of such steps is then a little arithmetic.
  /// Otherwise the other arguments stay as they are.
  bool only_counts;
};

std::optional<Recursion> find_recursion(RuleBook& book, Symbol iterated, RuleId rule);

}  // namespace setjit::automaton
