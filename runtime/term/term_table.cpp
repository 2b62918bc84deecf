#include "runtime/term/term_table.hpp"

#include <algorithm>
#include <cstring>
#include <new>
#include <ranges>
#include <utility>

#include "runtime/memory/system_memory.hpp"

namespace setjit::runtime {
namespace {

/// Small, because each arity in use takes at least one chunk.
constexpr std::size_t small_chunk = 16 << 10U;
/// Once a table has so many bytes, it maps large pages instead. They take fewer page faults, and go
/// back to the system when they are freed, which memory from `malloc` may never do.
constexpr std::size_t large_table = 8 * arch::large_page_bytes;

/// Throws rather than take the process's last memory. It asks each time that the total passes a
/// multiple of an eighth of the headroom.
void leave_headroom(std::size_t total, std::size_t added) {
  if (total % (headroom / 8) + added >= headroom / 8) require_memory(added + headroom);
}

Word slot_tag(std::uint32_t hash) { return Word{hash} << 32U & power_mask; }

}  // namespace

std::size_t TermTable::cell_bytes(std::size_t node_size) {
  return sizeof(Cell) + node_words(node_size) * sizeof(Word);
}

TermTable::Chunk::Chunk(std::size_t node_size, std::size_t wanted_bytes)
    : node_size(node_size), cells(wanted_bytes / cell_bytes(node_size)) {
  if (wanted_bytes < arch::large_page_bytes) {
    allocated = std::make_unique_for_overwrite<Word[]>(wanted_bytes / sizeof(Word));
    words = allocated.get();
  } else {
    mapped = Region(wanted_bytes);
    words = mapped.at<Word>();
    Region::prefer_large_pages(words, mapped.at<Word>(wanted_bytes));
  }
}

TermTable::Cell& TermTable::Chunk::operator[](std::size_t index) const {
  return *reinterpret_cast<Cell*>(words + index * cell_bytes(node_size) / sizeof(Word));
}

bool TermTable::Cell::adopt(Cell* parent) {
  if (second() != nullptr) return false;
  if (link == nullptr) {
    link = parent;
  } else {
    set_second(parent);
  }
  return true;
}

/// The argument through which a node is found if it is one of that argument's first two parents.
inline TermTable::Cell* TermTable::anchor(std::uint32_t head, std::span<const Word> fields) {
  if (head >= SpecialHead::variable) return nullptr;
  for (std::size_t i = fields.size(); i-- > 0;) {
    if (has_node(fields[i])) return &cell_of(node_of(fields[i]));
  }
  return nullptr;
}

[[gnu::always_inline]] inline TermTable::Cell* TermTable::create(std::uint32_t head,
                                                                 std::span<const Word> fields) {
  Cell*& free = free_[std::min(fields.size(), largest_pooled + 1)];
  if (free == nullptr) [[unlikely]]
    add_chunk(fields.size());
  Cell* const cell = std::exchange(free, free->link);
  cell->link = nullptr;
  cell->normal = false;
  cell->set_second(nullptr);
  Word* field =
      (new (cell->node()) Node{head, static_cast<std::uint32_t>(fields.size()), 1})->data();
  for (const Word word : fields) {
    *field++ = word;
    asm("");  // Keeps the loop from becoming a call of memcpy, which is slower here.
  }
  bytes_in_use_ += cell_bytes(fields.size());
  return cell;
}

[[gnu::always_inline]] inline TermTable::Cell* TermTable::find_or_create(
    std::uint32_t head, std::span<const Word> fields) {
  Cell* const child = anchor(head, fields);
  if (child == nullptr) return find_or_create_hashed(head, fields);
  Cell* const first = child->link;
  Cell* const second = child->second();
  if (first != nullptr && is_node(first->node(), head, fields)) return first;
  if (second != nullptr) {
    return is_node(second->node(), head, fields) ? second : find_or_create_hashed(head, fields);
  }
  Cell* const cell = create(head, fields);
  child->adopt(cell);
  return cell;
}

[[gnu::noinline]] TermTable::Cell* TermTable::find_or_create_hashed(std::uint32_t head,
                                                                    std::span<const Word> fields) {
  const std::uint32_t hash = hash_node(head, fields);
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t i = hash & mask; slots_[i] != 0; i = (i + 1) & mask) {
    if ((slots_[i] & power_mask) != slot_tag(hash)) continue;
    auto* const cell = reinterpret_cast<Cell*>(slots_[i] & ~power_mask);
    if (is_node(cell->node(), head, fields)) return cell;
  }
  if (2 * (slots_in_use_ + 1) > slots_.size()) double_slots();
  Cell* const cell = create(head, fields);
  place(cell, hash);
  return cell;
}

Word TermTable::node(std::uint32_t head, std::span<const Word> fields, bool normal) {
  if (interner_ != nullptr) [[unlikely]]
    return interner_->node(head, fields, normal);
  Cell* const cell = find_or_create(head, fields);
  if (normal) cell->normal = true;
  return word_of(cell->node());
}

[[gnu::flatten]] Word TermTable::intern_few(Word term, Extent fresh, unsigned& nodes) {
  Node* const root = node_of(term);
  if ((term & thunk_tag) != 0 || !fresh.contains(root) || nodes == 0) return no_answer;
  --nodes;
  const std::span<Word> fields = root->fields();
  for (Word& field : root->holds_terms() ? fields : fields.first(0)) {
    if (is_interned(field)) continue;
    const Word interned = intern_few(field, fresh, nodes);
    if (interned == no_answer) return no_answer;
    field = interned;
  }
  return node(root->head, fields, true) | (term & power_mask);
}

