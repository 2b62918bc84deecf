// A rule set's native code.
//
// Some functions are compiled at load, and any other when it is first called, both times as
// baseline code, by a compiler of our own. Polls sample what runs, and a function that turns up
// often is compiled again with LLVM's optimiser, on a second thread. Both tiers lower the same
// states, so the tier changes nothing but speed.
//
// Lowering needs the lock on the rules. Generating code does not: each tier has a lock of its own
// for that, which is taken first.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "jit/background_thread.hpp"
#include "jit/hot_functions.hpp"
#include "jit/lowering/lowering.hpp"
#include "jit/session.hpp"
#include "runtime/code.hpp"

namespace setjit::jit {

class Batch;

/// Threads may share it.
class Program final : public runtime::Code {
public:
  struct Options {
    Tuning tuning;
    automaton::PatternView view = automaton::PatternView::as_it_stands;
    bool innermost = false;
    bool debug_symbols = false;
    bool background = false;  ///< Optimise on a second thread.
    /// Called under no lock, and never on that second thread.
    std::function<void(std::string_view)> log;
  };

  Program(automaton::RuleSet rules, Options options);

  const Tuning& tuning() const { return lowering_.tuning(); }
  /// Whether some pattern matches a thunk, so that steps must be taken one at a time.
  bool matches_thunks() const { return lowering_.matches_thunks(); }
  const runtime::Language& language() const override { return lowering_.language(); }
  const runtime::CodeEntry* table() const override { return lowering_.table().entries(); }
  const std::uint32_t* thunk_symbols() const override { return lowering_.table().symbols(); }
  std::uint64_t most_ticks() const override { return session_.most_ticks(); }
  runtime::ThunkFacts facts(FunctionId function) override;
  FunctionId stepping(std::uint32_t head) const override {
    const CodeTable& own = lowering_.table();
    return head < own.symbol_capacity() ? own.stepping(Symbol{head}) : FunctionId{};
  }
  FunctionId black_hole() const override { return lowering_.table().black_hole(); }
  runtime::Seconds compile(FunctionId function, const runtime::CompileWatch& watch) override;
  runtime::Seconds sample(FunctionId function) override;
  std::size_t bytes() const override { return automaton_bytes_ + code_bytes_; }

  /// Compiles the states nearest to each symbol's start, for about a tenth of a second.
  void compile_ahead();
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
  /// The modules of baseline code that have needed LLVM's back end. Tests expect none.
  std::size_t fallbacks() const { return session_.fallbacks(); }
  /// The IR of every symbol's rules, as far as a budget of some million instructions reaches.
  std::string ir(bool optimised);
  /// Lends the automaton, whose states have the numbers that the IR gives them.
  void with_rules(const std::function<void(automaton::AnalysedRules&)>& use);

private:
  using Clock = std::chrono::steady_clock;
  /// Says whether to add one more function to a batch.
  using Wanted = std::function<bool(const Batch&)>;

  Backend backend(bool optimised) const;
  Backend first_backend() const { return backend(tuning().tiers == Tuning::Tiers::optimised); }
  std::mutex& mutex_of(Backend used) {
    return used == Backend::optimised ? optimiser_mutex_ : baseline_mutex_;
  }
  std::vector<FunctionId> add_reachable(Batch& batch, const std::vector<FunctionId>& first,
                                        bool cold_too, const Wanted& wanted);
  std::vector<FunctionId> entry_points();
  void compile_all_from(std::vector<FunctionId> left);
  void optimise(const std::vector<FunctionId>& hot);
  void install(Batch& batch, const std::string& what);
  void note_growth();
  void deliver_log();

  std::mutex rules_mutex_;
  Lowering lowering_;
  Session session_;
  std::mutex baseline_mutex_;
  std::mutex optimiser_mutex_;
  HotFunctions hot_;

  std::atomic<std::size_t> states_ = 0;
  std::atomic<std::size_t> automaton_bytes_ = 0;
  std::atomic<std::size_t> code_bytes_ = 0;

  std::function<void(std::string_view)> log_;
  std::mutex log_mutex_;
  std::vector<std::string> log_lines_;
  std::atomic<bool> has_log_lines_ = false;

  bool is_complete_ = false;
  bool debug_symbols_;
  bool uses_background_;
  BackgroundThread background_;  ///< Last, so that it has ended before anything else goes.
};

}  // namespace setjit::jit
