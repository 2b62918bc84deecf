// The functions that hold no states. They lead from a word, a thunk or a host's call to the
// automaton.
#pragma once

#include "jit/lowering/exits.hpp"
#include "jit/lowering/precomputation.hpp"
#include "jit/lowering/term_lowering.hpp"

namespace setjit::jit {

/// Each method gives the body to a function of the `FunctionInfo::Kind` with its name.
class EntryLowering {
public:
  EntryLowering(const TermLowering::Context& context, Precomputation& precomputation)
      : context_(context), precomputation_(precomputation) {}

  void thunk(const FunctionInfo& function);
  void resume(const FunctionInfo& function);
  void choice(const FunctionInfo& function);
  void known();
  void prepared(const FunctionInfo& function);
  void unwind(FunctionId self, const FunctionInfo& function);
  void force();
  void follow();
  void advance();

private:
  llvm::Value* until_thunk(llvm::Value* instead);

  const TermLowering::Context& context_;
  Precomputation& precomputation_;
  RuleBook& book_ = context_.book;
  CallPolicy& calls_ = context_.calls;
  Functions& functions_ = context_.functions;
  Constants& constants_ = context_.constants;
  Emitter& ir_ = context_.ir;
  Variables variables_{book_};
};

}  // namespace setjit::jit
