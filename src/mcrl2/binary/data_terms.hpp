// How mCRL2 stores data expressions as terms.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "mcrl2/binary/term_stream.hpp"

namespace setjit::mcrl2::binary {

/// A function, a variable or an action. Only both parts together tell it from others.
struct SortedName {
  std::string_view name;
  StreamTerm sort;
};

/// A function with its arguments, of which it may have none.
struct FunctionCall : SortedName {
  std::span<const StreamTerm> arguments;
};

/// A view of a stream that has been read to its end.
class DataTerms {
public:
  explicit DataTerms(const TermStream& stream);

  const TermStream& stream() const { return stream_; }

  std::optional<SortedName> function(StreamTerm term) const;
  std::optional<SortedName> variable(StreamTerm term) const;
  std::optional<FunctionCall> call(StreamTerm term) const;
  /// What is applied, and then its arguments. Nothing for a term that is no application.
  std::span<const StreamTerm> application(StreamTerm term) const;
  /// The name of a function without arguments. Nothing for any other term.
  std::string_view constant(StreamTerm term) const;

  /// Whether the term is a closed Pos or Nat, made of bits or of machine words.
  bool is_numeral(StreamTerm term) const { return numerals_[term.index()] != Numeral::none; }
  const std::string& decimal(StreamTerm numeral);

private:
  enum class Numeral : std::uint8_t { none, zero, positive };

  Numeral classify(StreamTerm term) const;

  const TermStream& stream_;
  std::vector<Numeral> numerals_;  ///< By term.
  std::unordered_map<StreamTerm, std::string> decimals_;
};

}  // namespace setjit::mcrl2::binary
