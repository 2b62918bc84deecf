// Where terms live while they are rewritten: a nursery and an old space, both collected by copying.
//
// Most nodes die in the nursery and are never hashed. Those that end up in a result move on to the
// `TermTable`, so nothing here outlives one rewrite. An old node points to a young one only after
// it has been overwritten, and whoever overwrites it remembers it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/region.hpp"
#include "runtime/registers.hpp"
#include "runtime/word.hpp"

namespace setjit::runtime {

class Heap {
public:
  /// Each space can grow to `capacity` bytes. The heap keeps its pointers in `registers`.
  Heap(Registers& registers, std::size_t capacity);

  /// Never collects.
  Node* allocate(std::uint32_t head, std::size_t size) {
    Word* const words = registers_.heap;
    registers_.heap += node_words(size);
    *words = header(head, size);
    return reinterpret_cast<Node*>(words);
  }
  /// False for an interned node, and for a constant of the code.
  bool owns(const Node* node) const {
    return word_of(node) - reinterpret_cast<Word>(spaces_.at<Word>()) < spaces_.size();
  }
  /// To be called after storing in `node` a word that may be young.
  void remember(Node* node) {
    if (word_of(node) < reinterpret_cast<Word>(registers_.nursery)) *registers_.remembered++ = node;
  }
  /// The same term, past its indirections, with the exponents around them added up.
  Word skip_indirections(Word word);

  /// Stores a weak reference in `place`: it has the tag of a thunk, and follows the node as it
  /// moves.
  void hold_weakly(Word* place, Node* node) {
    *place = word_of(node) | thunk_tag;
    weak_.push_back(place);
  }
  /// Ends the newest weak reference, and gives its node, or null if that has died.
  Node* release_weak(Word word) {
    if (node_of(word) == nullptr) return nullptr;
    weak_.pop_back();
    old_weak_ = std::min(old_weak_, weak_.size());
    return node_of(word);
  }

  bool wants_collection() const;
  /// The first `clean` of the roots point to no young node. Collects the nursery or everything,
  /// whichever looks cheaper.
  void collect(std::span<Word> roots, std::size_t clean);
  void collect_all(std::span<Word> roots);
  /// Drops every node.
  void clear();

  void limit_nursery(std::size_t bytes);
  std::size_t bytes() const;
  /// `bytes` and the room to copy them.
  std::size_t bytes_to_collect() const;
  std::uint64_t collections() const { return collections_; }

private:
  void collect_nursery(std::span<Word> roots);
  void update_weak(std::size_t first, const Word* moved);
  void restart_nursery(std::size_t work);
  std::size_t young_words() const { return registers_.heap - registers_.nursery; }
  std::size_t old_words() const { return old_top_ - old_; }

  Registers& registers_;
  Region spaces_;  ///< Two old spaces, then the nursery.
  Region remembered_;
  std::vector<Word*> weak_;   ///< The places of weak references whose nodes may be alive.
  std::size_t old_weak_ = 0;  ///< So many of those are known to have old nodes.
  Word* old_;
  Word* old_top_;
  Word* spare_;
  std::size_t nursery_words_;
  std::size_t nursery_limit_;
  std::size_t old_limit_;
  std::size_t nursery_work_ = 0;  ///< Words visited by the latest collection of the nursery.
  std::size_t live_words_ = 0;    ///< Words kept by the latest collection of everything.
  std::uint64_t collections_ = 0;
  bool collected_ = false;  ///< Since the last `clear`.
};

}  // namespace setjit::runtime
