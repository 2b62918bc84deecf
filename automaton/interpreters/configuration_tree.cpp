#include "automaton/interpreters/configuration_tree.hpp"

#include <utility>

namespace setjit::automaton::interpreters {
namespace {

/// A configuration has its path as a key, as its position, and in its parent.
std::size_t configuration_bytes(const Path& read) { return 256 + 3 * read.size() * sizeof read[0]; }

}  // namespace

ConfigurationTree::ConfigurationTree(MatchAutomaton& automaton, const Terms& terms)
    : automaton_(automaton), terms_(terms) {
  add_bud(initial_state, {});
}

Path ConfigurationTree::concatenate(Path path, Position position) const {
  const Path rest = automaton_.positions().path(position);
  path.insert(path.end(), rest.begin(), rest.end());
  return path;
}

Path ConfigurationTree::add_bud(State state, Path position) {
  Path read = concatenate(position, automaton_[state].label);
  configurations_[read] = {state, std::move(position)};
  buds_.insert(read);
  bytes_ += configuration_bytes(read);
  return read;
}

const std::vector<Redex>& ConfigurationTree::grow(const Path& bud, Word term) {
  Configuration& node = configurations_.at(bud);
  const Hypertransition& transition =
      automaton_.transition(node.state, terms_.symbol(Terms::at(term, bud)));
  buds_.erase(bud);
  for (const Hypertransition::Target& target : transition.targets) {
    node.successors.push_back(add_bud(target.state, concatenate(node.position, target.shift)));
  }
  for (const Announcement& output : transition.outputs) {
    node.matches.push_back({concatenate(node.position, output.position), output.rule});
  }
  return node.matches;
}

std::set<Redex> ConfigurationTree::prune(const Path& position) {
  Configuration& top = configurations_.at(position);
  std::set<Redex> matches(top.matches.begin(), top.matches.end());
  top.matches.clear();
  for (std::vector<Path> below = std::exchange(top.successors, {}); !below.empty();) {
    const auto removed = configurations_.extract(below.back());
    below.pop_back();
    const Configuration& node = removed.mapped();
    matches.insert(node.matches.begin(), node.matches.end());
    below.insert(below.end(), node.successors.begin(), node.successors.end());
    buds_.erase(removed.key());
    bytes_ -= configuration_bytes(removed.key());
  }
  buds_.insert(position);
  return matches;
}

}  // namespace setjit::automaton::interpreters
