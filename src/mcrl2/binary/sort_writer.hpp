// The text of a file's sorts. Aliases are seen through, so that equal sorts have the same text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "mcrl2/binary/identifiers.hpp"
#include "mcrl2/binary/term_stream.hpp"
#include "mcrl2/binary/text_budget.hpp"

namespace setjit::mcrl2::binary {

class SortWriter {
public:
  /// What kind of sort a narrower one can pass for.
  enum class Kind : std::uint8_t { number, finite_collection, other_compound, unrelated };

  SortWriter(const TermStream& stream, std::span<const StreamTerm> aliases,
             Identifiers& identifiers, TextBudget& budget);

  /// It may stand wherever a sort may. The first text of a struct declares its functions.
  const std::string& text(StreamTerm sort) { return text(sort, 0); }
  /// `S = definition`.
  std::string definition(StreamTerm alias);

  Kind kind(StreamTerm sort) const;
  /// The parameters of a function sort and then its result, or nothing for another sort.
  std::vector<StreamTerm> function_parts(StreamTerm sort) const;
  /// The sort of the elements of a list, a set or a bag, or of a function's first parameter.
  StreamTerm element(StreamTerm sort) const;

private:
  std::string_view name_of(StreamTerm named) const;
  StreamTerm without_alias(StreamTerm sort) const;
  const std::string& text(StreamTerm sort, std::size_t depth);
  std::string spell(StreamTerm sort, std::size_t depth);
  std::string spell_name(std::string_view name, std::size_t depth);
  std::string spell_struct(StreamTerm sort, std::size_t depth);
  /// `text`, for a part of a longer one.
  const std::string& part(StreamTerm sort, std::size_t depth);

  const TermStream& stream_;
  Identifiers& identifiers_;
  TextBudget& budget_;
  std::unordered_map<std::string_view, StreamTerm> aliases_;
  std::unordered_map<StreamTerm, std::string_view> struct_names_;  ///< The first alias of each.
  std::set<std::string_view> open_aliases_;                        ///< Being seen through.
  std::unordered_map<StreamTerm, std::string> texts_;
};

}  // namespace setjit::mcrl2::binary
