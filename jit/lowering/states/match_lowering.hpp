#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "automaton/construction/match_automaton.hpp"
#include "runtime/term/word.hpp"

namespace llvm {
class Function;
}

namespace setjit::jit {

/// Gives `function`, which is `MatchCode::run`, a block for each state that has been built.
/// `default_arities` has, by symbol, the arity of its default edge or else -1, and outlives the
/// code. Returns the most words that an edge adds to the stack.
std::size_t lower_matcher(const automaton::MatchAutomaton& automaton,
                          const runtime::IteratedSymbols& iterated,
                          std::span<const std::int32_t> default_arities, llvm::Function& function);

}  // namespace setjit::jit
