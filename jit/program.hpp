// A rule set's native code, compiled as it is reached.
//
// The first call of a unit compiles it, and some of what it calls, without optimisation. Polls
// sample what runs, and a unit that turns up often is compiled again with the full pipeline. Both
// times it is lowered from the same plan, so the tier changes nothing but speed.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>

#include "automaton/rules/rule_set.hpp"
#include "jit/plan.hpp"
#include "jit/session.hpp"
#include "jit/tuning.hpp"
#include "runtime/code.hpp"

namespace setjit::jit {

class Batch;

/// Threads may share it.
class Program final : public runtime::Code {
public:
  struct Options {
    Tuning tuning;
    bool innermost = false;
    bool debug_symbols = false;
    std::function<void(std::string_view)> log;
  };

  Program(automaton::RuleSet rules, Options options);

  const Tuning& tuning() const { return plan_.tuning; }
  const runtime::Language& language() const override { return plan_.language; }
  const runtime::CodeEntry* table() const override { return plan_.units.table(); }
  runtime::Seconds compile(FunctionId unit) override;
  runtime::Seconds sample(FunctionId unit) override;

  /// The unit that settles a term, given words for its variables, which must all be listed.
  FunctionId prepare(const automaton::TermPool& pool, TermId term,
                     std::span<const TermId> variables);
  /// The states of the automaton that have been built.
  std::size_t state_count();
  /// The IR of every symbol's rules, as far as a budget of some million instructions reaches.
  std::string ir(bool optimised);
  /// Lends the plan, in which states have the numbers that the IR gives them.
  void with_plan(const std::function<void(Plan&)>& use) {
    const std::lock_guard lock(mutex_);
    use(plan_);
  }

private:
  using Clock = std::chrono::steady_clock;

  runtime::Seconds waited_since(Clock::time_point start);
  std::size_t samples_to_optimise(FunctionId unit);
  void install(Batch& batch, std::string_view what);

  std::mutex mutex_;
  Plan plan_;
  Session session_;
  std::function<void(std::string_view)> log_;
  std::unordered_map<FunctionId, std::size_t> weights_;
  std::unordered_map<FunctionId, std::size_t> samples_;
  std::size_t optimised_instructions_ = 0;
};

}  // namespace setjit::jit
