#include "automaton/rules/position.hpp"

#include <algorithm>

namespace setjit::automaton {

Position Positions::child(Position parent, std::uint32_t index) {
  const auto [entry, added] =
      children_.try_emplace(std::uint64_t{parent.index()} << 32U | index, paths_.size());
  if (added) paths_.push_back({parent, index, depth(parent) + 1});
  return entry->second;
}

Position Positions::concatenate(Position prefix, Position rest) {
  if (prefix == root_position || rest == root_position) return std::max(prefix, rest);
  const std::uint64_t key = std::uint64_t{prefix.index()} << 32U | rest.index();
  if (const auto known = concatenations_.find(key); known != concatenations_.end()) {
    return known->second;
  }
  for (const std::uint32_t index : path(rest)) prefix = child(prefix, index);
  return concatenations_[key] = prefix;
}

bool Positions::is_prefix(Position prefix, Position position) const {
  if (prefix == root_position) return true;
  while (depth(position) > depth(prefix)) position = parent(position);
  return position == prefix;
}

Position Positions::relative(Position prefix, Position position) {
  if (prefix == root_position) return position;
  if (!is_prefix(prefix, position)) return {};
  std::vector<std::uint32_t> upwards;
  for (; position != prefix; position = parent(position)) upwards.push_back(last_index(position));
  Position rest = root_position;
  for (auto index = upwards.rbegin(); index != upwards.rend(); ++index) rest = child(rest, *index);
  return rest;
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
