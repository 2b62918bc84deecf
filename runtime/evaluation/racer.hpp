// Runs the race between a comparison and a blocked position. execution/race.hpp has its schedule.
#pragma once

#include <cstdint>

#include "runtime/evaluation/comparer.hpp"

namespace setjit::runtime {

class Racer : Execution {
public:
  Racer(const Execution& execution, TentativeWork& tentative, Comparer& comparer)
      : Execution(execution), tentative_(tentative), comparer_(comparer) {}

  /// The comparison's order, or `unknown` once a step in the blocker is seen from that depth.
  Order race(Word left, Word right, Word blocker, std::int64_t visible_depth, RaceRules rules);
  /// For the next rewrite.
  void restart() { single_steps_won_ = 0; }

private:
  /// `own` are the roots of the two terms and of the blocker.
  Order take_turns(Word* own, std::int64_t visible_depth, RaceRules rules);

  TentativeWork& tentative_;
  Comparer& comparer_;
  /// Each starts a race again, so the comparison must be given ever more time.
  std::uint64_t single_steps_won_ = 0;
};

}  // namespace setjit::runtime
