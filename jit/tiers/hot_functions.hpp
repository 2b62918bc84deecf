// Which functions are worth compiling again, judged by how often a poll finds them running.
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

  /// What it takes to be offered to one tier.
  struct Bar {
    std::size_t least_samples;
    /// One that has this share of the samples that it needs may join a module.
    std::size_t joins_at_one_in;
    /// No function of a module is of use before all are compiled, so the hottest do not wait for
    /// more than these instructions.
    std::size_t largest_module;
    /// The bar rises with the instructions that the tier has compiled, in units of so many.
    std::size_t budget;
  };

  explicit HotFunctions(Bar bar) : bar_(bar) {}

  /// Notes the sizes of functions that have been compiled, for this tier or for the one before.
  void add(const Weights& weights, bool is_this_tier);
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

  Bar bar_;
  std::mutex mutex_;
  Weights weights_;
  std::unordered_map<FunctionId, Samples> samples_;
  std::size_t total_ = 0;
  std::size_t compiled_instructions_ = 0;
};

}  // namespace setjit::jit
