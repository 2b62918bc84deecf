#include "jit/lowering/emitter.hpp"

#include <utility>

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;
using runtime::Word;

Emitter::Emitter(runtime::FunctionId unit, std::size_t arity, Declare declare)
    : IRBuilder(declare(unit)->getContext()),
      unit_(unit),
      declare_(std::move(declare)),
      function_(declare_(unit)) {
  SetInsertPoint(block("entry"));
  for (unsigned i = 0; i < machine_.size(); ++i) {
    llvm::Argument* const argument = function_->getArg(i);
    machine_[i] = CreateAlloca(argument->getType(), nullptr, argument->getName());
    CreateStore(argument, machine_[i]);
  }
  for (std::size_t i = 0; i < arity; ++i) {
    parameters_.push_back(CreateAlloca(getInt64Ty(), nullptr, "argument"));
    Value* const word =
        i < runtime::register_arguments
            ? static_cast<Value*>(function_->getArg(convention::first_argument + i))
            : CreateLoad(getInt64Ty(),
                         CreateConstGEP1_64(getInt64Ty(), function_->getArg(convention::heap),
                                            i - runtime::register_arguments));
    CreateStore(word, parameters_.back());
  }
  go_on_in(start_ = block("start"));
}

void Emitter::finish() {
  if (return_ != nullptr) finish_return();
  if (loop_ != nullptr) finish_loop();
}

void Emitter::finish_return() {
  return_->moveAfter(&function_->back());
  SetInsertPoint(return_);
  CreateStore(CreateAdd(get(machine_[convention::poll_counter]), get(last_steps_)),
              machine_[convention::poll_counter]);
  Value* results = llvm::PoisonValue::get(function_->getReturnType());
  for (unsigned i = 0; i < machine_.size(); ++i)
    results = CreateInsertValue(results, get(machine_[i]), i);
  CreateRet(CreateInsertValue(results, get(result_), convention::result));
}

void Emitter::finish_loop() {
  SetInsertPoint(loop_);
  BasicBlock* const poll = block("poll");
  Value* const poll_counter = get(machine_[convention::poll_counter]);
  leave_if(CreateIsNotNull(CreateAnd(poll_counter, runtime::ticks_due)), poll, Odds::rare);
  CreateStore(CreateAdd(poll_counter, word(convention::ticks(*function_))),
              machine_[convention::poll_counter]);
  CreateBr(start_);

  SetInsertPoint(poll);
  std::vector<Value*> arguments(parameters_.size());
  for (std::size_t i = 0; i < arguments.size(); ++i) arguments[i] = parameter(i);
  const auto all = operands(
      arguments, word(runtime::request(runtime::Service::poll, unit_.index(), arguments.size())));
  convention::tail_call(*this, convention::runtime_entry(*this, all[convention::registers]), all);
}

llvm::AllocaInst* Emitter::variable(const llvm::Twine& name) {
  llvm::IRBuilder<> entry(function_->getEntryBlock().getTerminator());
  return entry.CreateAlloca(getInt64Ty(), nullptr, name);
}

BasicBlock* Emitter::block(const llvm::Twine& name) {
  return BasicBlock::Create(getContext(), name, function_);
}

void Emitter::leave_if(Value* condition, BasicBlock* target, Odds odds) {
  BasicBlock* const rest = block("");
  rest->moveAfter(GetInsertBlock());
  CreateCondBr(condition, target, rest, convention::weights(getContext(), odds));
  SetInsertPoint(rest);
}

void Emitter::dispatch(Value* value, const Cases& cases, BasicBlock* otherwise, Odds odds) {
  const auto key = [&](std::uint64_t number) {
    return getIntN(value->getType()->getIntegerBitWidth(), number);
  };
  if (cases.size() > 2) {
    llvm::SwitchInst* const choice = CreateSwitch(
        value, otherwise, cases.size(), convention::weights(getContext(), odds, cases.size()));
    for (const auto& [number, target] : cases) choice->addCase(key(number), target);
  } else if (cases.empty()) {
    CreateBr(otherwise);
  } else {
    // LLVM's quick selector hands a block with a switch to the slow one.
    if (cases.size() == 2)
      leave_if(CreateICmpEQ(value, key(cases.front().first)), cases.front().second);
    CreateCondBr(CreateICmpNE(value, key(cases.back().first)), otherwise, cases.back().second,
                 convention::weights(getContext(), odds));
  }
}

