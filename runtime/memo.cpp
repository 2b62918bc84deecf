#include "runtime/memo.hpp"

#include <algorithm>
#include <utility>

#include "runtime/machine.hpp"

namespace setjit::runtime {
namespace {

/// The key on the C++ heap, and its slot in a table that is at most half full and doubles.
std::size_t bytes_of_entry(const Memo::Key& key) { return key.size() * sizeof(Word) + 208; }

}  // namespace

std::size_t Memo::KeyHash::operator()(const Key& key) const {
  std::size_t hash = 0;
  for (const Word word : key) hash = hash_combine(hash, word);
  return hash;
}

Memo::~Memo() {
  for (const auto& [key, entry] : entries_) release(key, entry);
}

Word Memo::find(const Key& key) const {
  const auto found = entries_.find(key);
  if (found == entries_.end()) return no_answer;
  return found->second.is_on_heap ? heap_results_[found->second.result] : found->second.result;
}

void Memo::insert(Key key, Word result) {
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

void Memo::release(const Key& key, const Entry& entry) {
  bytes_ -= bytes_of_entry(key);
  if (!holds_terms_) return;
  std::ranges::for_each(key, TermTable::drop);
  if (!entry.is_on_heap) TermTable::drop(entry.result);
}

void Memo::forget_heap_results() {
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

void Memo::clear() {
  for (const auto& [key, entry] : entries_) release(key, entry);
  entries_ = {};
  heap_results_.clear();
}

/// `function` computes the result. Its arguments are the machine's.
Word Machine::call_memoised(FunctionId function, std::size_t count) {
  // An attempt could not undo the interning of an argument.
  for (std::size_t i = 0; i < count && is_attempting(); ++i) {
    if (has_node(resolve(argument(i)))) abandon_attempt();
  }
  if (stopped()) return no_answer;
  // The clock makes this rewrite end in `finish_slowly`, which forgets what is on the heap.
  if (!started_) start_clock();
  // Interned terms are not freed during a rewrite, so past this share no more keys are made.
  const Interner* const shared = table_.interner();
  if ((shared != nullptr ? shared->bytes() : table_.bytes()) > byte_limit_ / 2)
    return call(function);

  Word* const first = roots;
  for (std::size_t i = 0; i < count; ++i) push(argument(i));
  Memo::Key key{small(function.index())};
  Word* const work_bottom = std::exchange(work_bottom_, work_top_);
  for (std::size_t i = 0; i < count; ++i) {
    const Turns::Truce truce(turns_);
    key.push_back(normal_form(first[i]));
  }
  work_bottom_ = work_bottom;
  clean_ = std::min(clean_, roots = first);
  if (stopped()) return no_answer;
  if (const Word known = memo_.find(key); known != no_answer) return known;

  for (std::size_t i = 0; i < count; ++i) argument(i) = key[i + 1];
  const Word result = call(function);
  if (stopped()) return no_answer;
  if (memo_.bytes() > byte_limit_ / 4) forget_memo();
  memo_.insert(std::move(key), result);
  return result;
}

void Machine::forget_memo() {
  memo_.clear();
  heap_->set_extra_roots(&memo_.heap_results());
}

}  // namespace setjit::runtime
