// The ways out of a function of states, other than a rule's step. Each depends on its `Mode`.
#pragma once

#include "jit/lowering/emission/frame.hpp"
#include "jit/lowering/terms/term_lowering.hpp"

namespace setjit::jit {

/// What a function in `Mode::step` returns where it has taken no step that anyone could see.
inline constexpr runtime::Word no_visible_step = runtime::small(INT32_MAX);

class Exits : InContext {
public:
  Exits(const Context& context, Frame& frame, const FunctionInfo& function)
      : InContext(context), frame_(frame), function_(function) {}

  /// Ends the block with the call itself as the result, since no rule will ever match it.
  void stuck();
  /// Ends the block with a root-stable result.
  void conclude(llvm::Value* result);
  /// The block in which a speculative function returns a thunk after all, and a specialised one
  /// hands its call to the general function.
  llvm::BasicBlock* give_up();

private:
  Frame& frame_;
  const FunctionInfo& function_;
  llvm::BasicBlock* give_up_ = nullptr;
};

}  // namespace setjit::jit
