#include "runtime/collector/duplicates.hpp"

#include <algorithm>
#include <cstdint>
#include <new>
#include <unordered_map>
#include <utility>
#include <vector>

namespace setjit::runtime {
namespace {

/// Nodes by their contents, with open addressing.
class NodeSet {
public:
  /// The first node entered that is equal to this one.
  [[gnu::always_inline]] Node* intern(Node* node) {
    Node*& slot = find(node);
    if (slot != nullptr) return slot;
    slot = node;
    if (2 * ++size_ > slots_.size()) double_slots();
    return node;
  }

private:
  [[gnu::noinline]] void double_slots() {
    for (Node* const node : std::exchange(slots_, std::vector<Node*>(2 * slots_.size()))) {
      if (node != nullptr) find(node) = node;
    }
  }

  [[gnu::always_inline]] Node*& find(Node* node) {
    std::size_t index = hash_node(node->head, node->fields());
    for (;; ++index) {
      Node*& slot = slots_[index & (slots_.size() - 1)];
      if (slot == nullptr || is_node(slot, node->head, node->fields())) return slot;
    }
  }

  std::vector<Node*> slots_ = std::vector<Node*>(256);
  std::size_t size_ = 0;
};

class Merger {
public:
  Merger(Extent space, Merging allowed)
      : space_(space), allowed_(allowed), visited_(space.words() / words_per_mark / 64 + 1) {}

  /// Depth first, with a stack of its own.
  void visit(std::span<Word> roots) {
    Word* place = roots.data();
    Word* end = place + roots.size();
    for (;; ++place) {
      while (place != end && is_new(*place)) {
        if (++merged_.kept > std::min(allowed_.credit + merged_.dropped, allowed_.most_nodes)) {
          return;
        }
        path_.push_back({place, end});
        Node* const node = node_of(*place);
        end = node->data() + node->size;
        place = node->holds_terms() ? node->data() : end;
      }
      if (place != end) {
        if (owns(*place)) merge_again(*place);
        continue;
      }
      if (path_.empty()) return;
      place = path_.back().place;
      end = path_.back().end;
      path_.pop_back();
      count_and_merge(*place);
    }
  }

  Merged merged() const { return merged_; }

private:
  /// A field whose node is being visited, and the end of the fields around it.
  struct Frame {
    Word* place;
    Word* end;
  };
  /// A wider node is not hashed anew for each reference to it, which could take quadratic time. It
  /// is also large enough to pay for an entry in a map.
  static constexpr std::size_t widest_rehashed = 32;
  /// No node is smaller.
  static constexpr std::size_t words_per_mark = node_words(0);

  bool owns(Word word) const { return has_node(word) && space_.contains(node_of(word)); }

  /// Whether the word's node is met for the first time. Skips a plain indirection on the way.
  bool is_new(Word& word) {
    if (!owns(word)) return false;
    if (is_thunk(word) && node_of(word)->head == indirection) {
      word = *node_of(word)->data();
      if (!owns(word)) return false;
    }
    const std::size_t mark = space_.offset(node_of(word)) / words_per_mark;
    const std::uint64_t bit = std::uint64_t{1} << mark % 64;
    return (std::exchange(visited_[mark / 64], visited_[mark / 64] | bit) & bit) == 0;
  }

  void count_and_merge(Word& word) {
    Node* const node = node_of(word);
    if (!merge(word)) return;
    --merged_.kept;
    // Any collection drops an indirection, so it counts neither way.
    merged_.dropped += node->head == indirection ? 0 : 1;
    if (node->size > widest_rehashed) wide_duplicates_[node] = node_of(word);
  }

  /// For a further reference to a node that has been visited.
  void merge_again(Word& word) {
    if (node_of(word)->size <= widest_rehashed) {
      merge(word);
    } else if (const auto found = wide_duplicates_.find(node_of(word));
               found != wide_duplicates_.end()) {
      word = word_of(found->second) | (word & power_mask);
    }
  }

  /// Points a word at the first node equal to its own, whose fields have been merged. True if that
  /// is another node.
  [[gnu::always_inline]] bool merge(Word& word) {
    Node* const node = node_of(word);
    if ((word & thunk_tag) != 0) {
      if (node->head != indirection || !has_room_for(*node->data(), word)) {
        return false;
      }
      word = with_power_of(*node->data(), word);
      return true;
    }
    Node* const first = set_.intern(node);
    word = word_of(first) | (word & power_mask);
    return first != node;
  }

  Extent space_;
  Merging allowed_;
  Merged merged_;
  std::vector<std::uint64_t> visited_;
  std::vector<Frame> path_;
  NodeSet set_;
  std::unordered_map<Node*, Node*> wide_duplicates_;
};

}  // namespace

Merged merge_duplicates(std::span<Word> roots, Extent space, Merging allowed) noexcept {
  try {
    Merger merger(space, allowed);
    merger.visit(roots);
    return merger.merged();
  } catch (const std::bad_alloc&) {
    return {};
  }
}

}  // namespace setjit::runtime
