// The paper's deriv(s, f): what becomes of each goal once a symbol has been read.
//
// A goal with no obligation at the label is unchanged. One that wants this symbol is reduced: its
// obligation gives way to those of the subpattern's arguments. One that wants another is discarded.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "automaton/construction/set_automaton.hpp"

namespace setjit::automaton {

/// The derivatives of some goals at one label, by any symbol. A state may have thousands of goals
/// and as many edges, so the goals are indexed once, and an edge visits only those that survive it.
class Derivatives {
public:
  /// Derives a goal whose obligation is at or under a thunk, where no goal is discarded.
  using AtThunk = std::function<void(Progress&, RuleId, std::uint32_t obligation, Head)>;

  Derivatives(SetAutomaton& automaton, std::span<const Goal> goals, Position label,
              AtThunk at_thunk = {});

  /// For each symbol that some goal wants at the label, the indices of those goals.
  const std::map<Symbol, std::vector<std::size_t>>& wanted() const { return wanted_; }
  /// Adds the goals that this completes to `outputs` as well.
  std::vector<Goal> by(Head head, std::vector<Announcement>* outputs = nullptr) const;

private:
  static constexpr std::uint32_t no_obligation = UINT32_MAX;

  bool is_under_thunk(std::size_t goal) const;
  std::vector<std::size_t> survivors(Head head) const;

  SetAutomaton& automaton_;
  std::span<const Goal> goals_;
  AtThunk at_thunk_;
  std::vector<std::uint32_t> obligations_;  ///< By goal: the one that it has at the label.
  std::vector<std::size_t> lasting_;        ///< The goals that no root-stable symbol discards.
  std::map<Symbol, std::vector<std::size_t>> wanted_;
};

}  // namespace setjit::automaton
