#include "jit/lowering/emission/emitter.hpp"

#include <utility>

#include "jit/passes/root_spilling.hpp"

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;
using runtime::Word;

Emitter::Emitter(runtime::FunctionId function, std::size_t arity, Environment environment)
    : WordBuilder(*environment.declare(function)),
      id_(function),
      environment_(std::move(environment)) {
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
  if (environment_.hole) {
    fill_hole(get(result_));
    CreateStore(parameter(parameters_.size() - 2), result_);
  }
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
      arguments, word(runtime::request(runtime::Service::poll, id_.index(), arguments.size())));
  convention::tail_call(*this, convention::runtime_entry(*this, all[convention::registers]), all);
}

llvm::AllocaInst* Emitter::variable(const llvm::Twine& name) {
  llvm::IRBuilder<> entry(function_->getEntryBlock().getTerminator());
  return entry.CreateAlloca(getInt64Ty(), nullptr, name);
}

Value* Emitter::raise_exponent(Value* term, Value* count, Symbol symbol,
                               const Constants& constants) {
  const Word mark = constants.iterated().mark_of(symbol);
  const auto marked = [&](Value* base) { return mark == 0 ? base : CreateOr(base, mark); };
  Value* const added = CreateShl(CreateZExt(count, getInt64Ty()), runtime::exponent_shift);
  Value* const sum = CreateAdd(marked(term), added);
  Value* has_no_room = CreateICmpULT(sum, added);
  if (constants.may_meet_other_power(symbol)) {
    Value* is_other = CreateICmpNE(CreateAnd(term, runtime::mark_mask), word(mark));
    if (mark != 0) is_other = CreateAnd(is_other, has_exponent(term));
    has_no_room = CreateOr(has_no_room, is_other);
  }
  return replace_if(
      has_no_room, sum,
      [&] {
        return CreateAdd(marked(allocate(runtime::indirection, term, runtime::thunk_tag)), added);
      },
      Odds::rare);
}

Value* Emitter::allocate(std::uint32_t head, Words fields, Word tag) {
  if (tag == runtime::thunk_tag && head != runtime::indirection) thunks_made_.emplace_back(head);
  return allocate(getInt32(head), fields, tag);
}

Value* Emitter::allocate(Value* head, Words fields, Word tag) {
  note_progress();
  Value* const node = get(machine_[convention::heap]);
  CreateStore(CreateOr(CreateZExt(head, getInt64Ty()), runtime::header(0, fields.size())), node);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    CreateStore(fields[i], CreateConstGEP1_64(getInt64Ty(), node, 1 + i));
  }
  CreateStore(CreateConstGEP1_64(getInt64Ty(), node, runtime::node_words(fields.size())),
              machine_[convention::heap]);
  // The copy keeps the inliner from seeing the address in the word, and using it past a call.
  Value* const tagged = tag == 0 ? node : CreateConstGEP1_64(getInt8Ty(), node, tag);
  return opaque_copy(*this, CreatePtrToInt(tagged, getInt64Ty()));
}

Value* Emitter::place_of(std::size_t offset) {
  return convention::member(*this, get(machine_[convention::registers]), offset);
}

std::size_t Emitter::offset_of(runtime::Alarm alarm) {
  const runtime::Alarms alarms;
  return offsetof(runtime::Registers, alarms) +
         (reinterpret_cast<const char*>(&(alarms.*alarm)) - reinterpret_cast<const char*>(&alarms));
}

Value* Emitter::is_before(runtime::Alarm alarm) {
  return CreateICmpSLT(now(), load_register(offset_of(alarm)));
}

void Emitter::check_deadline(Value* black_hole) {
  if (!environment_.has_deadlines) return;
  BasicBlock* const overdue = side_block([&] { tail_ask(runtime::Service::overdue, black_hole); });
  leave_if(CreateICmpSGE(now(), load_register(offset_of(&runtime::Alarms::deadline))), overdue,
           Odds::rare);
}

void Emitter::overwrite(Value* thunk, std::uint32_t head, Words fields) {
  check_deadline(thunk);
  store_node(thunk, head, fields);
}

void Emitter::store_node(Value* thunk, std::uint32_t head, Words fields) {
  CreateStore(word(runtime::header(head, fields.size())), address(thunk, runtime::thunk_tag, 0));
  if (fields.empty()) return;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    CreateStore(fields[i], address(thunk, runtime::thunk_tag, 1 + i));
  }

  remember(thunk, runtime::thunk_tag);
}

