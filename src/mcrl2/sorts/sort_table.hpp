#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "mcrl2/sorts/sort.hpp"
#include "mcrl2/syntax/document.hpp"
#include "runtime/term/signature.hpp"

namespace setjit::mcrl2 {

/// The sorts of a model, with its aliases seen through. It points into the documents. A compound
/// sort gets its entry when it is first asked for, so one thread at a time may use the table.
class SortTable {
public:
  /// A `struct`. Those that are spelled alike are one sort.
  struct Structure {
    Sort sort;
    const SortExpression* expression;
    const Source* source;
  };

  /// Declares and resolves all named sorts, which may be used before they are declared.
  SortTable(std::span<const Document> documents, runtime::Signature& signature);

  /// Leaves the fields of a `struct` to the caller, who finds it among `structures`.
  Sort declare(const SortExpression& expression, const Source& source,
               runtime::Signature& signature);
  /// For a bound variable. A `struct` that no declaration spells out has no known constructors.
  Sort resolve(const SortExpression& expression, const Source& source) const;
  const std::vector<Structure>& structures() const { return structures_; }

  /// A collection of `parts.front()`, or a function with its result last.
  Sort compound(Sort::Kind kind, std::vector<Sort> parts) const;
  /// Those of a collection or a function; nothing for any other sort.
  std::span<const Sort> parts(Sort sort) const;
  std::span<const Sort> function_parts(Sort sort) const {
    return sort.is_function() ? parts(sort) : std::span<const Sort>();
  }
  /// How deeply collections and functions nest in it.
  std::size_t height(Sort sort) const;

  // In sort_relations.cpp.
  /// Whether a value of sort `found` may stand where `expected` is asked for.
  bool fits(Sort found, Sort expected) const { return relates(found, expected, Widening::values); }
  /// Like `fits`, but the elements of any set or bag may widen. It orders overloads.
  bool is_narrower(Sort a, Sort b) const { return relates(a, b, Widening::all); }
  /// The narrowest sort that both widen to, if `is_narrower` knows one.
  std::optional<Sort> join(Sort a, Sort b) const;
  /// The sorts that differ from this one in a wider number.
  std::vector<Sort> widenings(Sort sort) const;
  bool is_generic(Sort pattern) const;
  /// `pattern` with `element` for `S`.
  Sort with(Sort pattern, Sort element) const;
  /// What `S` is where `pattern` stands for `sort`.
  std::optional<Sort> element_for(Sort pattern, Sort sort) const;

  std::string name(Sort sort) const;
  /// `Nat # Bool`.
  std::string name(std::span<const Sort> product) const;

  /// The engine has one sort each for all numbers, lists, sets, bags and functions.
  runtime::Sort lower(Sort sort) const;
  runtime::Sort lowered_function() const { return function_; }
  /// Like `lower`, but Pos and Nat keep their least value. For checking what the host gives.
  runtime::Sort narrow(Sort sort) const;
  /// The narrowest sort that is lowered to `sort`.
  Sort lift(runtime::Sort sort) const;

private:
  enum class Widening : std::uint8_t { none, values, all };
  struct Named {
    const SortDeclaration* declaration = nullptr;
    const Source* source = nullptr;
    std::optional<Sort> sort;
    bool resolving = false;
  };
  struct Entry {
    std::string name;
    std::vector<Sort> parts;
    runtime::Sort lowered = runtime::any_sort;
    std::size_t height = 0;
  };
  struct Resolver;

  bool relates(Sort found, Sort expected, Widening widening) const;

  mutable std::unordered_map<std::string_view, Named> named_;
  mutable std::deque<Entry> entries_;  ///< By `Sort::index`.
  mutable std::map<std::pair<Sort::Kind, std::vector<Sort>>, Sort> compounds_;
  mutable std::map<std::string, Sort> by_spelling_;
  mutable std::vector<Structure> structures_;
  runtime::Sort bool_;
  runtime::Sort int_;
  runtime::Sort list_;
  runtime::Sort nat_;
  runtime::Sort pos_;
  runtime::Sort set_;
  runtime::Sort bag_;
  runtime::Sort function_;
};

/// The kind of `Set`, `FSet`, `Bag` or `FBag`.
std::optional<Sort::Kind> collection_named(std::string_view name);

}  // namespace setjit::mcrl2
