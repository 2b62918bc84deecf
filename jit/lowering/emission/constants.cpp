#include "jit/lowering/emission/constants.hpp"

#include <algorithm>
#include <utility>

#include "runtime/builtins/literals.hpp"

namespace setjit::jit {

using runtime::Word;

// The runtime cannot mark a constant as visited, so it walks one as a tree. A term that is much
// larger as a tree than the rules are is therefore built on the heap, from smaller constants.
Constants::Constants(const RuleBook& book, const runtime::IteratedSymbols& iterated,
                     std::size_t symbol_capacity)
    : book_(book),
      iterated_(iterated),
      largest_(4096 + 4 * book.pool().size()),
      symbol_capacity_(symbol_capacity),
      distinct_(symbol_capacity) {
  extend();
}

void Constants::extend() {
  for (; symbol_count_ < book_.signature().symbol_count(); ++symbol_count_) {
    const runtime::SymbolInfo& info = book_.signature()[Symbol{symbol_count_}];
    distinct_.at<std::uint8_t>()[symbol_count_] = info.distinct ? 1 : 0;
    for (auto& [application, table] : callees_)
      note_callee(*application, table, Symbol{symbol_count_});
    is_polymorphic_ |= info.result == runtime::any_sort;
  }
}

const std::uint32_t* Constants::callees(const runtime::Builtin& application) {
  const auto [entry, is_new] =
      callees_.try_emplace(&application, symbol_capacity_ * sizeof(std::uint32_t));
  for (std::uint32_t i = 0; is_new && i < symbol_count_; ++i)
    note_callee(application, entry->second, Symbol{i});
  return entry->second.at<std::uint32_t>();
}

void Constants::note_callee(const runtime::Builtin& application, runtime::Region& table,
                            Symbol function) {
  if (const Symbol callee = application.callee(book_.signature()[function]))
    table.at<std::uint32_t>()[function.index()] = callee.index() + 1;
}

// A host can build an ill-sorted term through a polymorphic symbol, and that must not crash.
bool Constants::may_have_head(runtime::Sort sort, Symbol symbol) const {
  return is_polymorphic_ || sort == book_.signature()[symbol].result;
}

bool Constants::may_have_exponent(runtime::Sort sort) const {
  return std::ranges::any_of(iterated_.all(), [&](Symbol one) { return may_have_head(sort, one); });
}

bool Constants::may_meet_other_power(Symbol symbol) const {
  return std::ranges::any_of(iterated_.all(), [&](Symbol other) {
    return other != symbol && may_have_head(book_.signature()[symbol].result, other);
  });
}

bool Constants::contains(TermId term) {
  while (tree_sizes_.size() <= term.index()) {
    const TermId next{tree_sizes_.size()};
    const bool is_open = book_.pool().is_variable(next) || book_.pool().definition(next);
    std::uint64_t size = is_open || book_.is_call(next) ? largest_ + 1 : 1;
    for (const TermId argument : book_.pool().arguments(next))
      size += tree_sizes_[argument.index()];
    tree_sizes_.push_back(std::min(size, largest_ + 1));
  }
  return tree_sizes_[term.index()] <= largest_;
}

Word Constants::word(TermId term) {
  if (const auto known = words_.find(term); known != words_.end()) return known->second;
  const automaton::TermPool& pool = book_.pool();
  std::vector<Word> fields;
  for (const TermId part : pool.subterms(term)) {
    if (words_.contains(part)) continue;
    fields.clear();
    for (const TermId argument : pool.arguments(part)) fields.push_back(words_[argument]);
    const runtime::Symbol symbol = pool.symbol(part);
    if (fields.empty()) {
      words_[part] = symbol ? word(symbol) : literal(pool.text(part));
    } else if (const Word power = iterated_.power_of(symbol); power == 0) {
      words_[part] = node(symbol.index(), fields);
    } else if (runtime::has_room_for(fields[0], power)) {
      words_[part] = runtime::with_power_of(fields[0], power);
    } else {
      words_[part] = node(runtime::indirection, fields) | runtime::thunk_tag | power;
    }
  }
  return words_[term];
}

Word Constants::word(runtime::Symbol symbol) {
  const runtime::SymbolInfo& info = book_.signature()[symbol];
  return info.literal ? literal(info.name) : runtime::constant(symbol);
}

Word Constants::node(std::uint32_t head, std::span<const Word> fields) {
  auto* const words =
      static_cast<Word*>(nodes_.allocate(runtime::node_words(fields.size()) * sizeof(Word)));
  words[0] = runtime::header(head, fields.size());
  std::ranges::copy(fields, words + 1);
  return reinterpret_cast<Word>(words);
}

Word Constants::literal(std::string_view text) {
  return runtime::literal_of(
      book_.signature(), text,
      [this](std::uint32_t head, std::span<const Word> fields) { return node(head, fields); });
}

}  // namespace setjit::jit