void Emitter::fill_hole(Value* term) {
  Value* const last = parameter(parameters_.size() - 1);
  CreateStore(term, address(last, 0, 1 + *environment_.hole));
  remember(last, 0);
}

// The collector merges equal nodes, so no two open holes may look alike. This word is a constant of
// no symbol, and each list that is begun while another is open has a deeper root stack.
Value* Emitter::placeholder() {
  return CreateOr(CreatePtrToInt(get(machine_[convention::roots]), getInt64Ty()),
                  runtime::constant_tag);
}

void Emitter::remember(Value* node, Word tag) {
  Value* const nursery = load_register(offsetof(runtime::Registers, nursery));
  BasicBlock* const remember = block("remember");
  leave_if(CreateICmpULT(node, nursery), remember, Odds::rare);
  BasicBlock* const after = GetInsertBlock();

  SetInsertPoint(remember);
  Value* const place = place_of(offsetof(runtime::Registers, remembered));
  Value* const top = CreateLoad(getPtrTy(), place);
  CreateStore(address(node, tag, 0), top);
  CreateStore(CreateConstGEP1_64(getPtrTy(), top, 1), place);
  CreateBr(after);
  SetInsertPoint(after);
}

void Emitter::black_hole(Value* thunk) {
  CreateStore(getInt32(runtime::black_hole_size_bits),
              CreateConstGEP1_64(getInt32Ty(), address(thunk, runtime::thunk_tag, 0), 1));
}

void Emitter::suspend(Value* thunk, runtime::FunctionId resumption) {
  thunks_made_.push_back(resumption);
  CreateStore(getInt32(resumption.index()), address(thunk, runtime::thunk_tag, 0));
}

Value* Emitter::symbol_of(Value* thunk) {
  Value* const own = head(thunk, runtime::thunk_tag);
  return environment_.symbols == nullptr ? own : load_entry(environment_.symbols, own);
}

Value* Emitter::force(Value* term) {
  return replace_if(
      has_bits(term, runtime::thunk_tag, runtime::thunk_tag), term,
      [&] { return call(environment_.force, term); }, Odds::seldom);
}

Value* Emitter::follow(Value* indirection) {
  return environment_.follow ? call(environment_.follow, indirection)
                             : field(indirection, runtime::thunk_tag, 0);
}

Value* Emitter::peek(Value* term) {
  return replace_if(is_thunk(term), term, [&] {
    return replace_if(is_indirection(term), term, [&] { return follow(term); });
  });
}

std::pair<Value*, Value*> Emitter::look_up(const KnownResult* entries, Value* index) {
  Value* const entry =
      CreateGEP(getInt8Ty(), pointer(entries), CreateMul(index, word(sizeof(KnownResult))));
  return {CreateLoad(getInt64Ty(), convention::member(*this, entry, offsetof(KnownResult, result))),
          CreateLoad(getInt32Ty(), convention::member(*this, entry, offsetof(KnownResult, steps)))};
}

