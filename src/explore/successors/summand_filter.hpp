// Finds the summands that a state may enable, in one pass that reads each parameter once.
//
// Most conditions hold tests like `s == 3 && b`. Together those are a pattern on the state vector,
// such as `state(3, _, true)`, and the set automaton finds all patterns that match. Where one
// automaton would be too large, the summands are divided between several.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "explore/successors/summand_matcher.hpp"

namespace setjit::explore {

/// For one thread.
class SummandFilter {
public:
  struct Options {
    /// An automaton that outgrows this gives way to one for each half of its summands.
    std::size_t most_bytes;
    std::shared_ptr<jit::Session> session;  ///< The engine's.
    bool compiles_at_once = false;
  };

  /// `patterns` has an entry for each summand, and must outlive the filter.
  SummandFilter(std::span<const StatePattern> patterns, ValueTable& values,
                const runtime::Language& language, const Options& options);
  SummandFilter(const SummandFilter&) = delete;

  /// Calls `visit` with the index of each summand that `SummandMatcher::match` finds, from the
  /// first on.
  template <class Visit>
  void for_each_candidate(std::span<const Value> state, bool all_decided, Visit visit) {
    find_candidates(state, all_decided);
    for (std::size_t i = 0; i < candidates_.size(); ++i) {
      for (std::uint64_t rest = candidates_[i]; rest != 0; rest &= rest - 1)
        visit(i * SummandMatcher::word_bits + std::countr_zero(rest));
    }
  }

  /// The time that has gone into building the automata, and compiling them.
  runtime::Seconds building() const { return context_.building; }
  /// About the memory that the automata took, when the latest state was begun.
  std::size_t bytes() const { return bytes_; }

private:
  void add_matchers(std::size_t first, std::size_t end);
  void split_outgrown();
  void find_candidates(std::span<const Value> state, bool all_decided);

  SummandMatcher::Context context_;
  std::size_t most_bytes_;
  std::vector<std::unique_ptr<SummandMatcher>> matchers_;
  std::size_t bytes_ = 0;
  std::vector<std::uint64_t> candidates_;  ///< A bit for each summand.
};

}  // namespace setjit::explore
