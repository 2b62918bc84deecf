// Where terms live while they are rewritten: a nursery and an old space, both collected by copying.
//
// Most nodes die in the nursery and are never hashed. Equal nodes that stay alive are merged; see
// duplicates.hpp. Those that end up in a result move on to the
// `TermTable`, so nothing here outlives one rewrite. An old node points to a young one only after
// it has been overwritten, and whoever overwrites it remembers it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/memory/growing_region.hpp"
#include "runtime/native/registers.hpp"
#include "runtime/term/extent.hpp"
#include "runtime/term/word.hpp"

namespace setjit::runtime {

class Heap {
public:
  /// A tick stands for 1,024 instructions, and it takes two to store a word.
  static constexpr std::size_t bytes_per_tick = 4 << 10U;
  /// Room in the nursery for what native code allocates between two polls: one round of ticks, the
  /// frames of another round as they return, and as much again to spare.
  static constexpr std::size_t least_slack = 4 * ticks_between_polls * bytes_per_tick;

  /// Each space can grow to `capacity` bytes. The heap keeps its pointers in `registers`.
  Heap(Registers& registers, std::size_t capacity) : registers_(registers) { reserve(capacity); }

  /// Makes the spaces anew, while they hold no node. Changes nothing if it throws.
  void reserve(std::size_t capacity);
  std::size_t capacity() const { return capacity_; }

  /// Never collects. Like all that needs more memory, it may throw `std::bad_alloc`.
  Node* allocate(std::uint32_t head, std::size_t size) {
    nursery_.grow_to((young_words() + node_words(size)) * sizeof(Word) + slack_);
    Word* const words = registers_.heap;
    registers_.heap += node_words(size);
    *words = header(head, size);
    return reinterpret_cast<Node*>(words);
  }
  /// A root-stable node with these fields.
  Word copy(std::uint32_t head, std::span<const Word> fields) {
    Node* const node = allocate(head, fields.size());
    std::ranges::copy(fields, node->data());
    return word_of(node);
  }
  /// False for an interned node, and for a constant of the code.
  bool owns(const Node* node) const { return young().contains(node) || old().contains(node); }
  /// To be called after storing in `node` a word that may be young.
  void remember(Node* node) {
    if (word_of(node) >= reinterpret_cast<Word>(registers_.nursery)) return;
    remembered_.grow_to(remembered().size_bytes() + remembered_slack);
    *registers_.remembered++ = node;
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

  bool wants_collection() const {
    return young_words() >= nursery_words_ || remembered().size() >= most_remembered;
  }
  /// The first `clean` of the roots point to no young node. Collects the nursery or everything,
  /// whichever looks cheaper.
  void collect(std::span<Word> roots, std::size_t clean);
  void collect_all(std::span<Word> roots);
  /// For when memory is short, right after a collection: looks for duplicates however long it
  /// takes. True if that has freed many nodes.
  bool merge_all(std::span<Word> roots);
  /// Frames that return allocate without polling. From the next `make_room` on, there is also room
  /// for frames of so many ticks in all.
  void allow_for_returns(std::size_t ticks) {
    slack_ = std::max(least_slack, least_slack / 2 + ticks * bytes_per_tick);
  }
  /// Gets the memory to fill the nursery, and then to collect everything. False if the system
  /// refuses. With `margin`, the old space must also be able to grow by an eighth.
  [[nodiscard]] bool make_room(bool margin = false);
  /// Drops every node.
  void clear();

  /// Whether the collector merges equal nodes. It does by default.
  void set_hash_consing(bool on) { hash_consing_ = on; }
  void limit_nursery(std::size_t bytes);
  /// Further roots, to which the owner only appends. To be called again after it has cleared them.
  void set_extra_roots(std::vector<Word>* roots) {
    extra_roots_ = roots;
    old_extra_roots_ = 0;
  }
  Extent young() const { return {registers_.nursery, registers_.heap}; }
  Extent old() const { return {old_.at<Word>(), old_top_}; }
  std::size_t bytes() const;
  /// `bytes` and the room to copy them.
  std::size_t bytes_to_collect() const;
  std::uint64_t collections() const { return collections_; }

private:
  /// Bounds the remembered set (to 2 MiB) in a loop that overwrites old nodes and allocates
  /// nothing.
  static constexpr std::size_t most_remembered = 1U << 18U;
  /// Native code takes eight instructions to remember a node, so it adds 2 MiB between polls at
  /// most.
  static constexpr std::size_t remembered_slack = std::size_t{4} << 20U;

  void collect_nursery(std::span<Word> roots);
  std::span<Word> take_extra_roots(bool old_too);
  bool merge(std::span<Word> roots, std::size_t credit);
  void update_weak(std::size_t first, Extent young, Extent old);
  void restart_nursery(std::size_t work);
  std::size_t young_words() const { return registers_.heap - registers_.nursery; }
  std::size_t old_words() const { return old_top_ - old_.at<Word>(); }
  std::span<Node*> remembered() const { return {remembered_.at<Node*>(), registers_.remembered}; }
  /// What a space must hold if every node survives.
  std::size_t bytes_if_all_survive() const;

  Registers& registers_;
  std::size_t capacity_ = 0;
  GrowingRegion nursery_;
  GrowingRegion old_;
  GrowingRegion spare_;  ///< Where the next collection of everything copies to.
  GrowingRegion remembered_;
  std::vector<Word*> weak_;   ///< The places of weak references whose nodes may be alive.
  std::size_t old_weak_ = 0;  ///< So many of those are known to have old nodes.
  std::vector<Word>* extra_roots_ = nullptr;
  std::size_t old_extra_roots_ = 0;
  Word* old_top_ = nullptr;
  std::size_t slack_ = least_slack;
  std::size_t nursery_words_ = 0;
  std::size_t nursery_limit_ = 0;
  std::size_t old_limit_ = 0;       ///< The words of old space at which everything is collected.
  std::size_t merge_limit_ = 0;     ///< Those at which duplicates are looked for.
  std::size_t nursery_work_ = 0;    ///< Words visited by the latest collection of the nursery.
  std::size_t live_words_ = 0;      ///< Words kept by the latest collection of everything.
  std::size_t distinct_nodes_ = 0;  ///< Nodes kept by the latest merge, if that paid.
  std::uint64_t collections_ = 0;

  bool hash_consing_ = true;
  bool collected_ = false;  ///< Since the last `clear`.
};

}  // namespace setjit::runtime
