#include "jit/tiers/program.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <optional>
#include <utility>

#include "jit/backend/llvm_setup.hpp"
#include "jit/tiers/compilation_unit.hpp"
#include "jit/tiers/load_budget.hpp"

namespace setjit::jit {
namespace {

/// A module costs about as much as this many instructions in it, so a unit is filled up to here
/// with functions that may never run.
std::size_t smallest_unit(Backend backend) { return backend == Backend::quick ? 40 : 250; }

/// The automaton may be exponential, so even "everything" has an end: some minutes of compiling.
constexpr std::size_t most_instructions = 2'000'000;
/// LLVM's memory grows with a module, so that much is compiled in parts.
constexpr std::size_t largest_unit = 20'000;
/// A module's code takes whole pages, and the linker keeps about a page of records of it.
constexpr std::size_t pages_per_unit = 2;
constexpr std::size_t bytes_per_instruction = 32;

// A poll comes every 5 to 10 microseconds. A rewrite that waits for the compiler should lose no
// more than it has spent in the function already.

/// Inlining takes some milliseconds.
HotFunctions::Bar bar_for_inlining(bool in_background) {
  return {.least_samples = in_background ? 16U : 256U,
          .joins_at_one_in = 8,
          .largest_module = 300,
          .budget = 12000};
}

/// LLVM takes tens of milliseconds, and nothing is inlined meanwhile.
HotFunctions::Bar bar_for_optimising(bool in_background, bool is_inlined) {
  const std::size_t least_samples = is_inlined ? 4096 : 128;
  return {.least_samples = (in_background ? 1 : 4) * least_samples,
          .joins_at_one_in = 2,
          .largest_module = 300,
          .budget = 1500};
}

}  // namespace

Program::Program(automaton::RuleSet rules, Options options)
    : lowering_(std::move(rules), options.order, options.tuning),
      dylib_(std::move(options.session)),
      warm_(bar_for_inlining(options.background)),
      hot_(bar_for_optimising(options.background, has_inlined_tier())),
      log_(std::move(options.log)),
      uses_background_(options.background) {
  for (const std::string& option : set_up_llvm())
    log_.add("this LLVM lacks the option " + option + ", so it may compile more slowly");
}

/// Adds functions without code, and those that they reach, breadth first. Returns those left over.
std::vector<FunctionId> Program::add_reachable(CompilationUnit& unit,
                                               const std::vector<FunctionId>& first, bool cold_too,
                                               const Wanted& wanted) {
  const std::lock_guard lock(rules_mutex_);
  std::vector<FunctionId> left;
  for (std::deque queue(first.begin(), first.end()); !queue.empty(); queue.pop_front()) {
    const FunctionId next = queue.front();
    const auto is_needed = [&](FunctionId function) {
      return unit.is_for_reading() || !lowering_.table().has_code(function);
    };
    if (unit.contains(next) || !is_needed(next)) continue;
    if (!wanted(unit, next)) {
      left.push_back(next);
      continue;
    }
    const FunctionId function = lowering_.stand_in(next);
    if (is_needed(function)) {
      const auto [usual, cold] = unit.add(function);
      queue.insert(queue.end(), usual.begin(), usual.end());
      if (cold_too) queue.insert(queue.end(), cold.begin(), cold.end());
    }
    if (function != next) unit.add_alias(next, function);
  }
  note_growth();
  return left;
}

std::uint32_t Program::fields_of_thunk(FunctionId function) {
  const std::lock_guard lock(rules_mutex_);
  return lowering_.fields_of_thunk(function);
}

Backend Program::backend(bool optimised) const {
  return optimised ? Backend::optimised : session()->first_backend();
}

FunctionId Program::follow_table(FunctionId function, const runtime::PendingCall& call,
                                 const runtime::CompileWatch& watch) {
  const std::lock_guard lock(rules_mutex_);
  if (!watch) return lowering_.follow_table(function, call, {});
  const FunctionId rest = lowering_.follow_table(function, call, [&] {
    note_growth();
    watch(0);
  });
  note_growth();
  return rest;
}

runtime::Seconds Program::compile(FunctionId function, const runtime::CompileWatch& watch) {
  const Clock::time_point start = Clock::now();
  look_up(function, first_backend(), watch);
  // The optimiser has refused it.
  if (!lowering_.table().has_code(function)) look_up(function, backend(false), watch);
  log_.deliver();
  const runtime::Seconds waited = Clock::now() - start;
  const std::lock_guard lock(rules_mutex_);
  return waited - std::min(waited, lowering_.take_rewriting_time());
}

// The session calls back for the IR if it has no code under that name.
void Program::look_up(FunctionId function, Backend used, const runtime::CompileWatch& watch) {
  const std::lock_guard lock(mutex_of(used));
  if (lowering_.table().has_code(function)) return;
  std::unique_lock rules_lock(rules_mutex_);
  const FunctionId stand_in = lowering_.stand_in(function);
  const CompilationUnit::Options options{
      .backend = used, .watch = watch, .inlines = tuning().tiers == Tuning::Tiers::inlined};
  const std::string symbol = CompilationUnit::symbol_of(lowering_, stand_in, options);
  rules_lock.unlock();

  std::optional<CompilationUnit> unit;
  Clock::time_point lowered;
  const Dylib::Addresses addresses = dylib_.look_up(symbol, [&]() -> IrModule* {
    unit.emplace(lowering_, *session(), options);
    add_reachable(*unit, {stand_in}, false, [&](const CompilationUnit& own, FunctionId) {
      return own.instruction_count() < smallest_unit(used);
    });
    lowered = Clock::now();
    return unit->contains(stand_in) ? &unit->finish() : nullptr;
  });
  if (unit) install(*unit, addresses, "compiled", lowered);
  const void* const code =
      addresses.empty() ? lowering_.table().code(stand_in) : addresses.at(symbol);
  lowering_.table().install(function, code, CodeTable::Tier::first);
}

void Program::compile_ahead(std::span<const Symbol> called, bool others_may_follow) {
  const LoadBudget budget;
  std::vector<FunctionId> roots;
  for (const Symbol symbol : called) roots.push_back(CodeTable::forcing(symbol));
  if (others_may_follow) std::ranges::copy(entry_points(), std::back_inserter(roots));
  {
    const std::lock_guard lock(mutex_of(first_backend()));
    CompilationUnit unit(lowering_, *session(),
                         {.backend = first_backend(), .refuses_enormous = true});
    const auto left =
        add_reachable(unit, roots, others_may_follow, [&](const auto& own, FunctionId next) {
          const FunctionInfo info = lowering_.functions().describe(next);
          if (lowering_.awaits_walks(info)) return false;
          const bool matches = info.kind == FunctionInfo::Kind::match && !info.state;
          return budget.admits(matches ? lowering_.rules().book.rules_of(info.symbol).size() : 0,
                               own.function_count(), own.instruction_count(),
                               lowering_.rules().automaton.bytes());
        });
    link(unit, "compiled at load");
    const auto waits = [&](FunctionId function) { return !lowering_.table().has_code(function); };
    if (!unit.refused().empty() || std::ranges::any_of(left, waits))
      log_.add("the budget of the load is spent, and the rest waits for its first use");
  }
  log_.deliver();
}

void Program::compile_everything() {
  is_complete_ = true;
  compile_all_from(entry_points());
}

void Program::compile_all_from(std::vector<FunctionId> left) {
  const Backend best = backend(tuning().tiers != Tuning::Tiers::first);
  for (std::size_t instructions = 0; !left.empty() && instructions < most_instructions;) {
    std::unique_lock lock(mutex_of(best));
    CompilationUnit unit(lowering_, *session(), {best});
    left = add_reachable(unit, left, true, [](const CompilationUnit& own, FunctionId) {
      return own.instruction_count() < largest_unit;
    });
    link(unit, "compiled at load");
    instructions += unit.instruction_count();
    lock.unlock();
    if (!unit.refused().empty()) {
      const std::lock_guard first_lock(first_mutex_);
      CompilationUnit enormous(lowering_, *session(), {backend(false)});
      const auto reached = add_reachable(
          enormous, {unit.refused().begin(), unit.refused().end()}, true,
          [&](const CompilationUnit&, FunctionId next) { return unit.refused().contains(next); });
      left.insert(left.end(), reached.begin(), reached.end());
      link(enormous, "compiled at load");
      instructions += enormous.instruction_count();
    }
    log_.deliver();
  }
}

std::vector<FunctionId> Program::entry_points() {
  const std::lock_guard lock(rules_mutex_);
  return lowering_.entries(true);
}

runtime::Seconds Program::sample(FunctionId function) {
  log_.deliver();
  using Tier = CodeTable::Tier;
  CodeTable& table = lowering_.table();
  const Tier tier = table.tier(function);
  if (tuning().tiers != Tuning::Tiers::adaptive || (tier != Tier::first && tier != Tier::inlined))
    return {};
  const bool optimises = tier == Tier::inlined || !has_inlined_tier();
  HotFunctions& sampled = optimises ? hot_ : warm_;
  if (!sampled.sample(function) || is_optimising()) return {};

  std::vector<FunctionId> hottest = sampled.take_hottest();
  std::erase_if(hottest, [&](FunctionId each) {
    Tier expected = tier;
    return !table.tier(each).compare_exchange_strong(
        expected, optimises ? Tier::being_optimised : Tier::being_inlined);
  });
  if (hottest.empty()) return {};
  // First code gives the same results, so a failure to improve it is none of the rewrite's concern.
  const auto job = [this, hottest, optimises] {
    try {
      recompile(hottest, optimises);
    } catch (const std::exception&) {
      return;
    }
  };
  if (uses_background_ && background_.post(job)) return {};
  const Clock::time_point start = Clock::now();
  recompile(hottest, optimises);
  log_.deliver();
  return Clock::now() - start;
}

void Program::recompile(const std::vector<FunctionId>& functions, bool optimises) {
  const std::lock_guard lock(optimiser_mutex_);
  CompilationUnit unit(lowering_, *session(), {.backend = backend(optimises), .inlines = true});
  for (std::deque queue(functions.begin(), functions.end()); !queue.empty(); queue.pop_front()) {
    if (lowering_.table().tier(queue.front()) == CodeTable::Tier::optimised) continue;
    const std::lock_guard rules_lock(rules_mutex_);
    // Only inlined code calls these, so they would otherwise start from first code in its midst.
    for (const FunctionId callee : unit.add(queue.front()).usual) {
      const FunctionInfo info = lowering_.functions().describe(callee);
      const bool is_new = !lowering_.table().has_code(callee);
      if (is_new && (info.hole || info.kind == FunctionInfo::Kind::body)) queue.push_back(callee);
    }
    note_growth();
    lowering_.take_rewriting_time();
  }
  link(unit, optimises ? "optimised" : "inlined");
}

void Program::link(CompilationUnit& unit, std::string_view what) {
  const Clock::time_point start = Clock::now();
  install(
      unit,
      unit.function_count() == 0 ? Dylib::Addresses() : dylib_.look_up(unit.name(), unit.finish()),
      what, start);
}

// Nothing may throw before the table has all that the session has.
void Program::install(CompilationUnit& unit, const Dylib::Addresses& addresses,
                      std::string_view what, Clock::time_point start) {
  for (std::uint64_t known = most_ticks(); known < unit.most_ticks();) {
    if (most_ticks_.compare_exchange_weak(known, unit.most_ticks())) break;
  }
  unit.install(addresses);
  if (addresses.empty()) return;
  warm_.add(unit.weights(), unit.tier() == CodeTable::Tier::inlined);
  hot_.add(unit.weights(), unit.is_optimised());
  code_bytes_ += pages_per_unit * runtime::arch::page_bytes() +
                 bytes_per_instruction * unit.instruction_count();
  if (!log_.is_wanted()) return;
  const auto taken = std::chrono::duration_cast<std::chrono::microseconds>(Clock::now() - start);
  log_.add(std::string(what) + ' ' + unit.name() + ": " + std::to_string(unit.function_count()) +
           " functions, " + std::to_string(unit.instruction_count()) + " instructions, " +
           std::to_string(taken.count()) + " us");
}

/// Publishes the automaton's size, so that readers need not wait for the lock on the rules.
void Program::note_growth() {
  const automaton::RewriteAutomaton& automaton = lowering_.rules().automaton;
  states_ = automaton.size();
  automaton_bytes_ = automaton.bytes();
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
  CompilationUnit unit(lowering_, *session(), {.backend = backend(optimised), .for_reading = true});
  add_reachable(unit, entries, true, [](const CompilationUnit& own, FunctionId) {
    return own.instruction_count() < most_instructions;
  });
  return unit.text();
}

void Program::with_rules(const std::function<void(automaton::AnalysedRules&)>& use) {
  const std::lock_guard lock(rules_mutex_);
  use(lowering_.rules());
}

}  // namespace setjit::jit
