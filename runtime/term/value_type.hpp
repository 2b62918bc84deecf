// A built-in type beside the integers, such as strings.
//
// Its values are *literals*: nodes that hold bits in place of terms, and that rules and printers
// know by their text. All the engine knows of a type is this structure. So a new type is one file,
// with a `ValueType` and a `Builtin` for each of its operations, and a reader gives the type to a
// sort through `SortInfo::type`.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace setjit::runtime {

struct ValueType {
  using Bits = std::span<const std::uint64_t>;

  /// The first field of each of its values. It is the same in every run, and no other type's.
  std::uint64_t tag;
  /// Whether a text is one of its literals. No integer is, and no literal of another type.
  bool (*is_literal)(std::string_view text);
  /// The other fields. Equal values have the same bits, and the same text.
  std::vector<std::uint64_t> (*bits_of)(std::string_view literal);
  std::string (*text_of)(Bits bits);
  bool (*is_less)(Bits left, Bits right);
};

}  // namespace setjit::runtime