// A run that is too long for a word is spread over a chain of indirections, and one stands between
// the runs of two symbols too. All but the outermost word of a run have the largest exponent, so
// that the term has only one form.
Word TermTable::wrap(Word term, Word exponent, bool normal, Word mark) {
  while (exponent != 0) {
    if (!has_room_for(term, mark | exponent_one))
      term = node(indirection, {&term, 1}, normal) | thunk_tag;
    const Word count = std::min(exponent, largest_exponent - exponent_of(term));
    term = with_power_of(term, mark | count * exponent_one);
    exponent -= count;
  }
  return term;
}

Word TermTable::variable(std::string_view name) {
  std::vector<Word> fields(1 + (name.size() + sizeof(Word) - 1) / sizeof(Word));
  fields[0] = name.size();
  std::ranges::copy(name, reinterpret_cast<char*>(fields.data() + 1));
  return node(SpecialHead::variable, fields, true);
}

std::string_view TermTable::variable_name(Word term) {
  const Word* const fields = node_of(term)->data();
  return {reinterpret_cast<const char*>(fields + 1), fields[0]};
}

void TermTable::hold_part(Word term) {
  if (!has_node(term)) return;
  const std::lock_guard lock(marking_);
  hold(term);
}

[[gnu::noinline]] void TermTable::add_chunk(std::size_t node_size) {
  const std::size_t bytes = node_size > largest_pooled   ? cell_bytes(node_size)
                            : chunk_bytes_ < large_table ? small_chunk
                                                         : arch::large_page_bytes;
  leave_headroom(chunk_bytes_, bytes);
  const std::size_t cells = chunks_.emplace_back(node_size, bytes).cells;
  chunk_bytes_ += cells * cell_bytes(node_size);
  Cell*& free = free_[std::min(node_size, largest_pooled + 1)];
  for (std::size_t i = cells; i-- > 0;) free = new (&chunks_.back()[i]) Cell{.link = free};
}

void TermTable::place(Cell* cell, std::uint32_t hash) noexcept {
  std::size_t i = hash & (slots_.size() - 1);
  while (slots_[i] != 0) i = (i + 1) & (slots_.size() - 1);
  slots_[i] = reinterpret_cast<Word>(cell) | slot_tag(hash);
  ++slots_in_use_;
}

void TermTable::double_slots() {
  leave_headroom(0, 2 * slots_.size() * sizeof(Word));
  const std::vector<Word> old = std::exchange(slots_, std::vector<Word>(2 * slots_.size()));
  slots_in_use_ = 0;
  for (const Word slot : old) {
    if (slot == 0) continue;
    auto* const cell = reinterpret_cast<Cell*>(slot & ~power_mask);
    place(cell, hash_node(cell->node()->head, cell->node()->fields()));
  }
}

void TermTable::collect() noexcept {
  mark();
  sweep();
  collect_at_ = 2 * bytes_in_use_ + smallest_collection;
}

// The cells that wait for a visit are chained through `link`, which `sweep` sets anew.
void TermTable::mark() noexcept {
  const std::lock_guard lock(marking_);
  Cell* waiting = nullptr;
  const auto reach = [&](Cell& cell) {
    if (!std::exchange(cell.marked, true)) cell.link = std::exchange(waiting, &cell);
  };
  for (const Chunk& chunk : chunks_) {
    for (std::size_t i = 0; i < chunk.cells; ++i) {
      if (chunk[i].holders.any()) reach(chunk[i]);
      while (waiting != nullptr) {
        Node* const node = waiting->node();
        waiting->set_second(nullptr);
        waiting = std::exchange(waiting->link, nullptr);
        if (!node->holds_terms()) continue;
        for (const Word field : node->fields()) {
          if (has_node(field)) reach(cell_of(node_of(field)));
        }
      }
    }
  }
}

// A first parent may have died before a later one, so every node that stays is entered anew. No
// more of them need a slot than had one before, so the slots do not grow.
void TermTable::sweep() noexcept {
  const bool is_sparse = slots_.size() > 64 && 16 * slots_in_use_ < slots_.size();
  slots_.assign(is_sparse ? slots_.size() / 4 : slots_.size(), 0);
  if (is_sparse) slots_.shrink_to_fit();
  slots_in_use_ = bytes_in_use_ = chunk_bytes_ = 0;
  free_.fill(nullptr);

  std::erase_if(chunks_, [this](const Chunk& chunk) {
    Cell* free = free_[std::min(chunk.node_size, largest_pooled + 1)];
    std::size_t live = 0;
    for (std::size_t i = chunk.cells; i-- > 0;) {
      Cell& cell = chunk[i];
      if (!std::exchange(cell.marked, false)) {
        cell.link = std::exchange(free, &cell);
        continue;
      }
      ++live;
      Node* const node = cell.node();
      Cell* const child = anchor(node->head, node->fields());
      if (child == nullptr || !child->adopt(&cell))
        place(&cell, hash_node(node->head, node->fields()));
    }
    const bool is_pooled = chunk.node_size <= largest_pooled;
    if (live == 0 && (!is_pooled || chunk_bytes_ > 2 * smallest_collection)) return true;
    free_[std::min(chunk.node_size, largest_pooled + 1)] = free;
    bytes_in_use_ += live * cell_bytes(chunk.node_size);
    chunk_bytes_ += chunk.cells * cell_bytes(chunk.node_size);
    return false;
  });
}

}  // namespace setjit::runtime
