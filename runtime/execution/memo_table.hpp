// The remembered results of memoised symbols, keyed on hash-consed arguments.
//
// A result is remembered as far as it has been rewritten, so memoising forces nothing but the
// arguments. One that is still on the heap lasts for the present rewrite. One that is interned
// lasts until the table is full. Under a limit on steps none outlasts its rewrite, so that the
// steps of a term do not depend on which terms its thread has had before.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <tsl/robin_map.h>

#include "runtime/term/term_table.hpp"
#include "runtime/term/word.hpp"

namespace setjit::runtime {

class MemoTable {
public:
  /// A word for the function, and then the interned arguments.
  using Key = std::vector<Word>;

  /// For the terms of this table.
  explicit MemoTable(const TermTable& table) : holds_terms_(table.interner() == nullptr) {}
  MemoTable(const MemoTable&) = delete;
  ~MemoTable();

  /// `no_answer` where there is none.
  Word find(const Key& key) const;
  void insert(Key key, Word result);
  /// The results that are on the heap. The collector must treat them as roots.
  std::vector<Word>& heap_results() { return heap_results_; }
  /// To be called before the heap is cleared.
  void forget_heap_results();
  void clear();
  std::size_t bytes() const { return bytes_; }

private:
  struct Entry {
    Word result;  ///< Or its index in `heap_results_`.
    bool is_on_heap;
  };
  struct KeyHash {
    std::size_t operator()(const Key& key) const;
  };

  void release(const Key& key, const Entry& entry);

  bool holds_terms_;  ///< Those of an `Interner` never go, and have no count of holders.
  tsl::robin_map<Key, Entry, KeyHash> entries_;
  std::vector<Word> heap_results_;
  std::size_t bytes_ = 0;
};

}  // namespace setjit::runtime
