#include "jit/program.hpp"

#include <deque>
#include <utility>

#include "jit/batch.hpp"
#include "jit/llvm_setup.hpp"

namespace setjit::jit {
namespace {

/// What a back end takes, in instructions.
struct Costs {
  /// A module costs about as much as this many in it, so a batch is filled up to here with
  /// functions that may never run.
  std::size_t batch_instructions;
  /// Lowering and compiling these take under a tenth of a second. A count, unlike a clock, gives
  /// every run the same code.
  std::size_t instructions_ahead;
};

Costs costs_of(Backend backend) {
  return backend == Backend::baseline ? Costs{40, 6000} : Costs{250, 2000};
}

/// Its entry and its returns make a function cost as much as this many instructions more.
constexpr std::size_t instructions_per_function = 10;
/// Where the states themselves are slow to build, the clock ends it sooner.
constexpr std::chrono::milliseconds longest_lowering_ahead{60};
/// Below both of these the clock is not read, so a small rule set is compiled whole however busy
/// the machine is. They take some 20 ms.
constexpr std::size_t untimed_instructions = 1500;
constexpr std::size_t untimed_automaton_bytes = 256 << 10U;
/// The automaton may be exponential, so even "everything" has an end: some minutes of compiling.
constexpr std::size_t most_instructions = 2'000'000;
/// LLVM's memory grows with a module, so that much is compiled in parts.
constexpr std::size_t largest_batch = 20'000;
/// A module's code takes whole pages, and the linker keeps records of it.
constexpr std::size_t bytes_per_batch = 8 << 10U;
constexpr std::size_t bytes_per_instruction = 32;

}  // namespace

Program::Program(automaton::RuleSet rules, Options options)
    : lowering_(std::move(rules), options.view, options.tuning, options.innermost),
      session_(options.debug_symbols),
      hot_(!options.background),
      log_(std::move(options.log)),
      debug_symbols_(options.debug_symbols),
      uses_background_(options.background) {
  for (const std::string& option : set_up_llvm()) {
    if (log_) log_("this LLVM lacks the option " + option + ", so it may compile more slowly");
  }
}

/// Adds functions without code, and those that they reach, breadth first. Returns those left over.
std::vector<FunctionId> Program::add_reachable(Batch& batch, const std::vector<FunctionId>& first,
                                               bool cold_too, const Wanted& wanted) {
  const std::lock_guard lock(rules_mutex_);
  std::deque<FunctionId> queue(first.begin(), first.end());
  for (; !queue.empty() && wanted(batch); queue.pop_front()) {
    const FunctionId function = lowering_.stand_in(queue.front());
    if (batch.is_for_reading() || !lowering_.table().has_code(function)) {
      const auto [usual, cold] = batch.add(function);
      queue.insert(queue.end(), usual.begin(), usual.end());
      if (cold_too) queue.insert(queue.end(), cold.begin(), cold.end());
    }
    if (function != queue.front()) batch.add_alias(queue.front(), function);
  }
  note_growth();
  return {queue.begin(), queue.end()};
}

runtime::ThunkFacts Program::facts(FunctionId function) {
  const std::lock_guard lock(rules_mutex_);
  return lowering_.facts(function);
}

Backend Program::backend(bool optimised) const {
  if (optimised) return Backend::optimised;
  // Only LLVM tells a debugger about frames.
  return tuning().baseline_compiler && !debug_symbols_ ? Backend::baseline : Backend::unoptimised;
}

runtime::Seconds Program::compile(FunctionId function, const runtime::CompileWatch& watch) {
  const Clock::time_point start = Clock::now();
  runtime::Seconds rewriting{};
  const Backend first = first_backend();
  if (const std::lock_guard lock(mutex_of(first)); !lowering_.table().has_code(function)) {
    Batch batch(lowering_, session_, first);
    batch.watch_with(watch);
    add_reachable(batch, {function}, false, [&](const Batch& own) {
      return own.instruction_count() < costs_of(first).batch_instructions;
    });
    install(batch, "compiled");
    const std::lock_guard rules_lock(rules_mutex_);
    rewriting = lowering_.take_rewriting_time();
  }
  deliver_log();
  const runtime::Seconds waited = Clock::now() - start;
  return waited - std::min(waited, rewriting);
}

void Program::compile_ahead() {
  const Clock::time_point deadline = Clock::now() + longest_lowering_ahead;
  const Backend first = first_backend();
  {
    const std::lock_guard lock(mutex_of(first));
    Batch batch(lowering_, session_, first);
    add_reachable(batch, entry_points(), true, [&](const Batch& own) {
      const std::size_t cost =
          own.instruction_count() + instructions_per_function * own.function_count();
      const bool is_small = cost < untimed_instructions &&
                            lowering_.rules().automaton.bytes() < untimed_automaton_bytes;
      return cost == 0 || is_small ||
             (cost < costs_of(first).instructions_ahead && Clock::now() < deadline);
    });
    install(batch, "compiled at load");
  }
  deliver_log();
}

void Program::compile_everything() {
  is_complete_ = true;
  compile_all_from(entry_points());
}

void Program::compile_all_from(std::vector<FunctionId> left) {
  const Backend best = backend(tuning().tiers != Tuning::Tiers::quick);
  for (std::size_t instructions = 0; !left.empty() && instructions < most_instructions;) {
    {
      const std::lock_guard lock(mutex_of(best));
      Batch batch(lowering_, session_, best);
      left = add_reachable(batch, left, true, [](const Batch& own) {
        return own.instruction_count() < largest_batch;
      });
      install(batch, "compiled at load");
      instructions += batch.instruction_count();
    }
    deliver_log();
  }
}

std::vector<FunctionId> Program::entry_points() {
  const std::lock_guard lock(rules_mutex_);
  return lowering_.entries(true);
}

runtime::Seconds Program::sample(FunctionId function) {
  if (has_log_lines_.load(std::memory_order_relaxed)) deliver_log();
  CodeTable& table = lowering_.table();
  if (tuning().tiers != Tuning::Tiers::adaptive ||
      table.tier(function) != CodeTable::Tier::baseline) {
    return {};
  }
  if (!hot_.sample(function) || is_optimising()) return {};
  std::vector<FunctionId> hot = hot_.take_hottest();
  std::erase_if(hot, [&](FunctionId each) {
    auto expected = CodeTable::Tier::baseline;
    return !table.tier(each).compare_exchange_strong(expected, CodeTable::Tier::being_optimised);
  });
  if (hot.empty()) return {};

  // Baseline code gives the same results, so a failure to optimise it is none of the rewrite's
  // concern.
  const auto job = [this, hot] {
    try {
      optimise(hot);
    } catch (const std::exception&) {
      return;
    }
  };
  if (uses_background_ && background_.post(job)) return {};
  const Clock::time_point start = Clock::now();
  optimise(hot);
  deliver_log();
  return Clock::now() - start;
}

void Program::optimise(const std::vector<FunctionId>& hot) {
  const std::lock_guard lock(optimiser_mutex_);
  Batch batch(lowering_, session_, Backend::optimised);
  for (const FunctionId function : hot) {
    const std::lock_guard rules_lock(rules_mutex_);
    batch.add(function);
    note_growth();
    lowering_.take_rewriting_time();
  }
  install(batch, "optimised");
}

void Program::install(Batch& batch, const std::string& what) {
  const Clock::time_point start = Clock::now();
  batch.install();
  if (batch.function_count() == 0) return;
  hot_.add(batch.weights(), batch.is_optimised());
  code_bytes_ += bytes_per_batch + bytes_per_instruction * batch.instruction_count();
  if (!log_) return;
  const auto taken = std::chrono::duration_cast<std::chrono::microseconds>(Clock::now() - start);
  const std::lock_guard lock(log_mutex_);
  log_lines_.push_back(what + ' ' + batch.name() + ": " + std::to_string(batch.function_count()) +
                       " functions, " + std::to_string(batch.instruction_count()) +
                       " instructions, " + std::to_string(taken.count()) + " us");
  has_log_lines_ = true;
}

/// Publishes the automaton's size, so that readers need not wait for the lock on the rules.
void Program::note_growth() {
  const automaton::RewriteAutomaton& automaton = lowering_.rules().automaton;
  states_ = automaton.size();
  automaton_bytes_ = automaton.bytes();
}

void Program::deliver_log() {
  std::vector<std::string> lines;
  {
    const std::lock_guard lock(log_mutex_);
    lines.swap(log_lines_);
    has_log_lines_ = false;
  }
  for (const std::string& line : lines) log_(line);
}

FunctionId Program::prepare(const automaton::TermPool& pool, TermId term,
                            std::span<const TermId> variables) {
  std::unique_lock lock(rules_mutex_);
  const FunctionId function = lowering_.prepare(pool, term, variables);
  lock.unlock();
  if (is_complete_) compile_all_from({function});
  return function;
}

void Program::extend(const automaton::RuleSet& grown) {
  const std::lock_guard lock(rules_mutex_);
  lowering_.extend(grown);
}

std::string Program::ir(bool optimised) {
  std::vector<FunctionId> entries;
  {
    const std::lock_guard lock(rules_mutex_);
    entries = lowering_.entries(false);
  }
  const std::lock_guard lock(optimiser_mutex_);
  Batch batch(lowering_, session_, backend(optimised), true);
  add_reachable(batch, entries, true,
                [](const Batch& own) { return own.instruction_count() < most_instructions; });
  return batch.text();
}

void Program::with_rules(const std::function<void(automaton::AnalysedRules&)>& use) {
  const std::lock_guard lock(rules_mutex_);
  use(lowering_.rules());
}

}  // namespace setjit::jit
