#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <tsl/robin_map.h>

#include "runtime/term/id.hpp"

namespace setjit::automaton {

/// A path from the root of a term, interned in `Positions`.
using Position = runtime::Id<struct PositionKind>;

inline constexpr Position root_position{0};

class Positions {
public:
  /// `index` counts from 0.
  Position child(Position parent, std::uint32_t index);

  Position parent(Position position) const { return paths_[position.index()].parent; }
  std::uint32_t last_index(Position position) const { return paths_[position.index()].index; }
  std::uint32_t depth(Position position) const { return paths_[position.index()].depth; }
  /// The paper's p.q.
  Position concatenate(Position prefix, Position rest);
  bool is_prefix(Position prefix, Position position) const;
  /// The q for which `position` is `prefix`.q, or none.
  Position relative(Position prefix, Position position);
  /// The argument indices from the root down.
  std::vector<std::uint32_t> path(Position position) const;
  /// `root`, `1`, `2.1`.
  std::string name(Position position) const;

private:
  struct Path {
    Position parent;
    std::uint32_t index;
    std::uint32_t depth;
  };
  struct KeyHash {
    std::size_t operator()(std::uint64_t key) const { return runtime::hash_combine(0, key); }
  };

  std::vector<Path> paths_{{Position{}, 0, 0}};
  tsl::robin_map<std::uint64_t, Position, KeyHash> children_;
  tsl::robin_map<std::uint64_t, Position, KeyHash> concatenations_;
};

}  // namespace setjit::automaton
