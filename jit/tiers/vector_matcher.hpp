// Native code for a set automaton that matches a flat vector, such as the state of a process.
//
// Its patterns are constants and variables under one symbol, as in `state(3, _, true)`. The vector
// is an array of 32-bit values, so an inspection is one load and a switch. The code has the edges
// that were built when it was compiled, and gives up at any other.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "automaton/construction/match_automaton.hpp"
#include "jit/backend/dylib.hpp"
#include "runtime/native/registers.hpp"

namespace setjit::jit {

/// For one thread.
class VectorMatcher {
public:
  /// `root` is the edge for the vector's own symbol. `values` has the value of each constant, by
  /// its symbol. `places` says where in the array each argument of the vector's symbol is.
  VectorMatcher(std::shared_ptr<Session> session, const automaton::MatchAutomaton& automaton,
                const automaton::Hypertransition& root, std::span<const std::uint32_t> values,
                std::span<const std::uint32_t> places);

  /// Sets the bit of each rule that matches. False where it has given up, with only some set.
  bool match(const void* vector, std::uint64_t* rules) {
    registers_.roots = waiting_.data() + 1;
    registers_.arguments[0] = reinterpret_cast<runtime::Word>(vector);
    registers_.arguments[1] = reinterpret_cast<runtime::Word>(rules);
    runtime::setjit_enter(&registers_, code_, 0);
    return registers_.arguments[0] != 0;
  }

private:
  Dylib dylib_;
  const void* code_;
  runtime::Registers registers_;
  /// The targets that have been set aside, over a word that names no state.
  std::vector<runtime::Word> waiting_;
};

}  // namespace setjit::jit
