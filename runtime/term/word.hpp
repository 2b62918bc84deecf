// The layout of terms, defined once: `jit/` derives every tag and offset from here.
//
// A term is one word. Its low three bits say what it is:
//
//   000  a root-stable node: no rule will ever change its symbol
//   001  a thunk: a call that is not yet rewritten, or that has been overwritten with its result
//   010  a root-stable constant, with its symbol in the word
//   100  an integer of 61 bits
//
// A rule set may have a few *iterated symbols*, unary constructors such as `s`. Except in an
// integer, the top sixteen bits are a *power* of one of them: an *exponent* of fourteen bits, and
// below it a *mark* that says which symbol is applied so many times to the rest of the word. So
// `s(s(x))` is the word of x with an exponent of 2, and takes no memory. Where the exponent is
// zero, the mark is too.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "runtime/arch/processor.hpp"
#include "runtime/term/signature.hpp"

namespace setjit::runtime {

using Word = std::uint64_t;

inline constexpr unsigned tag_bits = 3;
inline constexpr Word tag_mask = (1U << tag_bits) - 1;
inline constexpr Word thunk_tag = 1;
inline constexpr Word constant_tag = 2;
inline constexpr Word integer_tag = 4;
inline constexpr Word immediate_mask = constant_tag | integer_tag;

inline constexpr unsigned mark_shift = 48;
static_assert(arch::address_bits <= mark_shift);
inline constexpr unsigned exponent_shift = 50;
inline constexpr Word exponent_one = Word{1} << exponent_shift;
inline constexpr Word largest_exponent = ~Word{0} >> exponent_shift;
inline constexpr Word power_mask = ~Word{0} << mark_shift;
inline constexpr Word mark_mask = power_mask & (exponent_one - 1);

inline constexpr std::int64_t largest_small = INT64_MAX >> tag_bits;
inline constexpr std::int64_t smallest_small = INT64_MIN >> tag_bits;

/// The heads that are no symbol. From `variable` on, a node's fields are bits rather than terms.
enum SpecialHead : std::uint32_t {
  /// Stands for its one field: a thunk's result, or a word that has no room for the power around
  /// it.
  indirection = 0xFFFF'FFF0,
  forwarded,     ///< Moved by the collector to the word in its first field.
  variable,      ///< An opaque constant: its name's length, then the name.
  big_positive,  ///< An integer past 61 bits: GMP's limbs.
  big_negative,
  typed_value,  ///< A value of another built-in type; see value_type.hpp.
};

/// A header, followed in memory by its fields.
struct alignas(Word) Node {
  /// A symbol's index or a `SpecialHead`. In a thunk it is also the `FunctionId` that
  /// rewrites it.
  std::uint32_t head;
  std::uint32_t size : 31;
  std::uint32_t interned : 1;

