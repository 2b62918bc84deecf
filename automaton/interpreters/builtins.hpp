// The built-in operations of runtime/builtins, for the interpreters.
#pragma once

#include <optional>

#include "automaton/interpreters/budget.hpp"
#include "automaton/interpreters/terms.hpp"

namespace setjit::automaton::interpreters {

using runtime::Builtin;
using runtime::Order;

/// What a comparison answers where its arguments have this order, if anything.
std::optional<Word> truth_of(const Signature& signature, const Builtin& comparison, Order order);
/// The answer, if any, of a call whose arguments are in normal form.
std::optional<Word> compute(Terms& terms, Budget& budget, Symbol symbol,
                            std::span<const Word> arguments);

}  // namespace setjit::automaton::interpreters
