// Hash-consing in the collector, after Appel and Gonçalves (1993).
//
// Native code allocates without hashing, because most nodes die young. Now and then this pass walks
// the nodes that have survived, bottom-up, and points all references to equal root-stable nodes at
// one of them. The others are then garbage. Thunks are not merged, so the same steps are taken with
// or without the pass.
//
// Hashing a node costs several times as much as copying it, so the pass must earn its keep. It has
// a credit of nodes, which each duplicate renews, and stops when that runs out. What it has merged
// by then stays merged.
#pragma once

#include <cstddef>
#include <span>

#include "runtime/term/extent.hpp"
#include "runtime/term/word.hpp"

namespace setjit::runtime {

struct Merging {
  /// By how many the distinct nodes that it visits may outnumber the duplicates.
  std::size_t credit = 0;
  /// The distinct nodes that it may keep track of. Each takes it up to `bytes_per_node`.
  std::size_t most_nodes = 0;

  static constexpr std::size_t bytes_per_node = 48;
};

struct Merged {
  std::size_t kept = 0;     ///< Nodes visited that were no duplicates.
  std::size_t dropped = 0;  ///< Those that were.
};

/// `space` must hold all the heap's live nodes. Where memory runs out, the pass just ends.
Merged merge_duplicates(std::span<Word> roots, Extent space, Merging allowed) noexcept;

}  // namespace setjit::runtime
