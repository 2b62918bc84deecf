// Some functions on their way to machine code, as one LLVM module.
//
//   add       lower, and inline (hot code only). This uses the rules, and needs the lock on them.
//   install   poll on entry, spill roots, optimise (hot code only), generate code. This does not.
//
// Inlining comes before the spilling of roots, so a call that is gone costs no spill.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include <llvm/IR/LLVMContext.h>
#include <llvm/IR/Module.h>

#include "jit/lowering/lowering.hpp"
#include "jit/session.hpp"

namespace setjit::jit {

class Batch {
public:
  /// `for_reading` keeps the names of values and blocks, and leaves all calls direct.
  Batch(Lowering& lowering, Session& session, Backend backend, bool for_reading = false);

  /// `watch` must outlive the batch.
  void watch_with(const runtime::CompileWatch& watch) { watch_ = &watch; }

  /// What a function calls, or makes a thunk of.
  struct Reached {
    std::vector<FunctionId> usual;
    std::vector<FunctionId> cold;  ///< The states past its budget, and the like.
  };
  Reached add(FunctionId id);
  /// Has `alias` share the code of a function that is in this batch, or has been compiled.
  void add_alias(FunctionId alias, FunctionId id) { aliases_.emplace_back(alias, id); }
  bool is_optimised() const { return backend_ == Backend::optimised; }
  bool is_for_reading() const { return for_reading_; }
  /// That of its first function.
  const std::string& name() const { return name_; }
  bool contains(FunctionId id) const { return weights_.contains(id); }
  std::size_t function_count() const { return added_.size(); }
  /// Estimates of machine instructions: for each function, and for all.
  const std::unordered_map<FunctionId, std::size_t>& weights() const { return weights_; }
  std::size_t instruction_count() const { return instructions_; }

  /// Compiles the functions, and enters them in the table of code.
  void install();
  std::string text();

private:
  struct Added {
    FunctionId id;
    FunctionInfo info;
  };

  /// Runs `work` if the memory is there; see llvm_errors.hpp.
  template <class Work>
  auto use_llvm(const Work& work);
  llvm::Function* declare(FunctionId id);
  llvm::Function& lowered(FunctionId id);
  void inline_calls(llvm::Function& function);
  void call_through_table(llvm::Function& function);
  void finish();
  void note_progress();
  void link();

  Lowering& lowering_;
  Session& session_;
  Backend backend_;
  bool for_reading_;
  std::unique_ptr<llvm::LLVMContext> context_;
  std::unique_ptr<llvm::Module> module_;
  std::unordered_map<FunctionId, llvm::Function*> functions_;
  std::unordered_map<const llvm::Function*, FunctionId> ids_;
  std::unordered_map<FunctionId, std::vector<FunctionId>> thunks_made_;
  std::unordered_set<FunctionId> under_way_;  ///< Their calls are being inlined.
  std::unordered_map<FunctionId, std::size_t> weights_;
  std::vector<Added> added_;
  std::vector<std::pair<FunctionId, FunctionId>> aliases_;
  std::string name_;
  std::size_t instructions_ = 0;
  const runtime::CompileWatch* watch_ = nullptr;
  std::size_t operations_ = 0;  ///< The calls, nodes and edges that have been lowered.
  std::size_t automaton_bytes_before_ = 0;
  std::size_t automaton_growth_ = 0;
};

}  // namespace setjit::jit
