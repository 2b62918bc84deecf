#include "runtime/execution/memo_table.hpp"

#include <algorithm>
#include <utility>

namespace setjit::runtime {
namespace {

/// The key on the C++ heap, and its slot in a table that is at most half full and doubles.
std::size_t bytes_of_entry(const MemoTable::Key& key) { return key.size() * sizeof(Word) + 208; }

}  // namespace

std::size_t MemoTable::KeyHash::operator()(const Key& key) const {
  std::size_t hash = 0;
  for (const Word word : key) hash = hash_combine(hash, word);
  return hash;
}

MemoTable::~MemoTable() {
  for (const auto& [key, entry] : entries_) release(key, entry);
}

Word MemoTable::find(const Key& key) const {
  const auto found = entries_.find(key);
  if (found == entries_.end()) return no_answer;
  return found->second.is_on_heap ? heap_results_[found->second.result] : found->second.result;
}

void MemoTable::insert(Key key, Word result) {
  Entry entry{result, has_node(result) && node_of(result)->interned == 0};
  if (entry.is_on_heap) {
    entry.result = heap_results_.size();
    heap_results_.push_back(result);
  }
  const auto [place, added] = entries_.emplace(std::move(key), entry);
  if (!added) return;
  bytes_ += bytes_of_entry(place->first);
  if (!holds_terms_) return;
  std::ranges::for_each(place->first, TermTable::hold);
  if (!entry.is_on_heap) TermTable::hold(result);
}

void MemoTable::release(const Key& key, const Entry& entry) {
  bytes_ -= bytes_of_entry(key);
  if (!holds_terms_) return;
  std::ranges::for_each(key, TermTable::drop);
  if (!entry.is_on_heap) TermTable::drop(entry.result);
}

void MemoTable::forget_heap_results() {
  if (heap_results_.empty()) return;
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    if (entry->second.is_on_heap) {
      release(entry->first, entry->second);
      entry = entries_.erase(entry);
    } else {
      ++entry;
    }
  }
  heap_results_.clear();
}

void MemoTable::clear() {
  for (const auto& [key, entry] : entries_) release(key, entry);
  entries_ = {};
  heap_results_.clear();
}

}  // namespace setjit::runtime
