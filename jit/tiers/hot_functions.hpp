// Which functions are worth optimising, judged by how often a poll finds them running.
//
// The optimiser has no queue. Samples go on being counted while it works, and it is handed what is
// hottest at the moment when it is free. By then a queue would hold the functions of a phase that
// is over.
#pragma once

#include <cstddef>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "jit/backend/code_table.hpp"

namespace setjit::jit {

/// LLVM's optimiser takes about a second for a function of this many instructions, cannot be
/// interrupted, and its time grows faster than the size. A larger one keeps its first code.
inline constexpr std::size_t enormous_weight = 8000;

/// Threads may share it.
class HotFunctions {
public:
  using Weights = std::unordered_map<FunctionId, std::size_t>;

  /// `waits` says that rewriting stands still while a function is optimised.
  explicit HotFunctions(bool waits) : waits_(waits) {}

  /// Notes the sizes of functions that have been compiled.
  void add(const Weights& weights, bool optimised);
  /// Counts one sample, and says whether the function is hot and is now to be offered.
  bool sample(FunctionId function);
  /// The hottest function, with others that are nearly hot, because a module of several costs
  /// little more than a module of one. They are forgotten here.
  std::vector<FunctionId> take_hottest();

private:
  struct Samples {
    std::size_t count = 0;
    std::size_t latest = 0;  ///< The value of `total_` when the last was counted.
  };

  std::size_t samples_needed(FunctionId function);

  bool waits_;
  std::mutex mutex_;
  Weights weights_;
  std::unordered_map<FunctionId, Samples> samples_;
  std::size_t total_ = 0;
  std::size_t optimised_instructions_ = 0;
};

}  // namespace setjit::jit
