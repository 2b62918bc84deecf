// A rule set's native code.
//
// Some functions are compiled at load. Any other is looked up in the ORC session when it is first
// called, which has it lowered and compiled. That is the first tier. Polls sample what runs, and a
// function that turns up often is compiled again on a second thread: soon with its callees inlined,
// and later with LLVM's optimiser. All tiers take the same steps, so a tier changes only the speed.
//
// First code has a lock, and so has all later code. One of those is taken first. Then may come the
// session's, and last the lock on the rules, which lowering needs and generating code does not.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "jit/backend/dylib.hpp"
#include "jit/lowering/lowering.hpp"
#include "jit/tiers/background_thread.hpp"
#include "jit/tiers/compile_log.hpp"
#include "jit/tiers/hot_functions.hpp"
#include "runtime/native/code.hpp"

namespace setjit::jit {

class CompilationUnit;

/// Threads may share it.
class Program final : public runtime::Code {
public:
  struct Options {
    std::shared_ptr<Session> session;  ///< The engine's.
    Tuning tuning;
    runtime::EvaluationOrder order = runtime::EvaluationOrder::outermost();
    bool background = false;  ///< Optimise on a second thread.
    /// Called under no lock, and never on that second thread.
    CompileLog::Receiver log;
  };

  Program(automaton::RuleSet rules, Options options);

  const std::shared_ptr<Session>& session() const { return dylib_.session(); }
  const Tuning& tuning() const { return lowering_.tuning(); }
  /// Whether some pattern matches a thunk, so that steps must be taken one at a time.
  bool matches_thunks() const { return lowering_.matches_thunks(); }
  const std::vector<Symbol>& symbols_that_see_order() const {
    return lowering_.sensitivity().symbols_that_see_order();
  }
  const runtime::Language& language() const override { return lowering_.language(); }
  const runtime::CodeEntry* table() const override { return lowering_.table().entries(); }
  const std::uint32_t* thunk_symbols() const override { return lowering_.table().symbols(); }
  std::uint64_t most_ticks() const override { return most_ticks_.load(std::memory_order_relaxed); }
  std::uint32_t fields_of_thunk(FunctionId function) override;
  FunctionId stepping(std::uint32_t head) const override {
    const CodeTable& own = lowering_.table();
    return head < own.symbol_capacity() ? own.stepping(Symbol{head}) : FunctionId{};
  }
  FunctionId receipt() const override { return lowering_.table().receipt(); }
  FunctionId follow_table(FunctionId function, const runtime::PendingCall& call,
                          const runtime::CompileWatch& watch) override;
  runtime::Seconds compile(FunctionId function, const runtime::CompileWatch& watch) override;
  runtime::Seconds sample(FunctionId function) override;
  std::size_t bytes() const override { return automaton_bytes_ + code_bytes_; }

  /// Compiles what calls of these symbols can reach, nearest first, within a `LoadBudget`. If terms
  /// may follow that are not known yet, the rest of the budget goes to the other symbols.
  void compile_ahead(std::span<const Symbol> called, bool others_may_follow);
  /// Compiles and optimises all that the rules can reach, and from now on each term that is
  /// prepared.
  void compile_everything();

  /// The function that forces a term, given words for its variables, which must all be listed.
  FunctionId prepare(const automaton::TermPool& pool, TermId term,
                     std::span<const TermId> variables);
  /// Adds symbols and rules, on the terms of `RuleBook::extend`. Code that runs is not disturbed.
  void extend(const automaton::RuleSet& grown);

  /// The states of the automaton that have been built.
  std::size_t state_count() const { return states_.load(std::memory_order_relaxed); }
  /// Whether destroying it would wait for the second thread.
  bool is_optimising() { return background_.is_working(); }
  /// The modules that the quick compiler has handed to LLVM's back end. Tests expect none.
  std::size_t fallbacks() const { return session()->fallbacks(); }
  /// The IR of every symbol's rules, as far as a budget of some million instructions reaches.
  std::string ir(bool optimised);
  /// Lends the automaton, whose states have the numbers that the IR gives them.
  void with_rules(const std::function<void(automaton::AnalysedRules&)>& use);

private:
  using Clock = std::chrono::steady_clock;
  /// Says whether to add one more function to a unit.
  using Wanted = std::function<bool(const CompilationUnit&, FunctionId)>;

  Backend backend(bool optimised) const;
  Backend first_backend() const { return backend(tuning().tiers == Tuning::Tiers::optimised); }
  std::mutex& mutex_of(Backend used) {
    return used == Backend::optimised ? optimiser_mutex_ : first_mutex_;
  }
  std::vector<FunctionId> add_reachable(CompilationUnit& unit, const std::vector<FunctionId>& first,
                                        bool cold_too, const Wanted& wanted);
  /// The functions through which any term enters the rules.
  std::vector<FunctionId> entry_points();
  void look_up(FunctionId function, Backend used, const runtime::CompileWatch& watch);
  void compile_all_from(std::vector<FunctionId> left);
  bool has_inlined_tier() const { return backend(false) == Backend::quick; }
  void recompile(const std::vector<FunctionId>& functions, bool optimises);
  void link(CompilationUnit& unit, std::string_view what);
  void install(CompilationUnit& unit, const Dylib::Addresses& addresses, std::string_view what,
               Clock::time_point start);
  void note_growth();

  std::mutex rules_mutex_;
  Lowering lowering_;
  Dylib dylib_;
  std::mutex first_mutex_;
  std::mutex optimiser_mutex_;
  HotFunctions warm_;  ///< Samples of first code, where there is a tier of inlined code.
  HotFunctions hot_;
  CompileLog log_;

  std::atomic<std::size_t> states_ = 0;
  std::atomic<std::size_t> automaton_bytes_ = 0;
  std::atomic<std::size_t> code_bytes_ = 0;
  std::atomic<std::uint64_t> most_ticks_ = 0;

  bool is_complete_ = false;
  bool uses_background_;
  BackgroundThread background_;  ///< Last, so that it has ended before anything else goes.
};

}  // namespace setjit::jit
