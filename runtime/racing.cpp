// The machine's part in a race between a comparison and a blocked position; see race.hpp.

#include <algorithm>
#include <utility>

#include "runtime/machine.hpp"

namespace setjit::runtime {
namespace {

/// In polls. Nearly every condition of an `if` is decided in these 30,000 calls.
constexpr std::uint64_t short_turn = 16;
/// Some milliseconds, for a comparison that goes first because the order of steps may show.
constexpr std::uint64_t long_turn = 512;

}  // namespace

/// The arguments are the two terms, the blocker, and the depth to which a step in that is seen.
Order Machine::race(RaceRules rules) {
  if (is_attempting()) abandon_attempt();
  if (stopped()) return Order::unknown;
  Word* const own = roots;
  for (const Word argument : std::span(arguments).first(4)) push(argument);
  if (!turns_.is_racing()) race_bottom_ = own;

  // Each single step starts the race again, so the comparison must be given ever more time.
  Race race(turns_, rules.favours_blocker ? short_turn : long_turn * (1 + single_steps_won_));
  Order order = Order::unknown;
  for (;;) {
    const std::optional<Race::Side> side = race.next_turn();
    if (!side) {
      failure_ = turn_is_over_;
      break;
    }
    if ((side == Race::Side::first) == rules.favours_blocker) {
      advance(own[2], own[3]);
      order = Order::unknown;
    } else {
      for (int i = 0; i < 2 && rules.forces_first && !stopped(); ++i) force(own[i]);
      if (!stopped()) order = compare(own[0], own[1], rules.compared);
    }
    if (failure_ != turn_is_over_) break;
    failure_ = nullptr;
    clean_ = std::min(clean_, roots = own + 4);
  }
  if (!stopped()) race.win();
  if (!stopped() && order == Order::unknown && is_thunk(resolve(own[2]))) ++single_steps_won_;
  clean_ = std::min(clean_, roots = own);
  return order;
}

/// Takes one step that is visible from that depth, or forces the term if the depth is negative.
void Machine::advance(Word term, Word visible_depth) {
  term = resolve(term);
  const FunctionId step = is_thunk(term) && small_value(visible_depth) >= 0
                              ? code_->stepping(node_of(term)->head)
                              : FunctionId{};
  if (step) {
    arguments = {term, visible_depth};
    call(step);
  } else {
    force(term);
  }
}

/// A turn may yet be abandoned, so its black holes must get their arguments back before a
/// collection drops them.
void Machine::prepare_collection() {
  if (turns_.is_racing()) undo_black_holes(std::max(race_bottom_, clean_));
}

}  // namespace setjit::runtime