llvm::SmallVector<Value*> Emitter::operands(Words arguments, Value* request) {
  note_progress();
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

Value* Emitter::call(runtime::FunctionId callee, Words arguments, bool cold) {
  llvm::CallInst* const made = convention::call(*this, environment_.declare(callee),
                                                operands(arguments, word(callee.index())));
  if (cold) made->setIsNoInline();
  return receive(made);
}

void Emitter::tail_call(runtime::FunctionId callee, Words arguments, bool cold) {
  if (environment_.hole) return return_word(call(callee, arguments, cold));
  jump(callee, arguments, cold);
}

void Emitter::tail_call_filling(runtime::FunctionId callee, std::vector<Value*> arguments,
                                Value* node) {
  if (environment_.hole && node != nullptr) fill_hole(node);
  arguments.push_back(environment_.hole ? parameter(parameters_.size() - 2) : node);
  arguments.push_back(node != nullptr ? node : parameter(parameters_.size() - 1));
  jump(callee, arguments, false);
}

void Emitter::jump(runtime::FunctionId callee, Words arguments, bool cold) {
  if (callee != id_) {
    llvm::CallInst* const made = convention::tail_call(*this, environment_.declare(callee),
                                                       operands(arguments, word(callee.index())));
    if (cold) made->setIsNoInline();
    return;
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) CreateStore(arguments[i], parameters_[i]);
  if (loop_ == nullptr) loop_ = block("loop");
  CreateBr(loop_);
}

void Emitter::tail_call(Value* callee, Words arguments) {
  Value* const index = CreateZExt(callee, getInt64Ty());
  const auto all = operands(arguments, index);
  convention::tail_call(*this, convention::table_entry(*this, all[convention::registers], index),
                        all);
}

Value* Emitter::attempt(Value* callee, Words arguments) {
  const auto all = operands(arguments, CreateZExt(callee, getInt64Ty()));
  Value* const entry =
      CreateLoad(getPtrTy(), place_of(offsetof(runtime::Registers, attempt.entry)), "attempt");
  return receive(convention::call(*this, entry, all));
}

void Emitter::tail_ask(runtime::Service service, Words arguments) {
  const auto all = operands(arguments, word(runtime::request(service, 0)));
  convention::tail_call(*this, convention::runtime_entry(*this, all[convention::registers]), all);
}

Value* Emitter::ask(runtime::Service service, Words arguments, runtime::Symbol subject) {
  return ask(runtime::request(service, subject.index()), arguments);
}

Value* Emitter::ask(std::uint64_t request, Words arguments) {
  const auto all = operands(arguments, word(request));
  return receive(
      convention::call(*this, convention::runtime_entry(*this, all[convention::registers]), all));
}

Value* Emitter::call_memoised(runtime::FunctionId callee, Words arguments) {
  thunks_made_.push_back(callee);
  return ask(runtime::request(runtime::Service::memoise, callee.index(), arguments.size()),
             arguments);
}

void Emitter::return_word(Value* result, std::span<const automaton::RuleId> steps) {
  profile_steps(steps);
  if (return_ == nullptr) {
    return_ = block("return");
    result_ = variable("result");
    last_steps_ = variable("steps");
  }
  CreateStore(result, result_);
  CreateStore(word(Word{steps.size()} << runtime::step_shift), last_steps_);
  CreateBr(return_);
}

void Emitter::count_steps(Value* steps) {
  llvm::AllocaInst* const poll_counter = machine_[convention::poll_counter];
  CreateStore(
      CreateAdd(get(poll_counter), CreateShl(CreateZExt(steps, getInt64Ty()), runtime::step_shift)),
      poll_counter);
}

void Emitter::count_steps(std::span<const automaton::RuleId> steps) {
  if (!steps.empty()) count_steps(getInt32(steps.size()));
  profile_steps(steps);
}

void Emitter::count_steps(automaton::RuleId rule, Value* times) {
  count_steps(times);
  if (environment_.profile != nullptr) tally(environment_.profile->fired(rule), times);
}

void Emitter::count_free_steps(automaton::RuleId rule, Value* times) {
  if (!environment_.has_deadlines) return count_steps(rule, times);
  add_extra_steps(CreateZExt(times, getInt64Ty()));
  if (environment_.profile != nullptr) tally(environment_.profile->fired(rule), times);
}

void Emitter::count_work() {
  if (!environment_.has_deadlines) return;
  check_deadline(word(runtime::no_answer));
  count_steps(getInt32(1));
  add_extra_steps(word(-1));
}

void Emitter::add_extra_steps(Value* steps) {
  constexpr std::size_t offset = offsetof(runtime::Registers, extra_steps);
  CreateStore(CreateAdd(load_register(offset), steps), place_of(offset));
}

void Emitter::profile_steps(std::span<const automaton::RuleId> steps) {
  if (environment_.profile == nullptr) return;
  for (const automaton::RuleId rule : steps) tally(environment_.profile->fired(rule), getInt32(1));
}

void Emitter::profile_failure(automaton::RuleId rule, std::size_t condition) {
  if (environment_.profile != nullptr)
    tally(environment_.profile->failed(rule, condition), getInt32(1));
}

void Emitter::profile_inspection() {
  if (environment_.profile != nullptr) tally(automaton::ProfileLayout::inspections, getInt32(1));
}

void Emitter::tally(std::size_t counter, Value* amount) {
  Value* const counters = CreateLoad(getPtrTy(), place_of(offsetof(runtime::Registers, profile)));
  Value* const place = CreateConstGEP1_64(getInt64Ty(), counters, counter);
  CreateStore(CreateAdd(CreateLoad(getInt64Ty(), place), CreateZExt(amount, getInt64Ty())), place);
}

}  // namespace setjit::jit
