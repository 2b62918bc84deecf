#include "jit/backend/convention.hpp"

#include <algorithm>

#include <llvm/IR/Module.h>

#include "jit/backend/processor.hpp"

namespace setjit::jit::convention {
namespace {

constexpr const char* saves_nothing = "no_callee_saved_registers";

template <class FunctionOrCall>
bool has_the_prototype(const FunctionOrCall& subject) {
  const llvm::AttributeList attributes = subject.getAttributes();
  // An attribute of a parameter or of the result may change how it is passed.
  constexpr unsigned of_function_alone = 1;
  return subject.getCallingConv() == processor::calling_convention &&
         attributes.getNumAttrSets() == of_function_alone && attributes.hasFnAttr(saves_nothing) &&
         subject.getFunctionType() == function_type(subject.getContext());
}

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
  function->setCallingConv(processor::calling_convention);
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
  made->setCallingConv(processor::calling_convention);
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

bool is_followed_by(const llvm::Function& function) { return has_the_prototype(function); }

bool is_followed_by(const llvm::CallInst& call) { return has_the_prototype(call); }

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
  // Another thread may be storing the entry, and has written the code and its data before.
  llvm::LoadInst* const code =
      ir.CreateAlignedLoad(ir.getPtrTy(), ir.CreateGEP(ir.getPtrTy(), table, index),
                           llvm::Align::Of<runtime::CodeEntry>(), "code");
  code->setAtomic(llvm::AtomicOrdering::Acquire);
  return code;
}

std::uint64_t ticks(const llvm::Function& function) {
  return std::min<std::uint64_t>(1 + function.getInstructionCount() / 1024,
                                 runtime::ticks_between_polls);
}

}  // namespace setjit::jit::convention
