#include "automaton/rules/position.hpp"

namespace setjit::automaton {

Position Positions::child(Position parent, std::uint32_t index) {
  const auto [entry, added] =
      children_.try_emplace(std::uint64_t{parent.index()} << 32U | index, paths_.size());
  if (added) paths_.push_back({parent, index, depth(parent) + 1});
  return entry->second;
}

std::vector<std::uint32_t> Positions::path(Position position) const {
  std::vector<std::uint32_t> indices(depth(position));
  for (std::size_t i = indices.size(); i-- > 0; position = parent(position)) {
    indices[i] = last_index(position);
  }
  return indices;
}

std::string Positions::name(Position position) const {
  std::string text;
  for (const std::uint32_t index : path(position)) {
    text += (text.empty() ? "" : ".") + std::to_string(index + 1);
  }
  return text.empty() ? "root" : text;
}

}  // namespace setjit::automaton
