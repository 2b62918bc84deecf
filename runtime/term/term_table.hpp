// The hash-consed terms: each exists once, never moves and never changes, so equal terms are equal
// words. The table is weak: a term lasts while the host holds it or a term around it.
//
// A node's first two parents are found through the node itself, and only further parents through
// the hash table. Most nodes of a new result have no more, so interning it stays in the cache.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/memory/region.hpp"
#include "runtime/term/extent.hpp"
#include "runtime/term/holders.hpp"
#include "runtime/term/word.hpp"

namespace setjit::runtime {

/// Interns terms in the place of a `TermTable`, for terms that several threads share. They last as
/// long as it does, so `hold` and `drop` do not apply to them. The word before each of its nodes is
/// 1 if the node is known to be normal, and 0 otherwise.
class Interner {
public:
  virtual ~Interner() = default;
  virtual Word node(std::uint32_t head, std::span<const Word> fields, bool normal) = 0;
  /// About the memory that its terms take.
  virtual std::size_t bytes() const = 0;
};

/// One thread at a time may add terms and collect. Any may read, hold and drop them.
class TermTable {
public:
  TermTable() = default;
  /// A table that holds nothing itself, and passes every node on to `interner`.
  explicit TermTable(Interner& interner) : interner_(&interner) {}

  /// Null for a table that holds its terms itself.
  const Interner* interner() const { return interner_; }

  /// `fields` are interned terms, or bits. `normal` records that no rule applies in the term.
  Word node(std::uint32_t head, std::span<const Word> fields, bool normal);
  /// `node` for a whole term that is known to be normal, if it has few nodes outside the table, and
  /// all of those lie in `fresh`. Replaces their fields by interned ones. Otherwise, or where it
  /// meets a thunk, it gives `no_answer`.
  Word intern_small(Word term, Extent fresh) {
    unsigned nodes = few_nodes;
    return intern_few(term, fresh, nodes);
  }
  /// Applies the iterated symbol with that mark to an interned term, `exponent` times.
  Word wrap(Word term, Word exponent, bool normal, Word mark = 0);
  Word variable(std::string_view name);
  static std::string_view variable_name(Word term);

  /// False where it is not known. For a term that `has_node`.
  static bool is_normal(Word term) { return cell_of(node_of(term)).normal; }

  /// The caller must have `term` already: as a held term, or as this thread's latest result.
  static void hold(Word term) {
    if (has_node(term)) cell_of(node_of(term)).holders.add();
  }
  /// Holds a part of a held term.
  void hold_part(Word term);
  static void drop(Word term) {
    if (has_node(term)) cell_of(node_of(term)).holders.remove();
  }

  bool wants_collection() const { return bytes_in_use_ > collect_at_; }
  /// Frees every term that is not held. No rewrite may be under way. It needs no memory.
  void collect() noexcept;
  std::size_t bytes() const { return chunk_bytes_ + slots_.size() * sizeof(Word); }

private:
  /// What precedes an interned node.
  struct Cell {
    Cell* link;  ///< The first parent; while the cell is free, the next free one.
    Holders holders;
    bool normal;
    bool marked;
    // The address of the second parent, in the six bytes that are left.
    std::uint16_t second_high;
    std::uint32_t second_low;

    Node* node() { return reinterpret_cast<Node*>(this + 1); }
    Cell* second() const { return reinterpret_cast<Cell*>(Word{second_high} << 32U | second_low); }
    void set_second(Cell* parent) {
      second_high = static_cast<std::uint16_t>(reinterpret_cast<Word>(parent) >> 32U);
      second_low = static_cast<std::uint32_t>(reinterpret_cast<Word>(parent));
    }
    /// False if it has two parents already.
    bool adopt(Cell* parent);
  };
  static_assert(offsetof(Cell, normal) == sizeof(Cell) - sizeof(Word), "as `Interner` says");
  /// Cells of one size.
  struct Chunk {
    Chunk(std::size_t node_size, std::size_t wanted_bytes);
    Cell& operator[](std::size_t index) const;

    std::size_t node_size;
    std::size_t cells;
    Word* words;
    // One of these owns the words.
    std::unique_ptr<Word[]> allocated;
    Region mapped;
  };
  /// The most nodes that `intern_small` takes. They must be few, as it recurses and does not poll.
  static constexpr unsigned few_nodes = 32;
  /// A node with more fields is rare, and has a chunk to itself.
  static constexpr std::size_t largest_pooled = 32;
  /// The bytes added between two collections, at least. They stay in the second-level cache.
  static constexpr std::size_t smallest_collection = 256 << 10U;

  static Cell& cell_of(Node* node) { return reinterpret_cast<Cell*>(node)[-1]; }
  static std::size_t cell_bytes(std::size_t node_size);
  static Cell* anchor(std::uint32_t head, std::span<const Word> fields);

  Cell* find_or_create(std::uint32_t head, std::span<const Word> fields);
  Cell* find_or_create_hashed(std::uint32_t head, std::span<const Word> fields);
  Word intern_few(Word term, Extent fresh, unsigned& nodes);
  Cell* create(std::uint32_t head, std::span<const Word> fields);
  void add_chunk(std::size_t node_size);
  void place(Cell* cell, std::uint32_t hash) noexcept;
  void double_slots();
  void mark() noexcept;
  void sweep() noexcept;

  Interner* interner_ = nullptr;
  std::vector<Chunk> chunks_;
  std::array<Cell*, largest_pooled + 2> free_{};     ///< By size; the last for all larger ones.
  std::vector<Word> slots_ = std::vector<Word>(64);  ///< A cell, under 16 bits of its hash.
  std::size_t slots_in_use_ = 0;
  std::size_t chunk_bytes_ = 0;
  std::size_t bytes_in_use_ = 0;
  std::size_t collect_at_ = smallest_collection;
  std::mutex marking_;  ///< Keeps `hold_part` out while marking, which could miss its hold.
};

}  // namespace setjit::runtime
