// Matching alone in native code: the paper's full automaton as one function, a block for each
// state.
//
// The function holds the edges that were built when it was compiled: at first all, or the nearest
// few hundred. At any other it hands over to the interpreter, which builds it, and once that has
// cost about as much as compiling does, it is compiled anew.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "automaton/interpreters/matching.hpp"
#include "jit/backend/dylib.hpp"
#include "runtime/term/word.hpp"

namespace setjit::jit {

class NativeMatcher final : public automaton::interpreters::MatchCode {
public:
  NativeMatcher(std::shared_ptr<Session> session, automaton::MatchAutomaton& automaton,
                const runtime::IteratedSymbols& iterated);

  std::size_t prepare() override;
  Exit run(automaton::interpreters::Cursor& cursor) override;

private:
  Dylib dylib_;
  automaton::MatchAutomaton& automaton_;
  runtime::IteratedSymbols iterated_;
  std::vector<std::int32_t> default_arities_;  ///< By symbol; -1 where it takes no default edge.
  Exit (*function_)(automaton::interpreters::Cursor*) = nullptr;
  std::size_t compiled_edges_ = 0;
  std::size_t compilations_ = 0;
  std::size_t generation_ = 0;
  std::size_t growth_ = 0;
  std::size_t misses_ = 0;
};

}  // namespace setjit::jit
