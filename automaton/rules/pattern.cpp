#include "automaton/rules/pattern.hpp"

#include <algorithm>

namespace setjit::automaton {

Pattern::Pattern(const TermPool& pool, TermId lhs, Positions& positions) {
  for (std::vector<Occurrence> unread{{root_position, lhs, 0}}; !unread.empty();) {
    const auto [position, term, parent] = unread.back();
    unread.pop_back();
    if (pool.is_variable(term)) {
      variables_.push_back({position, term, parent});
      continue;
    }
    const std::uint32_t index = size();
    obligations_.push_back({position, term, pool.symbol(term), parent, index + 1, 0});
    by_position_.emplace_back(position, index);
    const auto arguments = pool.arguments(term);
    for (auto i = static_cast<std::uint32_t>(arguments.size()); i-- > 0;) {
      unread.push_back({positions.child(position, i), arguments[i], index});
    }
  }
  for (std::uint32_t i = size(); i-- > 1;) {
    Obligation& parent = obligations_[obligations_[i].parent];
    parent.end = std::max(parent.end, obligations_[i].end);
    parent.height = std::max(parent.height, obligations_[i].height + 1);
  }
  std::ranges::sort(by_position_);
}

std::optional<std::uint32_t> Pattern::find(Position position) const {
  const auto found = std::ranges::lower_bound(by_position_, std::pair(position, 0U));
  if (found == by_position_.end() || found->first != position) return std::nullopt;
  return found->second;
}

}  // namespace setjit::automaton
