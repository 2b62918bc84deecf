// What a state has in hand: the subterms that the automaton has uncovered, each in the variable of
// its position, and the subterms that rules with one left-hand side share.
#pragma once

#include <unordered_map>
#include <vector>

#include "jit/lowering/emission/call_policy.hpp"
#include "jit/lowering/emission/emitter.hpp"
#include "jit/lowering/emission/functions.hpp"

namespace setjit::jit {

class Frame {
public:
  /// Takes the function's parameters.
  Frame(RuleBook& book, const CallPolicy& calls, const runtime::IteratedSymbols& iterated,
        Emitter& ir, const FunctionInfo& function);

  llvm::Value* get(TermId variable) { return ir_.get(place(variable)); }
  void set(TermId variable, llvm::Value* word) { ir_.CreateStore(word, place(variable)); }
  std::vector<llvm::Value*> get(const std::vector<TermId>& variables);

  /// The subterm at a position whose parent `pattern` has matched.
  llvm::Value* read(const automaton::Pattern& pattern, Position position);
  bool is_boxed(const automaton::Pattern& pattern, Position position) const;
  /// Whether the word that `read` gives is known to be root-stable in a state with this goal.
  bool is_stable(const automaton::Goal& goal, Position position) const;
  /// Uncovers the arguments of the node at a position.
  void open(Position position, Symbol symbol, llvm::Value* word, runtime::Word tag);

private:
  llvm::AllocaInst* place(TermId variable);

  RuleBook& book_;
  const CallPolicy& calls_;
  Variables variables_{book_};
  runtime::IteratedSymbols iterated_;
  Emitter& ir_;
  const FunctionInfo& function_;
  std::unordered_map<TermId, llvm::AllocaInst*> places_;
};

}  // namespace setjit::jit
