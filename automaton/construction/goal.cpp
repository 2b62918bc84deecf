#include "automaton/construction/goal.hpp"

#include <algorithm>

namespace setjit::automaton {
namespace {

std::size_t hash_pair(std::size_t seed, std::uint64_t high, std::uint64_t low) {
  return runtime::hash_combine(seed, high << 32U | low);
}

}  // namespace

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

void ObligationSet::cover(std::uint32_t begin, std::uint32_t end) {
  for (begin = next_missing(begin); begin < end; begin = next_missing(begin))
    add(begin, next_start(begin, end));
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

std::vector<std::uint32_t> ObligationSet::open_in(const Pattern& pattern) const {
  std::vector<std::uint32_t> open;
  for (std::uint32_t i = next_missing(0); i < pattern.size(); i = next_missing(pattern[i].end)) {
    open.push_back(i);
  }
  return open;
}

std::size_t GoalHash::operator()(const Progress& progress) const {
  std::size_t hash = runtime::hash_combine(0, progress.blocker.index());
  for (const TermId term : progress.carried) hash = runtime::hash_combine(hash, term.index());
  for (const ObligationSet* set : {&progress.met, &progress.seen}) {
    for (const auto& [begin, end] : set->ranges()) hash = hash_pair(hash, begin, end);
  }
  return hash;
}

std::size_t GoalHash::operator()(const GoalSet& set) const {
  std::size_t hash = 0;
  for (const auto& [announcement, progress] : set.goals) {
    hash = hash_pair(hash, announcement.position.index(), announcement.rule.index());
    hash = runtime::hash_combine(hash, reinterpret_cast<std::uintptr_t>(progress));
  }
  for (const Position position : set.fresh) hash = runtime::hash_combine(hash, position.index());
  for (const auto& [position, head] : set.lookahead) {
    hash = hash_pair(hash, position.index(), head.symbol.index());
  }
  return hash;
}

}  // namespace setjit::automaton
