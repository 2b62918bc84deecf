// The sorts and function symbols of a rule set.
//
// Every term is well sorted; the readers see to that. An unsorted format gives all its symbols
// `any_sort`, and a polymorphic symbol has `any_sort` wherever its sort varies.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/id.hpp"

namespace setjit::runtime {

using Symbol = Id<struct SymbolKind>;
using Sort = Id<struct SortKind>;

inline constexpr Sort any_sort{0};

struct SortInfo {
  std::string name;
  bool numeric = false;  ///< Its values are integers.
  /// The lowest of them, for a sort that stands only in `SymbolInfo::narrowed` and for parameters.
  std::optional<std::int32_t> least;
};

struct Builtin;

struct SymbolInfo {
  std::string name;  ///< As printed. Overloaded symbols share a name.
  std::vector<Sort> arguments;
  Sort result = any_sort;
  const Builtin* builtin = nullptr;
  std::string message;    ///< For `builtins::fail`.
  bool distinct = false;  ///< A free constructor: unequal to every other one.
  bool numeral = false;   ///< A constant that stands for the integer its name spells.
  /// What the host's arguments are checked against, where that is less than `arguments` takes.
  std::vector<Sort> narrowed;
  std::string overload;  ///< Tells apart symbols that have the same name and the same sorts.

  std::uint32_t arity() const { return static_cast<std::uint32_t>(arguments.size()); }
};

class Signature {
public:
  Signature();

  Sort add_sort(SortInfo info);
  Symbol add_symbol(SymbolInfo info);
  /// The one symbol for an integer in decimal, with `-` where negative and no leading zero.
  Symbol numeral(std::string_view decimal);
  /// The constants with which the built-in comparisons answer.
  void set_truth_values(Symbol yes, Symbol no);

  const SortInfo& operator[](Sort sort) const { return sorts_[sort.index()]; }
  const SymbolInfo& operator[](Symbol symbol) const { return symbols_[symbol.index()]; }
  std::uint32_t sort_count() const { return static_cast<std::uint32_t>(sorts_.size()); }
  std::uint32_t symbol_count() const { return static_cast<std::uint32_t>(symbols_.size()); }
  /// The sum of all arities.
  std::size_t argument_count() const { return argument_count_; }
  /// Some sort is numeric.
  bool has_numbers() const { return has_numbers_; }
  Symbol truth_value(bool value) const { return value ? true_ : false_; }

  /// All symbols of that name, in the order of their declaration.
  const std::vector<Symbol>& named(std::string_view name) const;

private:
  struct NameHash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::vector<SortInfo> sorts_;
  std::vector<SymbolInfo> symbols_;
  std::unordered_map<std::string, std::vector<Symbol>, NameHash, std::equal_to<>> by_name_;
  std::size_t argument_count_ = 0;
  bool has_numbers_ = false;
  Symbol true_;
  Symbol false_;
};

}  // namespace setjit::runtime
