#include "jit/baseline/moves.hpp"

#include <algorithm>

#include <llvm/ADT/STLExtras.h>

namespace setjit::jit::baseline {

Moves sequence(Moves at_once, Location spare) {
  llvm::erase_if(at_once, [](const Move& move) { return move.to == move.from; });
  llvm::SmallVector<std::uint32_t, target::register_count> readers(spare.index() + 1);
  for (const Move& move : at_once) {
    const Location highest = move.from ? std::max(move.to, move.from) : move.to;
    if (highest.index() >= readers.size()) readers.resize(highest.index() + 1);
    if (move.from) ++readers[move.from.index()];
  }

  Moves ordered;
  while (!at_once.empty()) {
    const std::size_t before = at_once.size();
    llvm::erase_if(at_once, [&](const Move& move) {
      if (readers[move.to.index()] != 0) return false;
      if (move.from) --readers[move.from.index()];
      ordered.push_back(move);
      return true;
    });
    if (at_once.size() != before) continue;
    // Only cycles are left. Each location in one has a single reader.
    Move& first = at_once.front();
    ordered.push_back({spare, first.from});
    --readers[std::exchange(first.from, spare).index()];
    ++readers[spare.index()];
  }
  return ordered;
}

}  // namespace setjit::jit::baseline
