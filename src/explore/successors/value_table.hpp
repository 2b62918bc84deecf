// The data values of an exploration, hash-consed in one table that all its threads share.
//
// Its nodes have the runtime's layout, so native code reads a parameter where it lies, and a
// machine interns its results straight into the table. Nothing is ever removed.
//
// A `Value` is a term in 32 bits. With the low bit set, the other bits are the term's word, which
// suits constants and integers below 2^27. Otherwise they say where its node is. Any other word is
// put in a node of its own, a box.
#pragma once

#include <cstdint>
#include <span>

#include "explore/state.hpp"
#include "runtime/term/term_table.hpp"
#include "search/hash_index.hpp"
#include "search/memory.hpp"

namespace setjit::explore {

using runtime::Word;

class ValueTable final : public runtime::Interner {
public:
  /// `budget` is for this table alone.
  explicit ValueTable(search::MemoryBudget& budget);

  Word node(std::uint32_t head, std::span<const Word> fields, bool normal) override;
  std::size_t bytes() const override { return budget_.used(); }

  /// For a term of this table.
  Value value(Word term) {
    if (!runtime::has_node(term)) {
      const Value immediate{term << 1U | 1U};
      if (word(immediate) == term) return immediate;
    } else if (runtime::word_of(runtime::node_of(term)) == term) {
      return Value{(term - runtime::word_of(node_at(0))) / sizeof(Word) << 1U};
    }
    return boxed(term);
  }
  Word word(Value value) const {
    if ((value.index() & 1U) != 0)
      return std::int64_t{static_cast<std::int32_t>(value.index())} >> 1;
    runtime::Node* const node = node_at(value.index() >> 1U);
    return node->head == box_head ? *node->data() : runtime::word_of(node);
  }

private:
  /// Only the collector makes such a node, and never in a result.
  static constexpr std::uint32_t box_head = runtime::SpecialHead::forwarded;

  runtime::Node* node_at(std::uint32_t offset) const {
    return reinterpret_cast<runtime::Node*>(words_ + offset);
  }
  Value boxed(Word term);

  const search::MemoryBudget& budget_;
  search::Arena arena_;
  search::HashIndex index_;
  Word* words_;
};

/// Appends a node to `arena`, laid out as `runtime::Interner` asks.
runtime::Node* append_node(search::Arena& arena, std::uint32_t head, std::span<const Word> fields,
                           bool normal);

/// Copies an interned term from any table to another, in time linear in its shared size.
Word copy_term(Word term, runtime::TermTable& into);

}  // namespace setjit::explore
