#include "jit/batch.hpp"

#include <llvm/IR/InstIterator.h>
#include <llvm/Transforms/Utils/Cloning.h>

#include "jit/llvm_errors.hpp"
#include "jit/root_spilling.hpp"
#include "jit/target/convention.hpp"
#include "runtime/system_memory.hpp"

namespace setjit::jit {
namespace {

// Sizes by `weight`. Optimising takes time in proportion to them, so inlining stops early.
/// About the cost of the call itself, with its poll and spills.
constexpr std::size_t always_inlined = 24;
constexpr std::size_t largest_inlined = 120;
/// A caller that has grown to this takes only the smallest callees.
constexpr std::size_t largest_inlining = 400;
constexpr std::size_t deepest_inlining = 6;

/// Twice what LLVM was measured to take, for each unit of `weight`.
constexpr std::size_t llvm_bytes_per_instruction = 4 << 10U;

/// The peak that was measured for each call or node of a very large rule.
constexpr std::size_t bytes_per_operation = 3 << 10U;
constexpr std::size_t operations_between_watches = 64;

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
        !call->getCalledFunction()->isIntrinsic() && !is_opaque_copy(*call)) {
      calls.push_back(call);
    }
  }
  return calls;
}

bool is_worth_inlining(const FunctionInfo& callee, std::size_t size, std::size_t caller_size) {
  if (size <= always_inlined) return true;
  // A specialised function has few callers, and may hold the tail call that closes its caller's
  // loop.
  const std::size_t largest = callee.term ? 3 * largest_inlined : largest_inlined;
  return size <= largest && caller_size + size <= largest_inlining;
}

}  // namespace

template <class Work>
auto Batch::use_llvm(const Work& work) {
  runtime::require_memory(runtime::headroom / 2 + llvm_bytes_per_instruction * instructions_);
  return abandon_on_bad_alloc(work, module_, context_);
}

Batch::Batch(Lowering& lowering, Session& session, Backend backend, bool for_reading)
    : lowering_(lowering), session_(session), backend_(backend), for_reading_(for_reading) {
  use_llvm([&] {
    context_ = std::make_unique<llvm::LLVMContext>();
    context_->setDiscardValueNames(!for_reading);
    module_ = std::make_unique<llvm::Module>("rules", *context_);
    // Text is made under the optimiser's lock, whichever tier it shows.
    session.adopt(*module_, for_reading ? Backend::optimised : backend);
  });
}

llvm::Function* Batch::declare(FunctionId id) {
  llvm::Function*& function = functions_[id];
  if (function == nullptr) {
    function = convention::declare(
        *module_, lowering_.functions().name(id) + (is_optimised() && !for_reading_ ? ".hot" : ""));
    ids_[function] = id;
  }
  return function;
}

llvm::Function& Batch::lowered(FunctionId id) {
  llvm::Function& function = *declare(id);
  if (!function.isDeclaration()) return function;
  automaton_bytes_before_ = lowering_.rules().automaton.bytes();
  const auto on_operation = [this] {
    if (++operations_ % operations_between_watches != 0) return;
    automaton_growth_ = lowering_.rules().automaton.bytes() - automaton_bytes_before_;
    note_progress();
  };
  thunks_made_[id] =
      lowering_.lower(id, [this](FunctionId called) { return declare(called); }, on_operation);
  promote_variables(function);
  note_progress();
  if (is_optimised()) {
    under_way_.insert(id);
    inline_calls(function);
    under_way_.erase(id);
  }
  return function;
}

void Batch::note_progress() {
  if (watch_ == nullptr || operations_ < operations_between_watches) return;
  (*watch_)(bytes_per_operation* operations_ + automaton_growth_);
}

Batch::Reached Batch::add(FunctionId id) {
  if (contains(id)) return {};
  if (added_.empty()) name_ = lowering_.functions().name(id);
  added_.push_back({id, lowering_.functions().describe(id)});
  llvm::Function& function = *use_llvm([&] { return &lowered(id); });
  instructions_ += weights_[id] = weight(function);

  Reached reached;
  for (const llvm::CallInst* call : direct_calls(function)) {
    (call->isNoInline() ? reached.cold : reached.usual).push_back(ids_[call->getCalledFunction()]);
  }
  llvm::append_range(reached.usual, thunks_made_[id]);
  return reached;
}

void Batch::inline_calls(llvm::Function& function) {
  std::size_t size = weight(function);
  for (llvm::CallInst* const call : direct_calls(function)) {
    const FunctionId id = ids_[call->getCalledFunction()];
    const FunctionInfo info = lowering_.functions().describe(id);
    const bool is_helper = !info.symbol;
    if (call->isNoInline() || under_way_.contains(id) ||
        (!is_helper && (under_way_.size() > deepest_inlining || size > largest_inlining))) {
      continue;
    }
    const llvm::Function& callee = lowered(id);
    if (!is_helper && !is_worth_inlining(info, weight(callee), size)) continue;
    size += weight(callee);
    llvm::append_range(thunks_made_[ids_[&function]], std::vector(thunks_made_[id]));
    llvm::InlineFunctionInfo unused;
    llvm::InlineFunction(*call, unused, false, nullptr, false);
  }
}

/// Baseline code calls everything through the table, so that it finds optimised code once that is
/// there.
void Batch::call_through_table(llvm::Function& function) {
  for (llvm::CallInst* const call : direct_calls(function)) {
    llvm::IRBuilder<> ir(call);
    if (is_optimised() && contains(ids_[call->getCalledFunction()])) {
      call->setArgOperand(convention::request, llvm::PoisonValue::get(ir.getInt64Ty()));
    } else if (!for_reading_) {
      call->setCalledOperand(convention::table_entry(ir, call->getArgOperand(convention::registers),
                                                     call->getArgOperand(convention::request)));
    }
  }
}

void Batch::finish() {
  for (const auto& [id, function] : functions_) {
    if (!contains(id)) function->deleteBody();
  }
  for (const auto& [id, info] : added_) {
    llvm::Function& function = *functions_[id];
    if (is_optimised()) promote_variables(function);
    call_through_table(function);
    spill_roots(function);
    note_progress();
    // A collection would take away the indirection that `follow` is given.
    if (info.kind != FunctionInfo::Kind::follow)
      convention::add_entry_poll(function, id, info.arity());
  }
  for (const auto& [id, function] : functions_) {
    if (!contains(id) && function->use_empty()) function->eraseFromParent();
  }
  if (is_optimised()) session_.optimise(*module_);
}

void Batch::install() {
  if (!added_.empty()) use_llvm([&] { link(); });
  CodeTable& table = lowering_.table();
  for (const auto& [alias, id] : aliases_) {
    table.install(alias, table.entries()[id.index()], CodeTable::Tier::baseline);
  }
}

void Batch::link() {
  finish();
  std::vector<std::string> names;
  names.reserve(added_.size());
  for (const Added& added : added_) names.push_back(functions_[added.id]->getName().str());
  const std::vector<const void*> addresses = session_.link(*module_, names, backend_);
  for (std::size_t i = 0; i < added_.size(); ++i) {
    lowering_.table().install(
        added_[i].id, addresses[i],
        is_optimised() ? CodeTable::Tier::optimised : CodeTable::Tier::baseline);
  }
}

std::string Batch::text() {
  use_llvm([&] { finish(); });
  std::string text;
  llvm::raw_string_ostream out(text);
  out << *module_;
  return text;
}

}  // namespace setjit::jit
