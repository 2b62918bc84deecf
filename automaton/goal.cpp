#include "automaton/goal.hpp"

#include <algorithm>

namespace setjit::automaton {

void ObligationSet::add(std::uint32_t begin, std::uint32_t end) {
  auto added = ranges_.emplace(std::ranges::lower_bound(ranges_, Range{begin, end}), begin, end);
  if (added != ranges_.begin() && std::prev(added)->second == begin) {
    std::prev(added)->second = end;
    added = std::prev(ranges_.erase(added));
  }
  if (const auto next = std::next(added); next != ranges_.end() && next->first == end) {
    added->second = next->second;
    ranges_.erase(next);
  }
}

std::uint32_t ObligationSet::next_missing(std::uint32_t index) const {
  for (const auto& [begin, end] : ranges_) {
    if (index < end) return index < begin ? index : end;
  }
  return index;
}

std::uint32_t ObligationSet::next_start(std::uint32_t index, std::uint32_t limit) const {
  const auto next = std::ranges::upper_bound(ranges_, index, {}, &Range::first);
  return next == ranges_.end() ? limit : std::min(next->first, limit);
}

std::size_t hash_goals(const std::vector<Goal>& goals) {
  std::size_t hash = 0;
  for (const Goal& goal : goals) {
    hash =
        runtime::hash_combine(hash, std::uint64_t{goal.rule.index()} << 32U | goal.blocker.index());
    for (const ObligationSet* set : {&goal.met, &goal.seen}) {
      for (const auto& [begin, end] : set->ranges()) {
        hash = runtime::hash_combine(hash, std::uint64_t{begin} << 32U | end);
      }
    }
  }
  return hash;
}

}  // namespace setjit::automaton
