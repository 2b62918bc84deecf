#include "automaton/interpreters/terms.hpp"

#include <algorithm>

#include "runtime/builtins/literals.hpp"

namespace setjit::automaton::interpreters {

using runtime::TermTable;

Terms::Terms(const Signature& signature, const runtime::Language& language, TermTable& table)
    : signature_(signature), language_(language), table_(table) {
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    if (!signature[Symbol{i}].literal) continue;
    const Word value = runtime::literal_of(signature, signature[Symbol{i}].name, table);
    literals_[value] = Symbol{i};
    values_[Symbol{i}] = value;
    TermTable::hold(value);
  }
}

Terms::~Terms() {
  for (const auto& [value, symbol] : literals_) TermTable::drop(value);
}

Symbol Terms::literal(Word term) const {
  const auto found = literals_.find(term);
  return found == literals_.end() ? Symbol{} : found->second;
}

const Path& Terms::path_of(const Positions& positions, Position position) {
  indices_.resize(positions.depth(position));
  for (std::size_t i = indices_.size(); i-- > 0; position = positions.parent(position)) {
    indices_[i] = positions.last_index(position);
  }
  return indices_;
}

Word Terms::at(Word term, const Path& path) {
  for (const std::uint32_t index : path) term = argument(term, index);
  return term;
}

Word Terms::at(Word term, const Positions& positions, Position position) {
  if (position == root_position) return term;
  if (positions.depth(position) == 1) return argument(term, positions.last_index(position));
  return at(term, path_of(positions, position));
}

Word Terms::apply(Symbol symbol, std::span<const Word> arguments) {
  return signature_[symbol].literal ? values_.at(symbol)
                                    : language_.apply(table_, symbol, arguments);
}

Word Terms::replace(Word term, const Positions& positions, Position position, Word replacement) {
  if (position == root_position) return replacement;
  return replace(term, path_of(positions, position), replacement);
}

Word Terms::replace(Word term, const Path& path, Word replacement) {
  parents_.clear();
  for (const std::uint32_t index : path) {
    parents_.push_back(term);
    term = argument(term, index);
  }
  for (std::size_t level = parents_.size(); level-- > 0;) {
    const Symbol parent = symbol(parents_[level]);
    fields_.resize(arity(parent));
    for (std::uint32_t i = 0; i < fields_.size(); ++i) fields_[i] = argument(parents_[level], i);
    fields_[path[level]] = replacement;
    replacement = apply(parent, fields_);
  }
  return replacement;
}

void Terms::mark_normal(Word term) {
  if (!runtime::has_node(term) || TermTable::is_normal(term)) return;
  runtime::Node* const node = runtime::node_of(term);
  table_.node(node->head, node->fields(), true);
}

void Terms::collect(std::span<const Word> roots) {
  std::ranges::for_each(roots, TermTable::hold);
  try {
    table_.collect();
  } catch (...) {
    std::ranges::for_each(roots, TermTable::drop);
    throw;
  }
  std::ranges::for_each(roots, TermTable::drop);
}

}  // namespace setjit::automaton::interpreters
