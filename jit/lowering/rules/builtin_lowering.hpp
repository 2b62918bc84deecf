// Built-in operations: inline on machine integers and constants, and through the runtime on the
// rest. Where there is no answer, the code falls through to the symbol's rules.
#pragma once

#include "jit/lowering/rules/exits.hpp"
#include "runtime/builtins/builtin.hpp"

namespace setjit::jit {

class BuiltinLowering : InContext {
public:
  BuiltinLowering(const Context& context, Frame& frame, Exits& exits, const FunctionInfo& function)
      : InContext(context), frame_(frame), exits_(exits), function_(function) {}

  /// Leaves the builder where the operation has no answer.
  void lower(const runtime::Builtin& builtin);

private:
  void try_application(const std::vector<llvm::Value*>& arguments);
  void try_instruction(runtime::Builtin::Instruction instruction, llvm::Value* left,
                       llvm::Value* right);
  llvm::Value* total_instruction(runtime::Builtin::Instruction instruction, llvm::Value* left,
                                 llvm::Value* right);
  llvm::Value* truth_value(llvm::Value* holds);
  void try_comparison(const runtime::Builtin& builtin, llvm::Value* left, llvm::Value* right);
  void answer_unless(llvm::Value* has_none, llvm::function_ref<llvm::Value*()> answer);
  void count_step() { ir_.count_steps(RuleId{}, ir_.getInt32(1)); }

  Frame& frame_;
  Exits& exits_;
  const FunctionInfo& function_;
};

}  // namespace setjit::jit
