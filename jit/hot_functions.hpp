// Which functions are worth optimising, judged by how often a poll finds them running.
#pragma once

#include <cstddef>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "jit/code_table.hpp"

namespace setjit::jit {

/// Threads may share it.
class HotFunctions {
public:
  using Weights = std::unordered_map<FunctionId, std::size_t>;

  /// Notes the sizes of functions that have been compiled.
  void add(const Weights& weights, bool optimised);
  /// Counts one sample. Once that makes a function hot, returns it with all that are nearly so,
  /// because a module of several costs little more than a module of one.
  std::vector<FunctionId> sample(FunctionId function);

private:
  std::size_t samples_needed(FunctionId function);

  std::mutex mutex_;
  Weights weights_;
  std::unordered_map<FunctionId, std::size_t> samples_;
  std::size_t optimised_instructions_ = 0;
};

}  // namespace setjit::jit
