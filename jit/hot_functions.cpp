#include "jit/hot_functions.hpp"

#include <algorithm>

namespace setjit::jit {

void HotFunctions::add(const Weights& weights, bool optimised) {
  const std::lock_guard lock(mutex_);
  weights_.insert(weights.begin(), weights.end());
  for (const auto& [function, weight] : weights) optimised_instructions_ += optimised ? weight : 0;
}

std::vector<FunctionId> HotFunctions::sample(FunctionId function) {
  const std::lock_guard lock(mutex_);
  if (++samples_[function] < samples_needed(function)) return {};
  std::vector<FunctionId> hot;
  for (const auto& [sampled, count] : samples_) {
    if (2 * count >= samples_needed(sampled)) hot.push_back(sampled);
  }
  for (const FunctionId each : hot) samples_.erase(each);
  std::ranges::sort(hot);
  return hot;
}

// Sixteen samples are a fraction of a millisecond, after which a small function is optimised. The
// larger a function is, and the more has been optimised already, the longer it must have run. That
// keeps a large rule set with no hot spot from spending its time in LLVM.
std::size_t HotFunctions::samples_needed(FunctionId function) {
  const std::size_t spent = optimised_instructions_ / 1500;
  const std::size_t size = weights_[function] / 150;
  return (16 + 4 * spent * spent) * (1 + size * size);
}

}  // namespace setjit::jit
