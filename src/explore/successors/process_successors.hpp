// The successor function of a linear process. The filter finds the summands that a state may
// enable, and each of those gives its steps from its cache, or else from its native code.
//
// Under a limit on steps, what a state costs must not depend on what its thread has done before. So
// a summand then always runs as its own function, and its cache remembers the cost with the answer.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "explore/state.hpp"
#include "explore/successors/summand_cache.hpp"
#include "explore/successors/summand_filter.hpp"
#include "explore/successors/summand_runner.hpp"

namespace setjit::explore {

class ProcessSuccessors final : public search::SuccessorFunction {
public:
  explicit ProcessSuccessors(Exploration& exploration);

  std::vector<Value> initial_state() { return runner_.initial_state(); }
  void successors(std::span<const Value> state, Successors& into) override;
  /// The time that has gone into automata and code.
  runtime::Seconds compiling() const { return runner_.compiling() + filter_.building(); }

private:
  /// Runs a summand whose cache has missed.
  std::span<const Value> run(std::size_t summand, std::span<const Value> state);
  /// Runs it, and puts what that cost before its answer.
  std::span<const Value> run_and_count(const CompiledSummand& summand,
                                       std::span<const Value> state);
  /// Takes the cost off the front of such an answer.
  void charge(std::span<const Value>& answer, std::uint64_t& total) const;
  /// Brings one account with the budget up to date.
  void settle(std::size_t& paid, std::size_t owed);

  Exploration& exploration_;
  bool counts_steps_;
  std::vector<Value> counted_;  ///< The latest answer of `run_and_count`.
  SummandRunner runner_;
  SummandFilter filter_;
  std::vector<SummandCache> caches_;           ///< By summand.
  std::vector<std::uint32_t> cold_runs_left_;  ///< By summand.
  std::size_t filter_bytes_ = 0;
  std::size_t cache_bytes_ = 0;
  std::size_t most_cache_bytes_;
};

}  // namespace setjit::explore