Value* Emitter::replace_if(Value* condition, Value* word, llvm::function_ref<Value*()> replacement,
                           Odds odds) {
  BasicBlock* const before = GetInsertBlock();
  BasicBlock* const replace = block("");
  leave_if(condition, replace, odds);
  BasicBlock* const after = GetInsertBlock();
  replace->moveAfter(before);
  SetInsertPoint(replace);
  Value* const replaced = replacement();
  BasicBlock* const replaced_in = GetInsertBlock();
  CreateBr(after);

  SetInsertPoint(after);
  llvm::PHINode* const result = CreatePHI(getInt64Ty(), 2);
  result->addIncoming(word, before);
  result->addIncoming(replaced, replaced_in);
  return result;
}

Value* Emitter::raise_exponent(Value* term, Value* count) {
  Value* const layers = CreateShl(CreateZExt(count, getInt64Ty()), runtime::exponent_shift);
  Value* const sum = CreateAdd(term, layers);
  return replace_if(
      CreateICmpULT(sum, layers), sum,
      [&] { return CreateAdd(allocate(runtime::indirection, term, runtime::thunk_tag), layers); },
      Odds::rare);
}

Value* Emitter::lower_exponent(Value* term, Value* count) {
  return CreateSub(term, CreateShl(CreateZExt(count, getInt64Ty()), runtime::exponent_shift));
}

Value* Emitter::address(Value* term, Word tag, std::size_t index) {
  Value* const node = CreateIntToPtr(term, getPtrTy());
  const Word offset = index * sizeof(Word) - tag;
  return offset == 0 ? node : CreateConstGEP1_64(getInt8Ty(), node, offset);
}

Value* Emitter::head(Value* term, Word tag) {
  static_assert(offsetof(runtime::Node, head) == 0);
  return CreateLoad(getInt32Ty(), address(term, tag, 0), "head");
}

Value* Emitter::field(Value* term, Word tag, std::size_t index) {
  return CreateLoad(getInt64Ty(), address(term, tag, 1 + index));
}

Value* Emitter::allocate(std::uint32_t head, Words fields, Word tag) {
  if (tag == runtime::thunk_tag && head != runtime::indirection) thunks_made_.emplace_back(head);
  Value* const node = get(machine_[convention::heap]);
  CreateStore(word(runtime::header(head, fields.size())), node);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    CreateStore(fields[i], CreateConstGEP1_64(getInt64Ty(), node, 1 + i));
  }
  CreateStore(CreateConstGEP1_64(getInt64Ty(), node, runtime::node_words(fields.size())),
              machine_[convention::heap]);
  // The copy keeps the inliner from seeing the address in the word, and using it past a call.
  Value* const tagged = tag == 0 ? node : CreateConstGEP1_64(getInt8Ty(), node, tag);
  return CreateUnaryIntrinsic(llvm::Intrinsic::ssa_copy, CreatePtrToInt(tagged, getInt64Ty()));
}

void Emitter::overwrite(Value* thunk, std::uint32_t head, Words fields) {
  CreateStore(word(runtime::header(head, fields.size())), address(thunk, runtime::thunk_tag, 0));
  if (fields.empty()) return;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    CreateStore(fields[i], address(thunk, runtime::thunk_tag, 1 + i));
  }

  Value* const machine = get(machine_[convention::registers]);
  Value* const nursery = CreateLoad(
      getInt64Ty(), convention::member(*this, machine, offsetof(runtime::Registers, nursery)));
  BasicBlock* const remember = block("remember");
  leave_if(CreateICmpULT(thunk, nursery), remember, Odds::rare);
  BasicBlock* const after = GetInsertBlock();

  SetInsertPoint(remember);
  Value* const place = convention::member(*this, machine, offsetof(runtime::Registers, remembered));
  Value* const top = CreateLoad(getPtrTy(), place);
  CreateStore(address(thunk, runtime::thunk_tag, 0), top);
  CreateStore(CreateConstGEP1_64(getPtrTy(), top, 1), place);
  CreateBr(after);
  SetInsertPoint(after);
}

