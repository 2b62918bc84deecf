#include "runtime/collector/heap.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "runtime/collector/duplicates.hpp"

namespace setjit::runtime {
namespace {

constexpr std::size_t words_per_kib = 1024 / sizeof(Word);
/// Half of a common second-level cache, so that allocating misses no cache.
constexpr std::size_t smallest_nursery = 256 * words_per_kib;
/// About a core's share of the last-level cache.
constexpr std::size_t largest_nursery = 8192 * words_per_kib;
/// An old space smaller than this is not worth collecting.
constexpr std::size_t smallest_old_limit = 4096 * words_per_kib;
/// So much of an empty space keeps its pages, which spares short rewrites the page faults.
constexpr std::size_t kept_words = 2048 * words_per_kib;
/// So much of a space stays usable past its nodes, so that a steady state makes no system call.
constexpr std::size_t spare_words = 4 * largest_nursery;
/// Duplicates are first looked for in an old space of this size. In a smaller one, the memory saved
/// does not make up for the time.
constexpr std::size_t first_merge_limit = 3 * largest_nursery;
/// A search that finds nothing visits one node for so many words of the old space, which takes a
/// few percent of the time that it took to copy them there.
constexpr std::size_t words_per_credit = 128;
/// Enough for a thousand frames of functions with a quarter of a million instructions.
constexpr std::size_t most_slack = std::size_t{1} << 30U;

/// Follows the indirections from `first` while `may_pass` allows and the powers around them fit one
/// word. Each indirection passed is pointed at the end, so no chain is walked twice.
template <class MayPass, class Overwritten>
Word skip_chain(Word first, MayPass may_pass, Overwritten overwritten) {
  Word last = first;
  std::size_t length = 0;
  while (may_pass(last) && node_of(last)->head == indirection &&
         has_room_for(*node_of(last)->data(), last)) {
    last = with_power_of(*node_of(last)->data(), last);
    ++length;
  }
  for (Word link = first; length > 1; --length) {
    Node* const node = node_of(link);
    link =
        with_power_of(std::exchange(*node->data(), lower_exponent(last, exponent_of(link))), link);
    overwritten(node);
  }
  return last;
}

/// Cheney's algorithm. It also drops indirections, and adds up the exponents around them.
/// Its functions are inlined so that its members stay in registers across stores of words.
template <bool moves_old>
class Evacuator {
public:
  /// Moves the live young nodes, and the old ones if `moves_old`, to the addresses from `to` on.
  Evacuator(Extent young, Extent old, Word* to) : young_(young), old_(old), scan_(to), top_(to) {}

  [[gnu::always_inline]] void visit(std::span<Word> words) {
    for (Word& word : words) {
      if (moves(word)) word = move(word);
    }
  }

  [[gnu::always_inline]] Word* finish() {
    while (scan_ != top_) {
      Node* const node = reinterpret_cast<Node*>(scan_);
      scan_ += node_words(node->size);
      if (node->holds_terms()) visit(node->fields());
    }
    return top_;
  }

private:
  bool moves(Word word) const {
    if (!has_node(word)) return false;
    return (moves_old && old_.contains(node_of(word))) || young_.contains(node_of(word));
  }

  [[gnu::noinline]] static Word skip_long_chain(Word word, Evacuator evacuator) {
    return skip_chain(word, [&](Word link) { return evacuator.moves(link); }, [](Node*) {});
  }

  [[gnu::always_inline]] Word move(Word word) {
    if (node_of(word)->head == indirection) {
      const Word target = *node_of(word)->data();
      const bool is_short = exponent_of(word) == 0 && (target & thunk_tag) == 0;
      word = is_short ? target : skip_long_chain(word, *this);
      if (!moves(word)) return word;
    }
    Node* const node = node_of(word);
    Word* const from = reinterpret_cast<Word*>(node);
    if (node->head != forwarded) {
      const std::size_t words = node_words(node->size);
      Word* const to = std::exchange(top_, top_ + words);
      // Four words hold most nodes, and both spaces have room to spare for a shorter one.
      for (std::size_t i = 0; i < words; i += 4) {
        std::memcpy(to + i, from + i, 4 * sizeof(Word));
        asm("");  // Keeps the loop from becoming a call of memcpy, which is slower here.
      }
      node->head = forwarded;
      from[1] = reinterpret_cast<Word>(to);
    }
    return from[1] | (word & (power_mask | tag_mask));
  }

