#include "library/store.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include <tsl/robin_map.h>

#include "runtime/builtins/integer.hpp"
#include "runtime/builtins/literals.hpp"

namespace setjit::detail {

using automaton::TermId;
using runtime::TermKind;

Store::Store(Trs trs, const runtime::Language& language)
    : trs_(std::move(trs)), specification_(Access::specification(trs_)), language_(language) {
  language_.signature = &signature();  // The code's may not last as long.
  hold();
  for (std::uint32_t i = 0; i < signature().symbol_count(); ++i)
    sorts_.push_back(signature()[runtime::Symbol{i}].result);
}

Store::Owner Store::create(Trs trs, const runtime::Language& language) {
  return Owner(new Store(std::move(trs), language));
}

void Store::add_symbols(const runtime::Language& grown) {
  while (symbol_count() < grown.defined.size())
    language_.defined.push_back(grown.defined[symbol_count()]);
  while (sorts_.size() < signature().symbol_count()) {
    sorts_.push_back(signature()[runtime::Symbol{sorts_.size()}].result);
  }
}

TermKind Store::kind(Word term) const {
  if (runtime::is_literal(term)) return TermKind::literal;
  return runtime::head_of(term, language_.iterated) == runtime::variable ? TermKind::variable
                                                                         : TermKind::application;
}

runtime::Symbol Store::symbol(Word term) const {
  if (runtime::is_small(term)) return {};
  const std::uint32_t head = runtime::head_of(term, language_.iterated);
  return head >= runtime::variable ? runtime::Symbol{} : runtime::Symbol{head};
}

bool Store::fits_loosely(Word term, runtime::Sort sort) const {
  if (const runtime::Symbol head = symbol(term)) {
    const runtime::Sort own = signature()[head].result;
    return own == sort || own == runtime::any_sort || sort == runtime::any_sort ||
           (signature()[own].numeric && signature()[sort].numeric);
  }
  const runtime::SortInfo& wanted = signature()[sort];
  if (wanted.least && runtime::Integer::is(term)) {
    return runtime::Integer::compare(term, runtime::small(*wanted.least)) >= 0;
  }
  if (sort == runtime::any_sort || kind(term) == TermKind::variable) return true;
  const runtime::ValueType* const type = runtime::type_of_literal(signature(), term);
  return type == nullptr ? wanted.numeric : type == wanted.type;
}

Word Store::apply(runtime::Symbol symbol, std::span<const Word> arguments) {
  const runtime::SymbolInfo& info = signature()[symbol];
  return info.literal ? literal(info.name) : language_.apply(table_, symbol, arguments);
}

Word Store::literal(std::string_view text) {
  return runtime::literal_of(signature(), text, table_);
}

Word Store::from_pool(const automaton::TermPool& pool, TermId term) {
  const std::vector<TermId> parts = pool.subterms(term);
  tsl::robin_map<TermId, Word> words(2 * parts.size());
  std::vector<Word> arguments;
  for (const TermId part : parts) {
    arguments.clear();
    for (const TermId argument : pool.arguments(part)) arguments.push_back(words[argument]);
    words[part] = pool.symbol(part)        ? apply(pool.symbol(part), arguments)
                  : pool.is_variable(part) ? table_.variable(pool.text(part))
                                           : literal(pool.text(part));
  }
  return words[term];
}

StoreView::Head StoreView::head(Handle term) const {
  if (const runtime::Symbol symbol = store_.symbol(term)) {
    const runtime::SymbolInfo& info = store_.signature()[symbol];
    return {TermKind::application, symbol, info.arity(), info.name};
  }
  if (store_.kind(term) == TermKind::variable) {
    return {TermKind::variable, {}, 0, runtime::TermTable::variable_name(term)};
  }
  literal_ = runtime::text_of_literal(store_.signature(), term);
  return {TermKind::literal, {}, 0, literal_};
}

TermId copy_to_pool(const runtime::TermView& view, runtime::TermView::Handle term,
                    automaton::TermPool& pool) {
  std::unordered_map<runtime::TermView::Handle, TermId> copies;
  std::vector<TermId> arguments;
  for (std::vector<std::pair<runtime::TermView::Handle, std::uint32_t>> path{{term, 0}};
       !path.empty();) {
    const auto [handle, next] = path.back();
    const runtime::TermView::Head head = view.head(handle);
    if (next < head.arity) {
      ++path.back().second;
      if (const auto part = view.argument(handle, next); !copies.contains(part))
        path.emplace_back(part, 0);
      continue;
    }
    path.pop_back();
    arguments.clear();
    for (std::uint32_t i = 0; i < head.arity; ++i)
      arguments.push_back(copies[view.argument(handle, i)]);
    copies[handle] = head.kind == TermKind::application ? pool.apply(head.symbol, arguments)
                     : head.kind == TermKind::variable  ? pool.variable(head.name)
                                                        : pool.literal(head.name);
  }
  return copies[term];
}

}  // namespace setjit::detail
