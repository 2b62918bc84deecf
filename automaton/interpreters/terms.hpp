// Hash-consed terms as the interpreters use them: never overwritten, so a step builds a new path.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "automaton/rules/position.hpp"
#include "automaton/rules/term_pool.hpp"
#include "runtime/native/code.hpp"
#include "runtime/term/term_table.hpp"

namespace setjit::automaton::interpreters {

using runtime::Word;

/// Argument indices from the root down, counted from 0.
using Path = std::vector<std::uint32_t>;

struct WordHash {
  std::size_t operator()(Word word) const { return runtime::hash_combine(0, word); }
};

class Terms {
public:
  Terms(const Signature& signature, const runtime::Language& language, runtime::TermTable& table);
  Terms(const Terms&) = delete;
  ~Terms();

  const Signature& signature() const { return signature_; }
  const runtime::Language& language() const { return language_; }
  const runtime::IteratedSymbols& iterated() const { return language_.iterated; }
  bool is_defined(Symbol symbol) const { return language_.defined[symbol.index()]; }
  runtime::TermTable& table() { return table_; }
  /// Those of built-in operations, for the host to take.
  std::set<std::string>& warnings() { return warnings_; }

  /// A symbol's index or a `SpecialHead`, which is `big_positive` for a small integer too.
  std::uint32_t head(Word term) const {
    return runtime::is_small(term) ? runtime::big_positive : runtime::head_of(term, iterated());
  }
  /// None for a variable, and for a literal that no rule mentions.
  Symbol symbol(Word term) const { return symbol(term, head(term)); }
  Symbol symbol(Word term, std::uint32_t head) const {
    return head < runtime::variable ? Symbol{head} : literal(term);
  }
  std::uint32_t arity(Symbol symbol) const { return symbol ? signature_[symbol].arity() : 0; }
  static Word argument(Word term, std::uint32_t index) { return runtime::argument_of(term, index); }
  /// The paper's t|p.
  static Word at(Word term, const Path& path);
  Word at(Word term, const Positions& positions, Position position);

  Word apply(Symbol symbol, std::span<const Word> arguments);
  /// The paper's t[u]p.
  Word replace(Word term, const Path& path, Word replacement);
  Word replace(Word term, const Positions& positions, Position position, Word replacement);

  /// False where it is not known.
  bool is_normal(Word term) const { return language_.is_normal(term); }
  void mark_normal(Word term);
  /// Frees all terms but `roots` and those that the host holds.
  void collect(std::span<const Word> roots);

private:
  Symbol literal(Word term) const;
  /// Lasts until the next call.
  const Path& path_of(const Positions& positions, Position position);

  const Signature& signature_;
  const runtime::Language& language_;
  runtime::TermTable& table_;
  std::unordered_map<Word, Symbol> literals_;
  std::unordered_map<Symbol, Word> values_;
  std::set<std::string> warnings_;
  Path indices_;
  std::vector<Word> parents_;
  std::vector<Word> fields_;
};

}  // namespace setjit::automaton::interpreters
