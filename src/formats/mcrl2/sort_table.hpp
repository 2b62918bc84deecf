#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/mcrl2/document.hpp"
#include "formats/mcrl2/sort.hpp"
#include "runtime/signature.hpp"

namespace setjit::mcrl2 {

/// The sorts of a model, with its aliases seen through. It points into the documents.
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
  Sort resolve(const SortExpression& expression, const Source& source,
               runtime::Signature& signature);

  const std::vector<Structure>& structures() const { return structures_; }
  /// The parameters and the result of a function sort; nothing for any other.
  std::span<const Sort> function_parts(Sort sort) const;

  std::string name(Sort sort) const;
  /// `Nat # Bool`.
  std::string name(std::span<const Sort> product) const;
  /// What a message calls a sort that is not `supported`.
  std::string construct(Sort sort) const;

  /// The engine has one sort for all integers and one for all lists.
  runtime::Sort lower(Sort sort) const;
  /// Like `lower`, but Pos and Nat keep their least value. For checking what the host gives.
  runtime::Sort narrow(Sort sort) const;
  /// The narrowest sort that is lowered to `sort`.
  Sort lift(runtime::Sort sort) const;

private:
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
  };
  struct Resolver;

  std::unordered_map<std::string_view, Named> named_;
  std::vector<Entry> entries_;  ///< By `Sort::index`.
  std::map<std::pair<std::string, std::vector<Sort>>, Sort> by_shape_;
  std::vector<Structure> structures_;
  runtime::Sort bool_;
  runtime::Sort int_;
  runtime::Sort list_;
  runtime::Sort nat_;
  runtime::Sort pos_;
};

}  // namespace setjit::mcrl2
