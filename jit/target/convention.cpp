#include "jit/target/convention.hpp"

#include <algorithm>

#include <llvm/IR/Module.h>

#include "jit/lowering/word_builder.hpp"
#include "jit/target/x86_64.hpp"

namespace setjit::jit::convention {
namespace {

constexpr const char* saves_nothing = "no_callee_saved_registers";

}  // namespace

llvm::FunctionType* function_type(llvm::LLVMContext& context) {
  llvm::SmallVector<llvm::Type*, request + 1> types(poll_counter,
                                                    llvm::PointerType::get(context, 0));
  types.resize(request + 1, llvm::Type::getInt64Ty(context));
  auto* const results =
      llvm::StructType::get(context, llvm::ArrayRef(types).take_front(result + 1));
  return llvm::FunctionType::get(results, types, false);
}

llvm::Function* declare(llvm::Module& module, const llvm::Twine& name) {
  llvm::Function* const function = llvm::Function::Create(
      function_type(module.getContext()), llvm::Function::ExternalLinkage, name, module);
  function->setCallingConv(target::calling_convention);
  function->setDSOLocal(true);
  function->addFnAttr(saves_nothing);
  function->addFnAttr(llvm::Attribute::NoUnwind);
  // Vector registers would need an aligned stack, and a library call a C frame.
  function->addFnAttr(llvm::Attribute::NoImplicitFloat);
  function->addFnAttr("no-builtins");
  function->getArg(registers)->setName("machine");
  function->getArg(heap)->setName("heap");
  function->getArg(roots)->setName("roots");
  function->getArg(poll_counter)->setName("poll_counter");
  function->getArg(request)->setName("request");
  return function;
}

llvm::CallInst* call(llvm::IRBuilderBase& ir, llvm::Value* callee,
                     llvm::ArrayRef<llvm::Value*> operands) {
  llvm::CallInst* const made = ir.CreateCall(function_type(ir.getContext()), callee, operands);
  made->setCallingConv(target::calling_convention);
  made->addFnAttr(llvm::Attribute::get(ir.getContext(), saves_nothing));
  return made;
}

llvm::CallInst* tail_call(llvm::IRBuilderBase& ir, llvm::Value* callee,
                          llvm::ArrayRef<llvm::Value*> operands) {
  llvm::CallInst* const made = call(ir, callee, operands);
  made->setTailCallKind(llvm::CallInst::TCK_MustTail);
  ir.CreateRet(made);
  return made;
}

llvm::Value* member(llvm::IRBuilderBase& ir, llvm::Value* machine, std::size_t offset) {
  return ir.CreateConstGEP1_64(ir.getInt8Ty(), machine, offset);
}

llvm::Value* runtime_entry(llvm::IRBuilderBase& ir, llvm::Value* machine) {
  return ir.CreateLoad(ir.getPtrTy(), member(ir, machine, offsetof(runtime::Registers, runtime)),
                       "runtime");
}

llvm::Value* table_entry(llvm::IRBuilderBase& ir, llvm::Value* machine, llvm::Value* index) {
  llvm::Value* const table = ir.CreateLoad(
      ir.getPtrTy(), member(ir, machine, offsetof(runtime::Registers, code)), "table");
  return ir.CreateLoad(ir.getPtrTy(), ir.CreateGEP(ir.getPtrTy(), table, index), "code");
}

std::uint64_t ticks(const llvm::Function& function) {
  return std::min<std::uint64_t>(1 + function.getInstructionCount() / 1024,
                                 runtime::ticks_between_polls);
}

// The poll is a tail call with the function's own arguments, so it spills nothing, and the runtime
// may go on in newer code.
void add_entry_poll(llvm::Function& function, runtime::FunctionId id, std::size_t arity) {
  llvm::LLVMContext& context = function.getContext();
  llvm::BasicBlock* const body = &function.getEntryBlock();
  llvm::IRBuilder<> ir(body, body->begin());
  llvm::Value* const before = function.getArg(poll_counter);
  llvm::Value* const ticked = ir.CreateAdd(before, ir.getInt64(ticks(function)), "poll_counter");
  before->replaceUsesWithIf(ticked, [&](llvm::Use& use) { return use.getUser() != ticked; });

  auto* const poll = llvm::BasicBlock::Create(context, "poll", &function);
  ir.SetInsertPoint(llvm::BasicBlock::Create(context, "tick", &function, body));
  ir.CreateCondBr(ir.CreateIsNotNull(ir.CreateAnd(before, runtime::ticks_due)), poll, body,
                  branch_weights(context, Odds::rare));

  ir.SetInsertPoint(poll);
  llvm::SmallVector<llvm::Value*, request + 1> operands(llvm::make_pointer_range(function.args()));
  std::fill(operands.begin() + first_argument + std::min(arity, runtime::register_arguments),
            operands.end(), llvm::PoisonValue::get(ir.getInt64Ty()));
  operands[request] = ir.getInt64(runtime::request(runtime::Service::poll, id.index(), arity));
  tail_call(ir, runtime_entry(ir, operands[registers]), operands);
}

}  // namespace setjit::jit::convention
