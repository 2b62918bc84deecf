#include "runtime/evaluation/racer.hpp"

#include <optional>

namespace setjit::runtime {
namespace {

/// In polls. Nearly every condition of an `if` is decided in these 30,000 calls.
constexpr std::uint64_t short_turn = 16;
/// Some milliseconds, for a comparison that goes first because the order of steps may show.
constexpr std::uint64_t long_turn = 512;

}  // namespace

Order Racer::race(Word left, Word right, Word blocker, std::int64_t visible_depth,
                  RaceRules rules) {
  tentative_.abandon_attempt();
  if (halt) return Order::unknown;
  tentative_.prepare_race();
  Word* const own = stacks.top();
  for (const Word term : {left, right, blocker}) stacks.push(term);

  Race race(tentative_.turns(),
            rules.favours_blocker ? short_turn : long_turn * (1 + single_steps_won_));
  Order order = Order::unknown;
  for (;;) {
    const std::optional<Race::Side> side = race.next_turn();
    if (!side) {
      halt.abandon();
      break;
    }
    if ((side == Race::Side::first) == rules.favours_blocker) {
      calls.advance(own[2], visible_depth);
      order = Order::unknown;
    } else {
      for (int i = 0; i < 2 && rules.forces_first && !halt; ++i) calls.force(own[i]);
      if (!halt) order = comparer_.compare(own[0], own[1], rules.compared);
    }
    if (!halt.is_abandoning()) break;
    halt.take();
    stacks.drop_to(own + 3);
  }
  if (!halt) race.win();
  if (!halt && order == Order::unknown && is_thunk(resolve(own[2]))) ++single_steps_won_;
  stacks.drop_to(own);
  return order;
}

}  // namespace setjit::runtime
