// Iterated symbols: `s(s(s(x)))` is stored as x with the exponent 3, and a rule that takes one
// `s` at a time can take them all at once.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "automaton/rules/rule_book.hpp"
#include "runtime/term/word.hpp"

namespace setjit::automaton {

using runtime::IteratedSymbols;

/// Among the unary constructors from a sort to itself, those that the rules count with. Where there
/// is none, the one that most rules use. Two that alternate in a term, as the digits of a binary
/// number do, are not both chosen unless `may_alternate`: each change between them takes a node.
IteratedSymbols choose_iterated(const RuleBook& book, bool may_alternate);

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

std::optional<Recursion> find_recursion(RuleBook& book, const IteratedSymbols& iterated,
                                        RuleId rule);

}  // namespace setjit::automaton
