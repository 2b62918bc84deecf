#include "explore/successors/open_term.hpp"

#include <unordered_map>

#include "runtime/builtins/literals.hpp"

namespace setjit::explore {

using automaton::TermId;
using runtime::Word;

OpenTerm::OpenTerm(const automaton::TermPool& pool, TermId term) {
  const std::vector<TermId> parts = pool.subterms(term);
  std::unordered_map<TermId, std::uint32_t> indices;
  for (const TermId part : parts) {
    if (!pool.is_variable(part)) continue;
    indices.emplace(part, static_cast<std::uint32_t>(indices.size()));
    variables_.push_back(part);
  }
  for (const TermId part : parts) {
    if (pool.is_variable(part)) continue;
    indices.emplace(part, static_cast<std::uint32_t>(indices.size()));
    symbols_.push_back(pool.symbol(part));
    for (const TermId argument : pool.arguments(part)) arguments_.push_back(indices.at(argument));
  }
}

Word OpenTerm::instantiate(std::span<const Word> values, const runtime::Language& language,
                           runtime::TermTable& table) const {
  std::vector<Word> parts(values.begin(), values.end());
  std::vector<Word> arguments;
  auto next_argument = arguments_.begin();
  for (const runtime::Symbol symbol : symbols_) {
    const runtime::SymbolInfo& info = (*language.signature)[symbol];
    arguments.resize(info.arity());
    for (Word& argument : arguments) argument = parts[*next_argument++];
    parts.push_back(info.literal ? runtime::literal_of(*language.signature, info.name, table)
                                 : language.apply(table, symbol, arguments));
  }
  return parts.back();
}

}  // namespace setjit::explore
