// Some units on their way to machine code, as one LLVM module.
//
//   lower -> inline (hot code only) -> poll on entry -> spill roots -> optimise (hot code only)
//
// Inlining comes before the spilling of roots, so a call that is gone costs no spill.
#pragma once

#include <cstddef>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include <llvm/IR/LLVMContext.h>
#include <llvm/IR/Module.h>

#include "jit/plan.hpp"
#include "jit/session.hpp"

namespace setjit::jit {

class Batch {
public:
  /// `for_reading` keeps the names of values and blocks, and leaves all calls direct.
  Batch(Plan& plan, Session& session, bool optimised, bool for_reading = false);

  /// Returns the units that this one calls, or leaves pending, on its usual paths.
  std::vector<FunctionId> add(FunctionId unit);
  bool contains(FunctionId unit) const { return weights_.contains(unit); }
  std::size_t unit_count() const { return units_.size(); }
  /// Estimates of machine instructions: for each unit, and for all.
  const std::unordered_map<FunctionId, std::size_t>& weights() const { return weights_; }
  std::size_t instruction_count() const { return instructions_; }

  /// Compiles the units, and enters them in the table of code.
  void install();
  std::string text();

private:
  llvm::Function* declare(FunctionId unit);
  llvm::Function& lowered(FunctionId unit);
  void inline_calls(llvm::Function& function);
  bool is_worth_inlining(FunctionId unit, const llvm::Function& callee, std::size_t caller_size);
  void call_through_table(llvm::Function& function);
  void finish();

  Plan& plan_;
  Session& session_;
  bool optimised_;
  bool for_reading_;
  llvm::LLVMContext context_;
  llvm::Module module_{"rules", context_};
  std::unordered_map<FunctionId, llvm::Function*> functions_;
  std::unordered_map<const llvm::Function*, FunctionId> units_by_function_;
  std::unordered_map<FunctionId, std::vector<FunctionId>> thunks_made_;
  std::unordered_set<FunctionId> under_way_;  ///< Their calls are being inlined.
  std::unordered_map<FunctionId, std::size_t> weights_;
  std::vector<FunctionId> units_;
  std::size_t instructions_ = 0;
};

}  // namespace setjit::jit
