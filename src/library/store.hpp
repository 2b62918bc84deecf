#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/trs.hpp>

#include "automaton/rules/term_pool.hpp"
#include "formats/syntax.hpp"
#include "library/access.hpp"
#include "runtime/term/language.hpp"
#include "runtime/term/term_table.hpp"
#include "runtime/term/term_view.hpp"

namespace setjit::detail {

using runtime::Word;

/// An engine's interned terms, and what it takes to read them. It outlives the engine for as long
/// as the host holds any of them, and counts its holders itself so that a `Term` is two words.
class Store {
public:
  struct Drop {
    void operator()(Store* store) const { store->drop(); }
  };
  using Owner = std::unique_ptr<Store, Drop>;

  static Owner create(Trs trs, const runtime::Language& language);

  void hold() noexcept { holders_.add(); }
  void drop() noexcept {
    if (holders_.remove()) delete this;
  }

  Term term(Word word) {
    hold();
    runtime::TermTable::hold(word);
    return Access::held_term(*this, word);
  }

  const Trs& trs() const { return trs_; }
  const Specification& specification() const { return specification_; }
  const runtime::Signature& signature() const { return specification_.rules.signature; }
  runtime::TermTable& table() { return table_; }

  /// The symbols that terms may be built from. The signature may have further late ones.
  std::size_t symbol_count() const { return language_.defined.size(); }
  /// Takes over the late symbols that `grown` has.
  void add_symbols(const runtime::Language& grown);
  /// Those about the terms that were read, until the host takes them.
  std::vector<std::string>& warnings() { return warnings_; }

  // Reading, from any thread.
  runtime::TermKind kind(Word term) const;
  /// None for a variable or a literal.
  runtime::Symbol symbol(Word term) const;
  Word argument(Word term, std::size_t index) const { return runtime::argument_of(term, index); }
  /// Whether a term may stand where a sort is wanted.
  bool fits(Word term, runtime::Sort sort) const {
    if (runtime::is_small(term)) return fits_loosely(term, sort);
    const std::uint32_t head = runtime::head_of(term, language_.iterated);
    return (head < sorts_.size() && sorts_[head] == sort) || fits_loosely(term, sort);
  }
  /// Whether it fits, and is known to be normal.
  bool is_value_of(Word term, runtime::Sort sort) const {
    return language_.is_normal(term) && fits(term, sort);
  }

  // Building, on the engine's thread. A term that nobody holds lasts until the next `tidy`.
  void tidy() {
    if (table_.wants_collection()) table_.collect();
  }
  Word apply(runtime::Symbol symbol, std::span<const Word> arguments);
  Word literal(std::string_view text);
  Word from_pool(const automaton::TermPool& pool, automaton::TermId term);

private:
  Store(Trs trs, const runtime::Language& language);
  ~Store() = default;

  bool fits_loosely(Word term, runtime::Sort sort) const;

  runtime::Holders holders_;
  Trs trs_;
  const Specification& specification_;
  runtime::Language language_;
  std::vector<runtime::Sort> sorts_;  ///< Of each symbol's result.
  runtime::TermTable table_;
  std::vector<std::string> warnings_;
};

/// A store's terms for a printer: a handle is a word.
class StoreView final : public runtime::TermView {
public:
  explicit StoreView(const Store& store) : store_(store) {}

  Head head(Handle term) const override;
  Handle argument(Handle term, std::uint32_t index) const override {
    return store_.argument(term, index);
  }

private:
  const Store& store_;
  mutable std::string literal_;
};

/// Copies a term from any view, in time linear in its shared size.
automaton::TermId copy_to_pool(const runtime::TermView& view, runtime::TermView::Handle term,
                               automaton::TermPool& pool);

}  // namespace setjit::detail