  Word* data() { return reinterpret_cast<Word*>(this + 1); }
  std::span<Word> fields() { return {data(), size}; }
  bool holds_terms() const { return head < variable; }
};
static_assert(sizeof(Node) == sizeof(Word));

constexpr Word header(std::uint32_t head, std::size_t size) { return head | Word{size} << 32U; }
/// Even a node without fields has room for its result.
constexpr std::size_t node_words(std::size_t size) { return 1 + std::max<std::size_t>(size, 1); }

constexpr Word constant(Symbol symbol) { return Word{symbol.index()} << tag_bits | constant_tag; }
constexpr Word small(std::int64_t value) {
  return static_cast<Word>(value) << tag_bits | integer_tag;
}

/// A word that is no term, and that the collector passes over.
inline constexpr Word no_answer = constant(Symbol{});

constexpr bool is_small(Word word) { return (word & integer_tag) != 0; }
constexpr std::int64_t small_value(Word word) {
  return static_cast<std::int64_t>(word) >> tag_bits;
}
constexpr Word exponent_of(Word word) { return is_small(word) ? 0 : word >> exponent_shift; }
// The next four take no integer that is to have an exponent.
constexpr Word mark_of(Word word) { return word & mark_mask; }
/// Whether a word can take on the power that `outer` has.
constexpr bool has_room_for(Word word, Word outer) {
  return exponent_of(word) == 0 || exponent_of(outer) == 0 ||
         (mark_of(word) == mark_of(outer) &&
          exponent_of(word) + exponent_of(outer) <= largest_exponent);
}
/// For a word that has room.
constexpr Word with_power_of(Word word, Word outer) {
  return (word | mark_of(outer)) + (outer & ~(exponent_one - 1));
}
constexpr Word lower_exponent(Word word, Word count) {
  if (count == 0) return word;
  return exponent_of(word) == count ? word & ~power_mask : word - count * exponent_one;
}

/// Whether the word holds the address of a node, whatever its exponent.
constexpr bool has_node(Word word) { return (word & immediate_mask) == 0; }
constexpr bool is_thunk(Word word) { return (word & (power_mask | thunk_tag)) == thunk_tag; }

inline Node* node_of(Word word) { return reinterpret_cast<Node*>(word & ~(power_mask | tag_mask)); }
inline Word word_of(const Node* node) { return reinterpret_cast<Word>(node); }

/// A thunk that is being forced is a *black hole*: it keeps its head, but its size is zero, so it
/// no longer keeps its arguments alive. It is marked by the bit `interned`, which only an
/// indirection could otherwise have among thunks, and that has a field.
inline constexpr std::uint32_t black_hole_size_bits = 1U << 31U;
inline bool is_black_hole(Word word) {
  return (word & thunk_tag) != 0 && node_of(word)->interned != 0 && node_of(word)->size == 0;
}

inline std::uint32_t hash_node(std::uint32_t head, std::span<const Word> fields) {
  std::size_t hash = head;
  for (const Word field : fields) hash = hash_combine(hash, field);
  return static_cast<std::uint32_t>(hash);
}

/// Whether a node has this head and these very words.
inline bool is_node(Node* node, std::uint32_t head, std::span<const Word> fields) {
  if (node->head != head || node->size != fields.size()) return false;
  const Word* own = node->data();
  return std::ranges::all_of(fields, [&](Word field) { return field == *own++; });
}

/// Whether the word is a term of the term table, or needs no node.
inline bool is_interned(Word word) {
  if (!has_node(word)) return true;
  Node* const node = node_of(word);
  if ((word & thunk_tag) == 0) return node->interned != 0;
  // The table has an indirection only where the word in it has no room for one more of the symbol.
  return exponent_of(word) != 0 && node->interned != 0 && node->head == indirection &&
         !has_room_for(*node->data(), mark_of(word) | exponent_one);
}

/// Follows indirections, to the term that `word` stands for now.
inline Word resolve(Word word) {
  while (is_thunk(word) && node_of(word)->head == indirection) word = *node_of(word)->data();
  return word;
}

/// An argument of a resolved term. Under a power, the indirection that held the rest is passed.
inline Word argument_of(Word term, std::size_t index) {
  return exponent_of(term) != 0 ? resolve(lower_exponent(term, 1)) : node_of(term)->data()[index];
}

struct IteratedSymbols {
  /// The first so many, by their marks.
  std::array<Symbol, 1 + (mark_mask >> mark_shift)> by_mark;

  std::span<const Symbol> all() const {
    return {by_mark.begin(), std::ranges::find(by_mark, Symbol{})};
  }
  /// The power that applies a symbol once. Zero for one that is not iterated.
  Word power_of(Symbol symbol) const {
    for (std::size_t i = 0; i < by_mark.size() && by_mark[i]; ++i) {
      if (by_mark[i] == symbol) return exponent_one | i << mark_shift;
    }
    return 0;
  }
  Word mark_of(Symbol symbol) const { return runtime::mark_of(power_of(symbol)); }
  bool contains(Symbol symbol) const { return power_of(symbol) != 0; }
};

/// The symbol or `SpecialHead` at the root of a resolved term that is no small integer.
inline std::uint32_t head_of(Word word, const IteratedSymbols& iterated) {
  if (exponent_of(word) != 0) return iterated.by_mark[mark_of(word) >> mark_shift].index();
  return has_node(word) ? node_of(word)->head : static_cast<std::uint32_t>(word >> tag_bits);
}

}  // namespace setjit::runtime
