#include "jit/program.hpp"

#include <algorithm>
#include <chrono>
#include <deque>
#include <utility>
#include <vector>

#include "jit/batch.hpp"

namespace setjit::jit {
namespace {

/// A module costs about as much as this many instructions in it, so a batch is filled up to here
/// with units that may never run.
constexpr std::size_t batch_instructions = 250;
constexpr std::size_t shown_instructions = 2'000'000;

/// Adds units, and those they reach, breadth first while `wanted`.
template <class Wanted>
void add_reachable(Batch& batch, std::deque<FunctionId> units, Wanted wanted) {
  for (; !units.empty(); units.pop_front()) {
    if (batch.contains(units.front()) || !wanted(units.front())) continue;
    for (const FunctionId reached : batch.add(units.front())) units.push_back(reached);
  }
}

}  // namespace

Program::Program(automaton::RuleSet rules, Options options)
    : plan_(std::move(rules), options.tuning, options.innermost),
      session_(options.debug_symbols),
      log_(std::move(options.log)) {}

runtime::Seconds Program::compile(FunctionId unit) {
  const Clock::time_point start = Clock::now();
  const std::lock_guard lock(mutex_);
  if (plan_.units.has_code(unit)) return waited_since(start);

  const FunctionId code = plan_.stand_in(unit);
  if (!plan_.units.has_code(code)) {
    Batch batch(plan_, session_, plan_.tuning.tiers == Tuning::Tiers::optimised);
    add_reachable(batch, {code}, [&](FunctionId reached) {
      return !plan_.units.has_code(reached) && batch.instruction_count() < batch_instructions &&
             plan_.stand_in(reached) == reached;
    });
    install(batch, "compiled " + plan_.name(code));
  }
  plan_.units.install(unit, table()[code.index()], false);
  return waited_since(start);
}

runtime::Seconds Program::waited_since(Clock::time_point start) {
  return Clock::now() - start - std::exchange(plan_.evaluating, {});
}

runtime::Seconds Program::sample(FunctionId unit) {
  if (plan_.tuning.tiers != Tuning::Tiers::adaptive || plan_.units.is_optimised(unit)) return {};
  const Clock::time_point start = Clock::now();
  const std::lock_guard lock(mutex_);
  if (plan_.units.is_optimised(unit) || ++samples_[unit] < samples_to_optimise(unit)) return {};

  std::vector<FunctionId> hot;
  for (const auto& [sampled, count] : samples_) {
    if (2 * count >= samples_to_optimise(sampled)) hot.push_back(sampled);
  }
  std::ranges::sort(hot);
  Batch batch(plan_, session_, true);
  for (const FunctionId each : hot) {
    batch.add(each);
    samples_.erase(each);
  }
  optimised_instructions_ += batch.instruction_count();
  install(batch, "optimised " + plan_.name(unit));
  return waited_since(start);
}

// A small unit is optimised after a fraction of a millisecond. The larger it is, and the more has
// been spent already, the longer it must have run.
std::size_t Program::samples_to_optimise(FunctionId unit) {
  const std::size_t spent = optimised_instructions_ / 1500;
  const std::size_t size = weights_[unit] / 150;
  return (16 + 4 * spent * spent) * (1 + size * size);
}

void Program::install(Batch& batch, std::string_view what) {
  const Clock::time_point start = Clock::now();
  batch.install();
  weights_.insert(batch.weights().begin(), batch.weights().end());
  if (!log_) return;
  const auto taken = std::chrono::duration_cast<std::chrono::microseconds>(Clock::now() - start);
  log_(std::string(what) + ": " + std::to_string(batch.unit_count()) + " functions, " +
       std::to_string(batch.instruction_count()) + " instructions, " +
       std::to_string(taken.count()) + " us");
}

FunctionId Program::prepare(const automaton::TermPool& pool, TermId term,
                            std::span<const TermId> variables) {
  const std::lock_guard lock(mutex_);
  FunctionInfo unit{.kind = FunctionInfo::Kind::prepared};
  std::unordered_map<TermId, TermId> holes;
  for (const TermId variable : variables) {
    holes[variable] = unit.parameters.emplace_back(plan_.hole(unit.parameters.size()));
  }
  unit.term = plan_.pool().copy(pool, term, holes);
  return plan_.units.intern(unit);
}

std::size_t Program::state_count() {
  const std::lock_guard lock(mutex_);
  return plan_.automaton.size();
}

std::string Program::ir(bool optimised) {
  const std::lock_guard lock(mutex_);
  std::deque<FunctionId> entries;
  for (std::uint32_t i = 0; i < plan_.book.signature().symbol_count(); ++i) {
    const Symbol symbol{i};
    if (!plan_.book.is_defined(symbol)) continue;
    entries.push_back(plan_.entry(symbol, Mode::force));
    if (!plan_.language.innermost && plan_.sensitivity.is_watched(plan_.info(symbol).result)) {
      entries.push_back(plan_.entry(symbol, Mode::step));
    }
  }
  Batch batch(plan_, session_, optimised, true);
  add_reachable(batch, entries,
                [&](FunctionId) { return batch.instruction_count() < shown_instructions; });
  plan_.evaluating = {};
  return batch.text();
}

}  // namespace setjit::jit
