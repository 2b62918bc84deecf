// The sorts and function symbols of a rule set.
//
// Every term is well sorted; the readers see to that. An unsorted format gives all its symbols
// `any_sort`, and a polymorphic symbol has `any_sort` wherever its sort varies.
//
// A term that is read after its rules may bring symbols of its own, such as a lambda's. These
// *late* symbols are appended while other threads read the earlier ones, which never move.
#pragma once

#include <any>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/memory/growing_array.hpp"
#include "runtime/term/id.hpp"

namespace setjit::runtime {

using Symbol = Id<struct SymbolKind>;
using Sort = Id<struct SortKind>;

inline constexpr Sort any_sort{0};

struct Builtin;
struct ValueType;

struct SortInfo {
  std::string name;
  bool numeric = false;  ///< Its values are integers.
  /// The lowest of them, for a sort that only the host's arguments are checked against.
  std::optional<std::int32_t> least;
  const ValueType* type = nullptr;  ///< For a sort whose values are of another built-in type.
};

struct SymbolInfo {
  std::string name;  ///< As printed. Overloaded symbols share a name.
  std::vector<Sort> arguments;
  Sort result = any_sort;
  const Builtin* builtin = nullptr;
  bool distinct = false;  ///< A free constructor: unequal to every other one.
  bool literal = false;   ///< A constant that stands for the built-in value which its name spells.
  std::string overload;   ///< Tells apart symbols that have the same name and the same sorts.
  bool internal = false;  ///< A reader made it up, so `Signature::named` does not list it.
  bool predefined = false;    ///< Plain rules have it without a declaration, as they have `+`.
  bool is_from_term = false;  ///< `Signature::late_symbol` added it.
  bool hidden = false;        ///< It is, or keeps the place of, a symbol that no term shows.
  /// Its rules give wrong results unless they are tried in order, so SABRE refuses it.
  bool needs_rule_order = false;
  /// Whatever else its reader keeps, for itself and for the operations that it defines.
  std::any attributes;

  std::uint32_t arity() const { return static_cast<std::uint32_t>(arguments.size()); }
  /// Whether the user's rules or declarations brought it in.
  bool is_own() const { return !literal && !internal && !predefined && !is_from_term; }
};

class Signature {
public:
  Signature();
  /// A copy has the late symbols that the original has at that moment.
  Signature(const Signature& other);
  Signature(Signature&&) = default;
  Signature& operator=(const Signature& other) { return *this = Signature(other); }
  Signature& operator=(Signature&&) = default;

  Sort add_sort(SortInfo info);
  Symbol add_symbol(SymbolInfo info);
  /// Appends the symbols that `grown`, once a copy of this signature, has gained since. One thread
  /// at a time may do so. It is const because it changes no answer about an earlier symbol or name.
  void add_late_symbols(const Signature& grown) const;
  /// The late symbol with the name and arity of `info`, which is appended if there is none. Any
  /// thread may ask.
  Symbol late_symbol(SymbolInfo info) const;
  /// While the lock is held, `late_symbol` adds nothing.
  std::unique_lock<std::mutex> hold_late_symbols() const { return std::unique_lock(late_->mutex); }
  /// Drops what `late_symbol` has added. No other thread may know this signature.
  void forget_late_symbols();
  /// Keeps a place for `add_hidden_symbol`, so that it cannot take the index of a late symbol.
  void reserve_hidden_symbol();
  /// For a symbol that only the engine's own copy of the signature has.
  Symbol add_hidden_symbol(SymbolInfo info);
  /// Whether that copy may have a hidden symbol here.
  bool hides(Symbol symbol) const {
    return symbol.index() >= symbol_count() || (*this)[symbol].hidden;
  }
  /// For a reader that has yet to complete a symbol. No other thread may know that symbol.
  SymbolInfo& edit(Symbol symbol) { return *symbols_[symbol.index()]; }
  /// The one symbol for a built-in value. An integer is in decimal, with `-` where it is negative,
  /// and no leading zero.
  Symbol literal(std::string_view text);
  /// The constants with which the built-in comparisons answer.
  void set_truth_values(Symbol yes, Symbol no);

  const SortInfo& operator[](Sort sort) const { return sorts_[sort.index()]; }
  const SymbolInfo& operator[](Symbol symbol) const { return *symbols_[symbol.index()]; }
  std::uint32_t sort_count() const { return static_cast<std::uint32_t>(sorts_.size()); }
  std::uint32_t symbol_count() const { return static_cast<std::uint32_t>(symbols_.size()); }
  /// The sum of all arities.
  std::size_t argument_count() const { return argument_count_; }
  /// Some sort is numeric.
  bool has_numbers() const { return has_numbers_; }
  /// Those of all sorts.
  const std::vector<const ValueType*>& value_types() const { return value_types_; }
  Symbol truth_value(bool value) const { return value ? true_ : false_; }

  /// All symbols of that name, in the order of their declaration. Late symbols are not listed.
  const std::vector<Symbol>& named(std::string_view name) const;

private:
  struct NameHash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  struct LateSymbols {
    std::mutex mutex;
    std::map<std::pair<std::string, std::uint32_t>, Symbol> by_name_and_arity;
  };

  void append(SymbolInfo info) const;

  std::vector<SortInfo> sorts_;
  mutable std::vector<std::unique_ptr<SymbolInfo>> owned_;
  mutable GrowingArray<SymbolInfo*> symbols_;
  std::unordered_map<std::string, std::vector<Symbol>, NameHash, std::equal_to<>> by_name_;
  std::unique_ptr<LateSymbols> late_ = std::make_unique<LateSymbols>();
  std::vector<Symbol> reserved_;
  std::size_t argument_count_ = 0;
  bool has_numbers_ = false;
  std::vector<const ValueType*> value_types_;
  Symbol true_;
  Symbol false_;
};

}  // namespace setjit::runtime
