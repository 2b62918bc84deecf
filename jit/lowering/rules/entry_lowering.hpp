// The functions that hold no states. They lead from a word, a thunk or a host's call to the
// automaton.
#pragma once

#include "jit/lowering/rules/exits.hpp"
#include "jit/lowering/terms/precomputation.hpp"
#include "jit/lowering/terms/term_lowering.hpp"

namespace setjit::jit {

/// Each method gives the body to a function of the `FunctionInfo::Kind` with its name.
class EntryLowering : InContext {
public:
  EntryLowering(const Context& context, Precomputation& precomputation)
      : InContext(context), precomputation_(precomputation) {}

  void thunk(const FunctionInfo& function);
  void resume(const FunctionInfo& function);
  void choice(const FunctionInfo& function);
  void known();
  void prepared(const FunctionInfo& function);
  void body(const FunctionInfo& function);
  void build(const FunctionInfo& function);
  void unwind(FunctionId self, const FunctionInfo& function);
  void force();
  void follow();
  void advance();
  void offer();

private:
  TermLowering over_parameters(const FunctionInfo& function, TermId term, bool first_is_stable);
  llvm::Value* until_thunk(llvm::Value* instead);

  Precomputation& precomputation_;
};

}  // namespace setjit::jit
