#include "jit/batch.hpp"

#include <llvm/IR/InstIterator.h>
#include <llvm/Transforms/Utils/Cloning.h>

#include "jit/lowering/function_lowering.hpp"
#include "jit/root_spilling.hpp"
#include "jit/target/convention.hpp"

namespace setjit::jit {
namespace {

// By `weight`.
constexpr std::size_t always_inlined = 24;
constexpr std::size_t largest_inlined = 120;
constexpr std::size_t largest_inlining = 400;
constexpr std::size_t deepest_inlining = 6;

/// Roughly the machine instructions that a function will have.
std::size_t weight(const llvm::Function& function) {
  return llvm::count_if(llvm::instructions(function), [](const llvm::Instruction& instruction) {
    const auto* const branch = llvm::dyn_cast<llvm::BranchInst>(&instruction);
    return !llvm::isa<llvm::PHINode, llvm::ExtractValueInst, llvm::InsertValueInst, llvm::CastInst,
                      llvm::GetElementPtrInst, llvm::CmpInst>(instruction) &&
           (branch == nullptr || branch->isConditional());
  });
}

std::vector<llvm::CallInst*> direct_calls(llvm::Function& function) {
  std::vector<llvm::CallInst*> calls;
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    auto* const call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    if (call != nullptr && call->getCalledFunction() != nullptr &&
        !call->getCalledFunction()->isIntrinsic()) {
      calls.push_back(call);
    }
  }
  return calls;
}

}  // namespace

Batch::Batch(Plan& plan, Session& session, bool optimised, bool for_reading)
    : plan_(plan), session_(session), optimised_(optimised), for_reading_(for_reading) {
  context_.setDiscardValueNames(!for_reading);
  session.adopt(module_);
}

llvm::Function* Batch::declare(FunctionId unit) {
  llvm::Function*& function = functions_[unit];
  if (function == nullptr) {
    function = convention::declare(module_,
                                   plan_.name(unit) + (optimised_ && !for_reading_ ? ".hot" : ""));
    units_by_function_[function] = unit;
  }
  return function;
}

llvm::Function& Batch::lowered(FunctionId unit) {
  llvm::Function& function = *declare(unit);
  if (!function.isDeclaration()) return function;
  thunks_made_[unit] =
      lower_function(plan_, unit, [this](FunctionId called) { return declare(called); });
  promote_variables(function);
  if (optimised_) {
    under_way_.insert(unit);
    inline_calls(function);
    under_way_.erase(unit);
  }
  return function;
}

std::vector<FunctionId> Batch::add(FunctionId unit) {
  if (contains(unit)) return {};
  units_.push_back(unit);
  llvm::Function& function = lowered(unit);
  instructions_ += weights_[unit] = weight(function);

  std::vector<FunctionId> reached;
  for (const llvm::CallInst* call : direct_calls(function)) {
    if (for_reading_ || !call->isNoInline())
      reached.push_back(units_by_function_[call->getCalledFunction()]);
  }
  const std::vector<FunctionId>& thunk = thunks_made_[unit];
  reached.insert(reached.end(), thunk.begin(), thunk.end());
  return reached;
}

void Batch::inline_calls(llvm::Function& function) {
  std::size_t size = weight(function);
  for (llvm::CallInst* const call : direct_calls(function)) {
    const FunctionId unit = units_by_function_[call->getCalledFunction()];
    const bool is_helper = !plan_.describe(unit).symbol;
    if (call->isNoInline() || under_way_.contains(unit) ||
        (!is_helper && (under_way_.size() > deepest_inlining || size > largest_inlining))) {
      continue;
    }
    const llvm::Function& callee = lowered(unit);
    if (!is_helper && !is_worth_inlining(unit, callee, size)) continue;
    size += weight(callee);
    llvm::InlineFunctionInfo unused;
    llvm::InlineFunction(*call, unused, false, nullptr, false);
  }
}

bool Batch::is_worth_inlining(FunctionId unit, const llvm::Function& callee,
                              std::size_t caller_size) {
  const std::size_t size = weight(callee);
  if (size <= always_inlined) return true;
  // A specialised unit has few callers, and may hold the tail call that closes its caller's loop.
  const std::size_t largest = plan_.describe(unit).term ? 3 * largest_inlined : largest_inlined;
  return size <= largest && caller_size + size <= largest_inlining;
}

/// Quick code calls everything through the table, so that it finds hot code once that is there.
void Batch::call_through_table(llvm::Function& function) {
  for (llvm::CallInst* const call : direct_calls(function)) {
    llvm::IRBuilder<> ir(call);
    if (optimised_ && contains(units_by_function_[call->getCalledFunction()])) {
      call->setArgOperand(convention::request, llvm::PoisonValue::get(ir.getInt64Ty()));
    } else if (!for_reading_) {
      call->setCalledOperand(convention::table_entry(ir, call->getArgOperand(convention::registers),
                                                     call->getArgOperand(convention::request)));
    }
  }
}

void Batch::finish() {
  for (const auto& [unit, function] : functions_) {
    if (!contains(unit)) function->deleteBody();
  }
  for (const FunctionId unit : units_) {
    llvm::Function& function = *functions_[unit];
    if (optimised_) promote_variables(function);
    call_through_table(function);
    spill_roots(function);
    // A collection would take away the indirection that `follow` is given.
    const FunctionInfo info = plan_.describe(unit);
    if (info.kind != FunctionInfo::Kind::follow)
      convention::add_entry_poll(function, unit, info.arity());
  }
  for (const auto& [unit, function] : functions_) {
    if (!contains(unit) && function->use_empty()) function->eraseFromParent();
  }
  if (optimised_) session_.optimise(module_);
}

void Batch::install() {
  finish();
  std::vector<std::string> names;
  names.reserve(units_.size());
  for (const FunctionId unit : units_) names.push_back(functions_[unit]->getName().str());
  const std::vector<const void*> addresses = session_.link(module_, names, optimised_);
  for (std::size_t i = 0; i < units_.size(); ++i)
    plan_.units.install(units_[i], addresses[i], optimised_);
}

std::string Batch::text() {
  finish();
  std::string text;
  llvm::raw_string_ostream out(text);
  out << module_;
  return text;
}

}  // namespace setjit::jit
