// Native code's half of optimistic evaluation; runtime/evaluation/optimism.hpp has the idea.
//
// A site is lowered to this, where `offer` is one function that all sites share:
//
//   if the site is eager and the running attempt has fuel    make the call
//   else if the site is eager, or an audit is due            offer(thunk)
//   else                                                     thunk
//
// First code leaves out the first line, as `offer` forces the thunk in that case.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "jit/lowering/emission/context.hpp"

namespace setjit::jit {

class Sites : InContext {
public:
  using Lower = llvm::function_ref<llvm::Value*()>;

  explicit Sites(const Context& context) : InContext(context) {}

  /// The word for a call that is not certain to be needed. Both ways must take the same steps.
  /// `make_call` may be empty, and may end its block and give null.
  llvm::Value* lower(TermId call, Lower make_call, Lower build_thunk);
  /// The same for a call that has been built already, and mostly without a thunk.
  llvm::Value* offer_if_thunk(TermId call, llvm::Value* word);
  /// The fuel of a speculative call, as a small integer. It gets none where an attempt would not
  /// be made either, unless it only counts.
  llvm::Value* fuel(TermId call, std::uint32_t rounds);

  /// Ends the function `offer`. `site` is a small integer.
  void lower_offer(llvm::Value* thunk, llvm::Value* site);

private:
  /// None where the call must stay a thunk.
  runtime::Site site_of(TermId call);
  llvm::Value* is_eager(llvm::Value* index);
  llvm::Value* offer_unless_lazy(runtime::Site site, llvm::Value* thunk);
  void begin_attempt(llvm::Value* index);
  llvm::Value* get(runtime::Alarm alarm) { return ir_.load_register(Emitter::offset_of(alarm)); }
  void set(runtime::Alarm alarm, llvm::Value* moment) {
    ir_.CreateStore(moment, ir_.place_of(Emitter::offset_of(alarm)));
  }
};

}  // namespace setjit::jit
