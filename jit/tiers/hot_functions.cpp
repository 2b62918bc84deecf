#include "jit/tiers/hot_functions.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace setjit::jit {
namespace {

/// Asking whether the optimiser is free takes a system call, which would double the cost of a poll.
constexpr std::size_t samples_between_offers = 8;
/// A function that none of so many samples has found is no longer running, or takes under a percent
/// of the time.
constexpr std::size_t recent_samples = 256;
/// No function of a module is of use before all are compiled, so the hottest do not wait for more
/// than these instructions.
constexpr std::size_t largest_module = 300;
/// About a millisecond. A shorter run has ended before the optimiser's thread could help it.
constexpr std::size_t least_samples = 128;
/// Some 5 ms, about what optimising the smallest function takes. A rewrite that waits for that then
/// loses no more than it has spent in the function already.
constexpr std::size_t least_samples_if_waiting = 512;

}  // namespace

void HotFunctions::add(const Weights& weights, bool optimised) {
  const std::lock_guard lock(mutex_);
  weights_.insert(weights.begin(), weights.end());
  for (const auto& [function, weight] : weights) optimised_instructions_ += optimised ? weight : 0;
}

bool HotFunctions::sample(FunctionId function) {
  const std::lock_guard lock(mutex_);
  if (weights_[function] > enormous_weight) return false;
  Samples& own = samples_[function];
  own.latest = ++total_;
  ++own.count;
  return own.count % samples_between_offers == 0 && own.count >= samples_needed(function);
}

std::vector<FunctionId> HotFunctions::take_hottest() {
  const std::lock_guard lock(mutex_);
  std::vector<std::pair<std::size_t, FunctionId>> ranked;
  for (const auto& [function, own] : samples_) {
    if (2 * own.count >= samples_needed(function) && total_ - own.latest < recent_samples)
      ranked.emplace_back(own.count, function);
  }
  std::ranges::sort(ranked, std::greater());
  std::vector<FunctionId> hot;
  std::size_t weight = 0;
  for (const auto& [count, function] : ranked) {
    weight += weights_[function];
    if (!hot.empty() && weight > largest_module) break;
    hot.push_back(function);
    samples_.erase(function);
  }
  return hot;
}

// The larger a function is, and the more has been optimised already, the longer it must have run.
// That keeps a large rule set with no hot spot from spending its time in LLVM.
std::size_t HotFunctions::samples_needed(FunctionId function) {
  const std::size_t spent = optimised_instructions_ / 1500;
  const std::size_t size = weights_[function] / 150;
  return (waits_ ? least_samples_if_waiting : least_samples) +
         (16 + 4 * spent * spent) * (1 + size * size);
}

}  // namespace setjit::jit
