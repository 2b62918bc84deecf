// The lowering of states and hypertransitions, as rewriting and matching share it.
//
//   in the paper        in the IR
//   a state             a basic block, named after it
//   an inspection       a test of the word's tag, and a switch on the constant or the node's head
//   a hypertransition   its later targets are set aside, and a branch enters the first
//
// The two differ in where a target is set aside. Matching pushes it on a stack of configurations.
// Rewriting writes it into the thunk at its position, since that thunk may never be needed.
#pragma once

#include <cstddef>
#include <deque>
#include <span>
#include <unordered_map>

#include "automaton/construction/set_automaton.hpp"
#include "jit/lowering/emission/word_builder.hpp"

namespace setjit::jit {

class AutomatonLowering {
public:
  AutomatonLowering(WordBuilder& ir, const runtime::Signature& signature,
                    const runtime::IteratedSymbols& iterated)
      : ir_(ir), signature_(signature), iterated_(iterated) {}

  /// Asking for it the first time queues the state. Those that are `unusual` come after all others.
  llvm::BasicBlock* block_of(automaton::State state, bool unusual = false);
  bool has_block(automaton::State state) const { return blocks_.contains(state); }
  std::size_t block_count() const { return blocks_.size(); }
  bool has_usual_states_left() const { return !usual_.empty(); }
  /// Takes a state from the queue, and moves the builder to its block. None when all are done.
  automaton::State next_state();

  struct Inspection {
    llvm::Value* word;
    std::span<const runtime::Symbol> symbols;
    /// Gives the block of the edge for one of those.
    llvm::function_ref<llvm::BasicBlock*(runtime::Symbol)> edge;
    llvm::BasicBlock* other_node;  ///< For a node with any other head.
    llvm::BasicBlock* other_word;  ///< For all else: constants, integers, exponents and thunks.
    Odds other_node_odds = Odds::even;
    Odds other_word_odds = Odds::even;
    bool may_have_exponent = true;  ///< False where the word's sort rules that out.
    /// False where it also rules out the power of any symbol but the one iterated symbol that is
    /// wanted.
    bool may_have_other_power = true;
  };
  /// Ends the block. A literal too large for a word is left to `other_node` or `other_word`.
  void inspect(const Inspection& inspection);

  /// Calls `set_aside(index)` for each target but the first, from the last on, so that a stack
  /// gives them back outer first. `enter` then gives the block to which the first leads.
  void follow(const automaton::Hypertransition& transition,
              llvm::function_ref<void(std::size_t)> set_aside,
              llvm::function_ref<llvm::BasicBlock*()> enter);

private:
  WordBuilder& ir_;
  const runtime::Signature& signature_;
  runtime::IteratedSymbols iterated_;
  std::unordered_map<automaton::State, llvm::BasicBlock*> blocks_;
  std::deque<automaton::State> usual_;
  std::deque<automaton::State> unusual_;
};

/// The word of a symbol without arguments. For a literal that needs a node it is `no_answer`.
runtime::Word immediate_word(const runtime::Signature& signature, runtime::Symbol symbol);

}  // namespace setjit::jit
