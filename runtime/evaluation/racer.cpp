#include "runtime/evaluation/racer.hpp"

#include <optional>

namespace setjit::runtime {
namespace {

/// Nearly every condition of an `if` is decided with this much work.
constexpr std::uint64_t short_turn = 32 << 10U;
/// Some milliseconds, for a comparison that goes first because the order of steps may show.
constexpr std::uint64_t long_turn = 1 << 20U;

}  // namespace

Order Racer::race(Word left, Word right, Word blocker, std::int64_t visible_depth,
                  RaceRules rules) {
  tentative_.prepare_race();
  Word* const own = stacks.top();
  for (const Word term : {left, right, blocker}) stacks.push(term);
  const Order order = take_turns(own, visible_depth, rules);
  tentative_.follow_turns();
  if (!halt && order == Order::unknown && is_thunk(resolve(own[2]))) ++single_steps_won_;
  stacks.drop_to(own);
  return order;
}

Order Racer::take_turns(Word* own, std::int64_t visible_depth, RaceRules rules) {
  Race race(tentative_.turns(),
            rules.favours_blocker ? short_turn : long_turn * (1 + single_steps_won_));
  while (const std::optional<Race::Side> side = race.next_turn()) {
    tentative_.follow_turns();
    Order order = Order::unknown;
    if ((side == Race::Side::first) == rules.favours_blocker) {
      calls.advance(own[2], visible_depth);
    } else {
      for (int i = 0; i < 2 && rules.forces_first && !halt; ++i) calls.force(own[i]);
      if (!halt) order = comparer_.compare(own[0], own[1], rules.compared);
    }
    tentative_.end_turn();
    if (!halt) race.win();
    if (!halt.take_if(Halt::Cause::turn_is_over)) return order;
    stacks.drop_to(own + 3);
  }
  halt.because(Halt::Cause::turn_is_over);
  return Order::unknown;
}

}  // namespace setjit::runtime