  Extent young_;
  Extent old_;
  Word* scan_;
  Word* top_;
};

}  // namespace

void Heap::reserve(std::size_t capacity) {
  // The nursery lies above both old spaces, so that one comparison tells young from old.
  std::array<GrowingRegion, 3> spaces;
  for (GrowingRegion& space : spaces) space = GrowingRegion(capacity + most_slack);
  std::ranges::sort(spaces, {}, [](const GrowingRegion& space) { return space.at<Word>(); });
  spaces[2].grow_to(smallest_nursery * sizeof(Word) + slack_);
  GrowingRegion remembered(capacity + least_slack);
  remembered.grow_to(remembered_slack);

  old_ = std::move(spaces[0]);
  spare_ = std::move(spaces[1]);
  nursery_ = std::move(spaces[2]);
  remembered_ = std::move(remembered);
  capacity_ = capacity;
  nursery_words_ = smallest_nursery;
  nursery_limit_ = largest_nursery;
  old_limit_ = smallest_old_limit;
  merge_limit_ = first_merge_limit;
  old_top_ = old_.at<Word>();
  registers_.heap = registers_.nursery = nursery_.at<Word>();
  registers_.remembered = remembered_.at<Node*>();
}

Word Heap::skip_indirections(Word word) {
  return skip_chain(
      word, [this](Word link) { return has_node(link) && owns(node_of(link)); },
      [this](Node* node) { remember(node); });
}

void Heap::collect(std::span<Word> roots, std::size_t clean) {
  // Once a cell of a lazy list is old, the remembered set keeps all later cells alive, even after
  // that cell has died. Where little else is alive, it is then cheaper to collect everything.
  const bool all_is_cheaper = live_words_ + roots.size() < nursery_work_;
  if (all_is_cheaper || old_words() > old_limit_ || !old_.try_grow_to(bytes_if_all_survive())) {
    nursery_work_ -= nursery_work_ / 16;  // So that the nursery alone is tried again.
    collect_all(roots);
  } else {
    collect_nursery(roots.subspan(clean));
  }
  if (old_words() > merge_limit_)
    merge(roots, distinct_nodes_ * 2 + std::max(old_words(), first_merge_limit) / words_per_credit);
}

bool Heap::merge_all(std::span<Word> roots) { return merge(roots, SIZE_MAX / 2); }

bool Heap::merge(std::span<Word> roots, std::size_t credit) {
  if (!hash_consing_) return false;
  // The pass may take the memory that the limit sets aside for copying, which is not yet in use.
  const std::size_t room = std::max(old_words(), smallest_nursery) * sizeof(Word);
  const Merged merged = merge_duplicates(
      roots, old(), {.credit = credit, .most_nodes = room / Merging::bytes_per_node});
  const bool has_paid = merged.dropped > merged.kept;
  if (has_paid) collect_all(roots);
  distinct_nodes_ = has_paid ? merged.kept : 0;
  merge_limit_ = has_paid ? old_limit_ : std::max(first_merge_limit, 2 * old_words());
  return has_paid;
}

std::span<Word> Heap::take_extra_roots(bool old_too) {
  if (extra_roots_ == nullptr) return {};
  const std::size_t old = std::exchange(old_extra_roots_, extra_roots_->size());
  return std::span(*extra_roots_).subspan(old_too ? 0 : old);
}

void Heap::collect_nursery(std::span<Word> roots) {
  Evacuator<false> evacuator(young(), {}, old_top_);

  evacuator.visit(roots);
  evacuator.visit(take_extra_roots(false));
  for (Node* node : remembered()) evacuator.visit(node->fields());
  const Word* const before = std::exchange(old_top_, evacuator.finish());
  update_weak(old_weak_, young(), {});
  nursery_work_ = old_top_ - before + roots.size();
  restart_nursery(nursery_work_);
}

void Heap::collect_all(std::span<Word> roots) {
  spare_.grow_to(bytes_if_all_survive());
  const bool was_due = old_words() > old_limit_;
  Evacuator<true> evacuator(young(), old(), spare_.at<Word>());

  evacuator.visit(roots);
  evacuator.visit(take_extra_roots(true));
  Word* const top = evacuator.finish();
  update_weak(0, young(), old());

  std::swap(old_, spare_);
  const Word* const left = std::exchange(old_top_, top);
  live_words_ = old_words();
  for (GrowingRegion* space : {&old_, &spare_}) {
    space->shrink_to((live_words_ + spare_words) * sizeof(Word));
  }
  const std::size_t kept = std::min(4 * nursery_limit_, kept_words + 3 * live_words_);
  if (left > spare_.at<Word>() + kept) spare_.release_past(kept * sizeof(Word));
  old_limit_ = std::max(smallest_old_limit, 3 * live_words_ + roots.size());
  restart_nursery(was_due ? nursery_work_ : live_words_ + roots.size());
}

// The evacuator writes up to three words past a node.
std::size_t Heap::bytes_if_all_survive() const {
  return (old_words() + young_words() + 3) * sizeof(Word);
}

bool Heap::make_room(bool margin) {
  const std::size_t young = std::max(nursery_words_, young_words()) * sizeof(Word);
  // The nursery is usually a little over its size by the time that a poll finds it full.
  const std::size_t all =
      (old_words() + (margin ? old_words() / 8 : 0)) * sizeof(Word) + young + young / 8;
  return nursery_.try_grow_to(young + slack_) && old_.try_grow_to(all) && spare_.try_grow_to(all) &&
         remembered_.try_grow_to(remembered().size_bytes() + remembered_slack);
}

/// Updates the weak references from `first` on, after a collection of these spaces.
void Heap::update_weak(std::size_t first, Extent young, Extent old) {
  std::size_t kept = first;
  for (Word* const place : std::span(weak_).subspan(first)) {
    if (Node* const node = node_of(*place); young.contains(node) || old.contains(node)) {
      *place = (node->head == forwarded ? *node->data() : 0) | thunk_tag;
    }
    if (node_of(*place) != nullptr) weak_[kept++] = place;
  }
  weak_.resize(old_weak_ = kept);
}

void Heap::restart_nursery(std::size_t work) {
  // A larger nursery misses the cache, but gives its nodes longer to die. It grows while over 3% of
  // it survives, and shrinks only far below that, so that its size does not oscillate.
  if (work > nursery_words_ / 32) {
    nursery_words_ = std::min(2 * nursery_words_, nursery_limit_);
  } else if (work < nursery_words_ / 512) {
    nursery_words_ = std::max(nursery_words_ / 2, std::min(smallest_nursery, nursery_limit_));
  }
  registers_.heap = registers_.nursery;
  registers_.remembered = remembered_.at<Node*>();
  collected_ = true;
  ++collections_;
}

void Heap::clear() {
  const bool is_untouched = !collected_ && young_words() < kept_words;
  registers_.heap = registers_.nursery;
  weak_.clear();
  old_weak_ = old_extra_roots_ = 0;
  if (is_untouched) return;
  weak_.shrink_to_fit();
  old_.shrink_to(kept_words * sizeof(Word));
  spare_.shrink_to(kept_words * sizeof(Word));
  slack_ = least_slack;
  nursery_.shrink_to(kept_words * sizeof(Word) + slack_);
  nursery_.release_past(kept_words * sizeof(Word));
  remembered_.shrink_to(most_remembered * sizeof(Node*) + remembered_slack);
  registers_.remembered = remembered_.at<Node*>();
  old_top_ = old_.at<Word>();
  old_limit_ = smallest_old_limit;
  nursery_words_ = std::min(smallest_nursery, nursery_limit_);
  nursery_work_ = live_words_ = 0;
  merge_limit_ = first_merge_limit;
  distinct_nodes_ = 0;
  collected_ = false;
}

void Heap::limit_nursery(std::size_t bytes) {
  nursery_limit_ = std::min(bytes / sizeof(Word), largest_nursery);
  nursery_words_ = std::min(smallest_nursery, nursery_limit_);
}

std::size_t Heap::bytes() const {
  return (std::max(nursery_words_, young_words()) + old_words() + weak_.size()) * sizeof(Word);
}

std::size_t Heap::bytes_to_collect() const { return bytes() + old_words() * sizeof(Word); }

}  // namespace setjit::runtime
