// Some functions on their way to machine code, as one LLVM module.
//
//   add       lower, and inline (not first code). This uses the rules, and needs the lock on them.
//   finish    poll on entry, spill roots, optimise (hot code only). This does not.
//   install   enter in the code table what the session has made of the module.
//
// Inlining comes before the spilling of roots, so a call that is gone costs no spill.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "jit/backend/dylib.hpp"
#include "jit/backend/ir_module.hpp"
#include "jit/lowering/lowering.hpp"
#include "runtime/native/code.hpp"

namespace setjit::jit {

class CompilationUnit {
public:
  struct Options {
    Backend backend;
    bool for_reading = false;  ///< Keeps the names of values and blocks, and all calls direct.
    /// Takes no enormous function. A unit for the optimiser never does.
    bool refuses_enormous = false;
    /// Asked between functions, and now and then within a large one.
    runtime::CompileWatch watch;
    bool inlines = false;  ///< A unit for the optimiser always does.
  };

  CompilationUnit(Lowering& lowering, Session& session, Options options);

  /// What the session calls a function's code in such a unit. Needs the lock on the rules.
  static std::string symbol_of(const Lowering& lowering, FunctionId id, const Options& options);

  /// What a function calls, or makes a thunk of.
  struct Reached {
    std::vector<FunctionId> usual;
    std::vector<FunctionId> cold;  ///< The states past its budget, and the like.
  };
  /// Reaches nothing if it is here already, or is refused.
  Reached add(FunctionId id);
  /// Has `alias` share the code of a function that is in this unit, or has been compiled.
  void add_alias(FunctionId alias, FunctionId id) { aliases_.emplace_back(alias, id); }

  bool is_optimised() const { return options_.backend == Backend::optimised; }
  CodeTable::Tier tier() const;
  bool is_for_reading() const { return options_.for_reading; }
  /// The symbol of its first function.
  const std::string& name() const { return added_.front().symbol; }
  bool contains(FunctionId id) const { return weights_.contains(id); }
  const std::unordered_set<FunctionId>& refused() const { return refused_; }
  std::size_t function_count() const { return added_.size(); }
  /// Estimates of machine instructions: for each function, and for all.
  const std::unordered_map<FunctionId, std::size_t>& weights() const { return weights_; }
  std::size_t instruction_count() const { return instructions_; }

  IrModule& finish();
  /// After `finish`: the most ticks that one pass through any of its functions stands for.
  std::uint64_t most_ticks() const { return most_ticks_; }
  void install(const Dylib::Addresses& addresses);
  /// In place of `finish`.
  std::string text();

private:
  struct Added {
    FunctionId id;
    FunctionInfo info;
    std::string symbol;
  };

  /// Runs `work` if the limits and the system allow the memory; see backend/llvm_errors.hpp.
  template <class Work>
  auto use_llvm(const Work& work);
  /// `more_bytes` are those of a function that has not been added yet.
  void check_limits(std::size_t more_bytes = 0) const;
  llvm::Function* declare(FunctionId id);
  /// Null if it is refused.
  llvm::Function* lowered(FunctionId id);
  bool lower_unless_refused(FunctionId id, llvm::Function& function);
  void inline_calls(llvm::Function& function);
  void finish_function(const Added& added);

  Lowering& lowering_;
  Session& session_;
  Options options_;
  IrModule module_;
  std::unordered_map<FunctionId, llvm::Function*> functions_;
  std::unordered_map<const llvm::Function*, FunctionId> ids_;
  std::unordered_map<FunctionId, std::vector<FunctionId>> thunks_made_;
  std::unordered_set<FunctionId> under_way_;  ///< Their calls are being inlined.
  std::unordered_set<FunctionId> refused_;
  std::unordered_map<FunctionId, std::size_t> weights_;
  std::vector<Added> added_;
  std::vector<std::pair<FunctionId, FunctionId>> aliases_;
  std::size_t instructions_ = 0;
  std::uint64_t most_ticks_ = 0;
};

}  // namespace setjit::jit
