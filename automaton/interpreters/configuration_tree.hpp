// The paper's configuration trees, with `grow` and `prune`.
//
// Each configuration reads another position of the term (Theorem 1). So the tree is a map from that
// position, and the paper's ct[p] is a look-up.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <vector>

#include "automaton/construction/match_automaton.hpp"
#include "automaton/interpreters/terms.hpp"

namespace setjit::automaton::interpreters {

/// The paper's (ℓ → r)@p.
struct Redex {
  Path position;
  RuleId rule;

  friend auto operator<=>(const Redex&, const Redex&) = default;
};

class ConfigurationTree {
public:
  /// The paper's (s, p).
  struct Configuration {
    State state;
    Path position;
    std::vector<Path> successors;  ///< By the positions that they read.
    std::vector<Redex> matches;    ///< The paper's matches(s, p, t), once it has grown.
  };

  /// The bud (s0, ε).
  ConfigurationTree(MatchAutomaton& automaton, const Terms& terms);

  /// By the positions that they read.
  const std::set<Path>& buds() const { return buds_; }
  const Configuration& operator[](const Path& read) const { return configurations_.at(read); }
  std::size_t bytes() const { return bytes_; }

  /// Turns a bud into a node, and returns its matches.
  const std::vector<Redex>& grow(const Path& bud, Word term);
  /// Turns ct[p] into a bud, and returns the matches of its nodes.
  std::set<Redex> prune(const Path& position);

private:
  Path add_bud(State state, Path position);
  Path concatenate(Path path, Position position) const;

  MatchAutomaton& automaton_;
  const Terms& terms_;
  std::map<Path, Configuration> configurations_;
  std::set<Path> buds_;
  std::size_t bytes_ = 0;
};

}  // namespace setjit::automaton::interpreters
