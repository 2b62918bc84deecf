#include "explore/successors/value_table.hpp"

#include <algorithm>
#include <new>
#include <vector>

#include <tsl/robin_map.h>

namespace setjit::explore {

using runtime::Node;

// A value has 31 bits for the place of a node, counted in words.
ValueTable::ValueTable(search::MemoryBudget& budget)
    : budget_(budget),
      arena_(budget, sizeof(Word) << 31U),
      index_(budget),
      words_(arena_.data<Word>()) {}

Word ValueTable::node(std::uint32_t head, std::span<const Word> fields, bool normal) {
  std::size_t hash = head;
  for (const Word field : fields) hash = runtime::hash_combine(hash, field);
  const auto matches = [&](std::uint32_t offset) {
    Node* const node = node_at(offset);
    const Word* own = node->data();
    return node->head == head && node->size == fields.size() &&
           std::ranges::all_of(fields, [&](Word field) { return field == *own++; });
  };
  const auto create = [&] {
    const Node* const node = append_node(arena_, head, fields, normal);
    return static_cast<std::uint32_t>(reinterpret_cast<const Word*>(node) - words_);
  };
  return runtime::word_of(node_at(index_.find_or_add(hash, matches, create)));
}

Value ValueTable::boxed(Word term) { return value(node(box_head, {&term, 1}, true)); }

Node* append_node(search::Arena& arena, std::uint32_t head, std::span<const Word> fields,
                  bool normal) {
  Word* const words = arena.extend<Word>(1 + runtime::node_words(fields.size()));
  words[0] = normal ? 1 : 0;
  Node* const node = new (words + 1) Node{head, static_cast<std::uint32_t>(fields.size()), 1};
  std::ranges::copy(fields, node->data());
  return node;
}

Word copy_term(Word term, runtime::TermTable& into) {
  if (!runtime::has_node(term)) return term;
  tsl::robin_map<Node*, Word> copies;
  // What a word holds beside the address of its node stays as it is.
  const auto copy_of = [&](Word word) {
    Node* const node = runtime::node_of(word);
    return copies.at(node) | (word ^ runtime::word_of(node));
  };
  std::vector<Word> fields;
  for (std::vector<Node*> path{runtime::node_of(term)}; !path.empty();) {
    Node* const node = path.back();
    const std::size_t depth = path.size();
    fields.assign(node->fields().begin(), node->fields().end());
    for (Word& field : fields) {
      if (!node->holds_terms() || !runtime::has_node(field)) continue;
      if (copies.contains(runtime::node_of(field))) {
        field = copy_of(field);
      } else {
        path.push_back(runtime::node_of(field));
      }
    }
    if (path.size() > depth) continue;
    const bool normal = runtime::TermTable::is_normal(runtime::word_of(node));
    copies[node] = into.node(node->head, fields, normal);
    path.pop_back();
  }
  return copy_of(term);
}

}  // namespace setjit::explore
