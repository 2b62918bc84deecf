#include "jit/lowering/states/walk_lowering.hpp"

namespace setjit::jit {

void return_to_walk(const Context& context, llvm::Value* bookmark, std::size_t outcome,
                    llvm::ArrayRef<llvm::Value*> handed_on) {
  std::vector<llvm::Value*> arguments{
      bookmark, context.ir.word(runtime::small(static_cast<std::int64_t>(outcome)))};
  llvm::append_range(arguments, handed_on);
  context.ir.tail_call(context.functions.helper(FunctionInfo::Kind::walk), arguments, true);
}

// This is `StateLowering::rewrite_inside` for any state. Its parameters are the bookmark, the
// thunk, how far down that is, and how deep a step the state and its caller can see. An offset
// without a tag must not be live across the call, so it is worked out twice.
void lower_wait(const Context& context) {
  Emitter& ir = context.ir;
  const auto down = [&] { return ir.CreateSub(ir.parameter(2), ir.word(runtime::small(0))); };
  llvm::Value* const visible = ir.CreateBinaryIntrinsic(
      llvm::Intrinsic::smax, ir.CreateSub(ir.parameter(4), down()), ir.parameter(3));
  llvm::Value* const below =
      ir.call(context.functions.helper(FunctionInfo::Kind::advance), {ir.parameter(1), visible});
  llvm::Value* const depth = ir.CreateAdd(below, down(), "depth");
  ir.leave_if(ir.CreateICmpSGT(depth, ir.parameter(4)),
              ir.side_block([&] { return_to_walk(context, ir.parameter(0), 0); }));
  ir.return_word(depth);
}

}  // namespace setjit::jit
