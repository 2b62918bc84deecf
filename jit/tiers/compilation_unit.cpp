#include "jit/tiers/compilation_unit.hpp"

#include <algorithm>
#include <utility>

#include <llvm/Transforms/Utils/Cloning.h>

#include "jit/backend/convention.hpp"
#include "jit/passes/calls.hpp"
#include "jit/passes/entry_poll.hpp"
#include "jit/passes/pipeline.hpp"
#include "jit/passes/root_spilling.hpp"
#include "jit/passes/structures.hpp"
#include "jit/tiers/hot_functions.hpp"
#include "runtime/memory/system_memory.hpp"

namespace setjit::jit {
namespace {

// Sizes by `weight`. Optimising takes time in proportion to them, so inlining stops early.
/// About the cost of the call itself, with its poll and spills.
constexpr std::size_t always_inlined = 24;
constexpr std::size_t largest_inlined = 120;
/// A caller that has grown to this takes only the smallest callees.
constexpr std::size_t largest_inlining = 400;
constexpr std::size_t deepest_inlining = 6;

/// What compiling was measured to take, for each unit of `weight`.
constexpr std::size_t bytes_per_weight = 2 << 10U;
/// The same for each call, node or edge of a function that is still being lowered.
constexpr std::size_t bytes_per_operation = 3 << 10U;
/// Lowering so many takes under a millisecond.
constexpr std::size_t operations_between_checks = 64;

/// Ends the lowering of a function that is refused.
struct Enormous {};

bool is_worth_inlining(const FunctionInfo& callee, std::size_t size, std::size_t caller_size) {
  if (size <= always_inlined) return true;
  // A specialised function has few callers, and may hold the tail call that closes its caller's
  // loop.
  const std::size_t largest = callee.term ? 3 * largest_inlined : largest_inlined;
  return size <= largest && caller_size + size <= largest_inlining;
}

Session& with_headroom(Session& session) {
  runtime::require_memory(runtime::headroom / 2);
  return session;
}

}  // namespace

CompilationUnit::CompilationUnit(Lowering& lowering, Session& session, Options options)
    : lowering_(lowering),
      session_(with_headroom(session)),
      options_(std::move(options)),
      module_(session, is_for_reading() ? Backend::optimised : options_.backend, is_for_reading()) {
  options_.inlines |= is_optimised();
  options_.refuses_enormous |= is_optimised() && !is_for_reading();
}

CodeTable::Tier CompilationUnit::tier() const {
  if (is_optimised()) return CodeTable::Tier::optimised;
  return options_.inlines ? CodeTable::Tier::inlined : CodeTable::Tier::first;
}

template <class Work>
auto CompilationUnit::use_llvm(const Work& work) {
  check_limits();
  runtime::require_memory(runtime::headroom / 2 + 2 * bytes_per_weight * instructions_);
  return module_.change(work);
}

void CompilationUnit::check_limits(std::size_t more_bytes) const {
  if (options_.watch) options_.watch(bytes_per_weight * instructions_ + more_bytes);
}

std::string CompilationUnit::symbol_of(const Lowering& lowering, FunctionId id,
                                       const Options& options) {
  if (options.backend == Backend::optimised) return lowering.functions().name(id) + ".hot";
  return lowering.functions().name(id) + (options.inlines ? ".warm" : "");
}

llvm::Function* CompilationUnit::declare(FunctionId id) {
  llvm::Function*& function = functions_[id];
  if (function == nullptr) {
    function = convention::declare(*module_, is_for_reading() ? lowering_.functions().name(id)
                                                              : symbol_of(lowering_, id, options_));
    ids_[function] = id;
  }
  return function;
}

llvm::Function* CompilationUnit::lowered(FunctionId id) {
  if (refused_.contains(id)) return nullptr;
  llvm::Function& function = *declare(id);
  if (!function.isDeclaration()) return &function;
  if (!lower_unless_refused(id, function)) {
    function.deleteBody();
    refused_.insert(id);
    return nullptr;
  }
  if (options_.inlines) {
    under_way_.insert(id);
    inline_calls(function);
    under_way_.erase(id);
  }
  return &function;
}

bool CompilationUnit::lower_unless_refused(FunctionId id, llvm::Function& function) {
  const automaton::RewriteAutomaton& automaton = lowering_.rules().automaton;
  const std::size_t states_before = automaton.bytes();
  std::size_t operations = 0;
  const auto on_operation = [&] {
    if (++operations % operations_between_checks != 0) return;
    if (options_.refuses_enormous && operations > enormous_weight) throw Enormous();
    check_limits(bytes_per_operation * operations + automaton.bytes() - states_before);
  };
  try {
    thunks_made_[id] = lowering_.lower(
        id, options_.inlines, [this](FunctionId callee) { return declare(callee); }, on_operation);
  } catch (const Enormous&) {
    return false;
  }
  promote_variables(function);
  return !options_.refuses_enormous || weight(function) <= enormous_weight;
}

CompilationUnit::Reached CompilationUnit::add(FunctionId id) {
  if (contains(id)) return {};
  llvm::Function* const function = use_llvm([&] { return lowered(id); });
  if (function == nullptr) return {};
  added_.push_back({id, lowering_.functions().describe(id), function->getName().str()});
  instructions_ += weights_[id] = weight(*function);

  Reached reached;
  for (const llvm::CallInst* call : direct_calls(*function)) {
    (call->isNoInline() ? reached.cold : reached.usual).push_back(ids_[call->getCalledFunction()]);
  }
  llvm::append_range(reached.usual, thunks_made_[id]);
  return reached;
}

void CompilationUnit::inline_calls(llvm::Function& function) {
  std::size_t size = weight(function);
  for (llvm::CallInst* const call : direct_calls(function)) {
    const FunctionId id = ids_[call->getCalledFunction()];
    const FunctionInfo info = lowering_.functions().describe(id);
    const bool is_helper = !info.symbol;
    // Most sites seldom begin an attempt, and all would grow by the code for it.
    if (call->isNoInline() || info.kind == FunctionInfo::Kind::offer || under_way_.contains(id) ||
        size > enormous_weight ||
        (!is_helper && (under_way_.size() > deepest_inlining ||
                        (size > largest_inlining && info.mode != Mode::speculate)))) {
      continue;
    }
    // Lowering a table only to find it too large would hold the lock on the rules for long.
    if (!is_helper && lowering_.rules().book.rules_of(info.symbol).size() > largest_inlined)
      continue;
    const llvm::Function* const callee = lowered(id);
    if (callee == nullptr || (!is_helper && !is_worth_inlining(info, weight(*callee), size)))
      continue;
    size += weight(*callee);
    llvm::append_range(thunks_made_[ids_[&function]], std::vector(thunks_made_[id]));
    llvm::InlineFunctionInfo unused;
    llvm::InlineFunction(*call, unused, false, nullptr, false);
  }
}

void CompilationUnit::finish_function(const Added& added) {
  llvm::Function& function = *functions_[added.id];
  if (options_.inlines) {
    split_structure_phis(function);
    promote_variables(function);
  }
  // First code calls everything through the table, so that it finds optimised code once that is
  // there.
  for (llvm::CallInst* const call : direct_calls(function)) {
    if (is_optimised() && contains(ids_[call->getCalledFunction()])) {
      call->setArgOperand(convention::request,
                          llvm::PoisonValue::get(llvm::Type::getInt64Ty(call->getContext())));
    } else if (!is_for_reading()) {
      call_through_table(*call);
    }
  }
  spill_roots(function);
  // A collection would take away the indirection that `follow` is given.
  if (added.info.kind != FunctionInfo::Kind::follow)
    add_entry_poll(function, added.id, added.info.arity());
}

IrModule& CompilationUnit::finish() {
  use_llvm([&] {
    for (const auto& [id, function] : functions_) {
      if (!contains(id)) function->deleteBody();
    }
    for (const Added& added : added_) {
      finish_function(added);
      check_limits();
    }
    for (const auto& [id, function] : functions_) {
      if (!contains(id) && function->use_empty()) function->eraseFromParent();
    }
    if (is_optimised())
      session_.with_target([&](llvm::TargetMachine& target) { run_pipeline(*module_, target); });
  });
  for (const llvm::Function& function : *module_)
    most_ticks_ = std::max(most_ticks_, convention::ticks(function));
  return module_;
}

void CompilationUnit::install(const Dylib::Addresses& addresses) {
  CodeTable& table = lowering_.table();

  for (const Added& added : added_) {
    // All are there, unless the session had the first already, and so compiled nothing.
    if (const auto found = addresses.find(added.symbol); found != addresses.end())
      table.install(added.id, found->second, tier());
  }
  for (const auto& [alias, id] : aliases_)
    table.install(alias, table.code(id), CodeTable::Tier::first);
}

std::string CompilationUnit::text() {
  std::string text;
  llvm::raw_string_ostream out(text);
  out << *finish();
  return text;
}

}  // namespace setjit::jit
