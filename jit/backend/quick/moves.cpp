#include "jit/backend/quick/moves.hpp"

#include <utility>

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

namespace setjit::jit::quick {

Moves sequence(Moves at_once, Location spare) {
  llvm::erase_if(at_once, [](const Move& move) { return move.to == move.from; });
  if (at_once.size() < 2) return at_once;
  struct Target {
    const Move* waiting = nullptr;  ///< The move to it, until that is in order.
    std::uint32_t readers = 0;      ///< The waiting moves from it.
  };
  llvm::SmallDenseMap<std::uint32_t, Target, 32> targets;
  for (const Move& move : at_once) {
    targets[move.to.index()].waiting = &move;
    if (move.from) ++targets[move.from.index()].readers;
  }

  Moves ordered;
  // A move may be the last to read its source, and so let the move to that place follow.
  const auto follow_chain = [&](Location place) {
    while (place && targets[place.index()].readers == 0) {
      const Move* const move = std::exchange(targets[place.index()].waiting, nullptr);
      if (move == nullptr) return;
      ordered.push_back(*move);
      place = move->from;
      if (place) --targets[place.index()].readers;
    }
  };
  for (const Move& move : at_once) follow_chain(move.to);
  // Only cycles are left. Each location in one has a single reader.
  for (Move& move : at_once) {
    if (targets[move.to.index()].waiting == nullptr) continue;
    const Location saved = std::exchange(move.from, spare);
    ordered.push_back({spare, saved});
    ++targets[spare.index()].readers;
    --targets[saved.index()].readers;
    follow_chain(saved);
  }
  return ordered;
}

}  // namespace setjit::jit::quick
