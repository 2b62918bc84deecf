#include "explore/successors/process_successors.hpp"

#include <algorithm>
#include <utility>

namespace setjit::explore {
namespace {

/// For one thread's caches together. Past the size of the processor's own cache, a hit costs about
/// as much as a call.
constexpr std::size_t largest_caches = std::size_t{32} << 20U;
/// The caches of all threads leave the rest of the memory to the states, and so do the filters.
constexpr std::size_t share_of_memory = 16;
/// A cold run takes some 5 microseconds, and compiling a summand 1 to 5 milliseconds. Behind their
/// caches, most summands of a large model run fewer times than this.
constexpr std::uint32_t cold_runs = 256;

std::size_t own_share(const Exploration& exploration, std::size_t most) {
  return std::min(most, exploration.budget.limit() / share_of_memory / exploration.threads);
}

}  // namespace

ProcessSuccessors::ProcessSuccessors(Exploration& exploration)
    : exploration_(exploration),
      counts_steps_(exploration.bounds.steps != UINT64_MAX),
      runner_(exploration),
      filter_(exploration.process.patterns, exploration.values, exploration.language,
              {.most_bytes = own_share(exploration, exploration.process.tuning.automaton_bytes),
               .session = exploration.code.session(),
               .compiles_at_once = !exploration.process.tuning.deferring}),
      cold_runs_left_(exploration.process.summands.size(),
                      exploration.process.tuning.deferring ? cold_runs : 0),
      most_cache_bytes_(own_share(exploration, largest_caches)) {
  for (const CompiledSummand& summand : exploration.process.summands)
    caches_.emplace_back(summand.reads);
}

void ProcessSuccessors::successors(std::span<const Value> state, Successors& into) {
  // Where every cache hits, no machine runs that would notice.
  if (exploration_.bounds.stop.stop_requested())
    throw runtime::OutOfBounds(runtime::OutOfBounds::Bound::stop);
  into.transitions.clear();
  into.changes.clear();
  into.steps = 0;
  const bool all_decided = exploration_.all_decided.load(std::memory_order_relaxed);
  filter_.for_each_candidate(state, all_decided, [&](std::size_t summand) {
    const std::optional<std::span<const Value>> cached = caches_[summand].find(state);
    std::span<const Value> steps = cached ? *cached : run(summand, state);
    if (counts_steps_) charge(steps, into.steps);
    for (const Value* next = steps.data(); next != steps.data() + steps.size();) {
      const Label label{(*next++).index()};
      std::uint32_t change_count = 0;
      for (const Slot slot : exploration_.process.summands[summand].writes) {
        const Value value = *next++;
        if (value == state[slot.index()]) continue;
        into.changes.push_back({slot, value});
        ++change_count;
      }
      into.transitions.push_back({label, change_count});
    }
  });
  if (filter_.bytes() != filter_bytes_) settle(filter_bytes_, filter_.bytes());
}

std::span<const Value> ProcessSuccessors::run_and_count(const CompiledSummand& summand,
                                                        std::span<const Value> state) {
  const std::uint64_t before = runner_.steps();
  const std::span<const Value> answer = runner_.run(summand, state, SummandRunner::Tier::hot);
  const std::uint64_t transitions = answer.size() / (1 + summand.writes.size());
  const std::uint64_t cost = std::max(runner_.steps() - before, transitions);
  counted_ = {Value{cost >> 32U}, Value{cost & UINT32_MAX}};
  counted_.insert(counted_.end(), answer.begin(), answer.end());
  return counted_;
}

void ProcessSuccessors::charge(std::span<const Value>& answer, std::uint64_t& total) const {
  total += std::uint64_t{answer[0].index()} << 32U | answer[1].index();
  answer = answer.subspan(2);
  if (total > exploration_.bounds.steps)
    throw runtime::OutOfBounds(runtime::OutOfBounds::Bound::steps);
}

void ProcessSuccessors::settle(std::size_t& paid, std::size_t owed) {
  exploration_.budget.give_back(std::exchange(paid, 0));
  exploration_.budget.take(owed);
  paid = owed;
}

std::span<const Value> ProcessSuccessors::run(std::size_t summand, std::span<const Value> state) {
  const bool is_cold = cold_runs_left_[summand] != 0;
  if (is_cold) --cold_runs_left_[summand];
  const CompiledSummand& compiled = exploration_.process.summands[summand];
  const std::span<const Value> steps =
      counts_steps_ ? run_and_count(compiled, state)
                    : runner_.run(compiled, state,
                                  is_cold ? SummandRunner::Tier::cold : SummandRunner::Tier::hot);
  if (!exploration_.process.tuning.caching) return steps;

  SummandCache& cache = caches_[summand];
  const std::size_t before = cache.bytes();
  cache.add(state, steps);
  if (cache.bytes() == before) return steps;
  std::size_t total = cache_bytes_ - before + cache.bytes();
  if (total > most_cache_bytes_) {
    for (SummandCache& each : caches_) each.clear();
    total = 0;
  }
  settle(cache_bytes_, total);
  return steps;
}

}  // namespace setjit::explore
