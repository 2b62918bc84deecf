// Built-in operations: inline on machine integers and constants, and through the runtime on the
// rest. Where there is no answer, the code falls through to the symbol's rules.
#pragma once

#include "jit/lowering/exits.hpp"
#include "runtime/builtins/builtin.hpp"

namespace setjit::jit {

class BuiltinLowering {
public:
  BuiltinLowering(const TermLowering::Context& context, Frame& frame, Exits& exits,
                  const FunctionInfo& function)
      : book_(context.book),
        calls_(context.calls),
        constants_(context.constants),
        ir_(context.ir),
        frame_(frame),
        exits_(exits),
        function_(function) {}

  /// Leaves the builder where the operation has no answer.
  void lower(const runtime::Builtin& builtin);

private:
  void try_application(const std::vector<llvm::Value*>& arguments);
  void try_instruction(runtime::Builtin::Instruction instruction, llvm::Value* left,
                       llvm::Value* right);
  void try_comparison(const runtime::Builtin& builtin, llvm::Value* left, llvm::Value* right);
  void answer_unless(llvm::Value* has_none, llvm::function_ref<llvm::Value*()> answer);
  void count_step() { ir_.count_steps(RuleId{}, ir_.getInt32(1)); }

  RuleBook& book_;
  const CallPolicy& calls_;
  const Constants& constants_;
  Emitter& ir_;
  Frame& frame_;
  Exits& exits_;
  const FunctionInfo& function_;
  Variables variables_{book_};
};

}  // namespace setjit::jit