std::pair<Value*, Value*> Emitter::look_up(const KnownResult* entries, Value* index) {
  Value* const first = CreateIntToPtr(word(reinterpret_cast<Word>(entries)), getPtrTy());
  Value* const entry = CreateGEP(getInt8Ty(), first, CreateMul(index, word(sizeof(KnownResult))));
  return {CreateLoad(getInt64Ty(), convention::member(*this, entry, offsetof(KnownResult, result))),
          CreateLoad(getInt32Ty(), convention::member(*this, entry, offsetof(KnownResult, steps)))};
}

llvm::SmallVector<Value*> Emitter::operands(Words arguments, Value* request) {
  llvm::SmallVector<Value*> all;
  for (llvm::AllocaInst* const place : machine_) all.push_back(get(place));
  llvm::append_range(all, arguments.take_front(runtime::register_arguments));
  all.resize(convention::request, llvm::PoisonValue::get(getInt64Ty()));
  all.push_back(request);
  for (std::size_t i = runtime::register_arguments; i < arguments.size(); ++i) {
    CreateStore(arguments[i], CreateConstGEP1_64(getInt64Ty(), all[convention::heap],
                                                 i - runtime::register_arguments));
  }
  return all;
}

Value* Emitter::receive(llvm::CallInst* results) {
  for (unsigned i = 0; i < machine_.size(); ++i)
    CreateStore(CreateExtractValue(results, i), machine_[i]);
  return CreateExtractValue(results, convention::result);
}

Value* Emitter::call(runtime::FunctionId unit, Words arguments) {
  return receive(convention::call(*this, declare_(unit), operands(arguments, word(unit.index()))));
}

void Emitter::tail_call(runtime::FunctionId unit, Words arguments, bool cold) {
  if (unit != unit_) {
    llvm::CallInst* const made =
        convention::tail_call(*this, declare_(unit), operands(arguments, word(unit.index())));
    if (cold) made->setIsNoInline();
    return;
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) CreateStore(arguments[i], parameters_[i]);
  if (loop_ == nullptr) loop_ = block("loop");
  CreateBr(loop_);
}

void Emitter::tail_call(Value* unit, Words arguments) {
  Value* const index = CreateZExt(unit, getInt64Ty());
  const auto all = operands(arguments, index);
  convention::tail_call(*this, convention::table_entry(*this, all[convention::registers], index),
                        all);
}

Value* Emitter::ask(runtime::Service service, Words arguments, runtime::Symbol subject) {
  const auto all = operands(arguments, word(runtime::request(service, subject.index())));
  return receive(
      convention::call(*this, convention::runtime_entry(*this, all[convention::registers]), all));
}

void Emitter::return_word(Value* result, std::uint32_t steps) {
  if (return_ == nullptr) {
    return_ = block("return");
    result_ = variable("result");
    last_steps_ = variable("steps");
  }
  CreateStore(result, result_);
  CreateStore(word(Word{steps} << runtime::step_shift), last_steps_);
  CreateBr(return_);
}

void Emitter::count_steps(Value* steps) {
  llvm::AllocaInst* const poll_counter = machine_[convention::poll_counter];
  CreateStore(
      CreateAdd(get(poll_counter), CreateShl(CreateZExt(steps, getInt64Ty()), runtime::step_shift)),
      poll_counter);
}

void Emitter::count_steps(std::uint32_t steps) {
  if (steps != 0) count_steps(getInt32(steps));
}

}  // namespace setjit::jit
