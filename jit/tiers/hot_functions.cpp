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
}  // namespace

void HotFunctions::add(const Weights& weights, bool is_this_tier) {
  const std::lock_guard lock(mutex_);
  for (const auto& [function, weight] : weights) weights_[function] = weight;
  for (const auto& [function, weight] : weights)
    compiled_instructions_ += is_this_tier ? weight : 0;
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
    if (bar_.joins_at_one_in * own.count >= samples_needed(function) &&
        total_ - own.latest < recent_samples)
      ranked.emplace_back(own.count, function);
  }
  std::ranges::sort(ranked, std::greater());
  std::vector<FunctionId> hot;
  std::size_t weight = 0;
  for (const auto& [count, function] : ranked) {
    weight += weights_[function];
    if (!hot.empty() && weight > bar_.largest_module) break;
    hot.push_back(function);
    samples_.erase(function);
  }
  return hot;
}

// The larger a function is, and the more has been optimised already, the longer it must have run.
// That keeps a large rule set with no hot spot from spending its time in LLVM.
std::size_t HotFunctions::samples_needed(FunctionId function) {
  const std::size_t spent = compiled_instructions_ / bar_.budget;
  const std::size_t size = weights_[function] / 150;
  return bar_.least_samples + (16 + 4 * spent * spent) * (1 + size * size);
}

}  // namespace setjit::jit
