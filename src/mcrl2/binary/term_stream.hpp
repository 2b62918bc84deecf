// The stream of terms that all of mCRL2's binary files consist of, `.lps` and `.lts` alike.
//
// After a header come packets, which are packed bit by bit. A packet declares a symbol, or builds
// a term from a symbol and earlier terms, which it names by their numbers. Some terms are marked as
// the stream's items. What the items mean, and in which order they come, is up to the kind of file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/term/id.hpp"

namespace setjit::mcrl2::binary {

/// A term's arguments have lower numbers than the term.
using StreamTerm = runtime::Id<struct StreamTermKind>;

/// Whether the bytes start as each of mCRL2's binary files does, of whatever version.
bool is_term_stream(std::string_view bytes);
/// The version of such a file, such as `0x8306`, unless it is one that `TermStream` reads.
std::optional<std::string> foreign_version(std::string_view bytes);

/// It takes time and memory linear in the number of bytes, whatever sizes they claim. A cut or
/// damaged stream, and a term of another shape than is asked for, are thrown as `InputError`.
class TermStream {
public:
  /// `bytes` must outlive it. `file` is for messages.
  TermStream(std::string_view bytes, std::string file);

  /// The next item, or none at the stream's end. This and the next three invalidate all spans.
  StreamTerm next();
  /// The next item, which must exist.
  StreamTerm item();
  /// The next item, which must be an integer.
  std::uint64_t count();
  /// A count, and then so many items.
  std::vector<StreamTerm> counted_items();

  /// How many terms have been read.
  std::size_t size() const { return terms_.size(); }
  std::string_view name(StreamTerm term) const { return symbols_[entry(term).symbol].name; }
  std::span<const StreamTerm> arguments(StreamTerm term) const;
  std::optional<std::uint64_t> integer(StreamTerm term) const;
  bool is(StreamTerm term, std::string_view symbol, std::size_t arity) const {
    return arguments(term).size() == arity && name(term) == symbol;
  }
  /// The arguments of a term that must have this symbol.
  std::span<const StreamTerm> parts(StreamTerm term, std::string_view symbol,
                                    std::size_t arity) const;
  /// The elements of a term that must be a list.
  std::vector<StreamTerm> elements(StreamTerm list) const;

  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_expecting(std::string_view what, StreamTerm found) const;

private:
  struct Symbol {
    std::string name;
    std::uint64_t arity = 0;
    bool is_integer = false;
  };
  struct Entry {
    std::size_t symbol;
    std::uint64_t value;  ///< An integer's own, or where the arguments start.
  };

  const Entry& entry(StreamTerm term) const { return terms_[term.index()]; }
  std::uint64_t read_bits(unsigned count);
  std::uint64_t read_integer();
  /// A number below `count`, in as many bits as `count` itself has.
  std::size_t read_index(std::size_t count);
  void read_symbol();
  StreamTerm read_term(std::size_t symbol);
  [[noreturn]] void fail_damaged(std::string_view what) const;

  std::string_view bytes_;
  std::string file_;
  std::size_t position_ = 0;  ///< In bits.
  std::deque<Symbol> symbols_;
  std::vector<Entry> terms_;
  std::vector<StreamTerm> arguments_;
  std::vector<StreamTerm> shared_;  ///< The terms that are no items, which later ones may name.
};

}  // namespace setjit::mcrl2::binary
