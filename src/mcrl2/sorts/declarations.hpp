// What the names of a model mean: its sorts, functions and variables, and the built-in operations.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "mcrl2/sorts/operations.hpp"
#include "mcrl2/sorts/sort_table.hpp"
#include "mcrl2/syntax/document.hpp"
#include "mcrl2/syntax/mistakes.hpp"
#include "runtime/term/signature.hpp"

namespace setjit::mcrl2 {

using runtime::Symbol;

/// One overload of a name: either a built-in `operation`, or the model's own with its `symbol`.
struct Function {
  std::string_view name;
  std::vector<Sort> parameters;
  Sort result;
  const Operation* operation = nullptr;
  Symbol symbol;
  const Source* source = nullptr;  ///< Where the model declares it.
  std::size_t offset = 0;
  bool is_projection = false;
};

struct Constructor {
  const Function* function;
  std::vector<Symbol> projections;  ///< For each field; none where it has no name.
  Symbol recogniser;
};

using Variables = std::unordered_map<std::string_view, Sort>;

/// Points into the documents.
class Declarations {
public:
  /// Adds the model's own sorts and functions to `signature`.
  /// `further_sorts` are from the first document's other sections.
  Declarations(std::span<const Document> documents, std::span<const SortExpression> further_sorts,
               runtime::Signature& signature);
  Declarations(const Declarations&) = delete;
  Declarations& operator=(const Declarations&) = delete;

  const SortTable& sorts() const { return sorts_; }
  /// Every sort that a function or variable is declared with.
  const std::set<Sort>& used_sorts() const { return used_sorts_; }
  const std::map<Sort, std::vector<Constructor>>& structures() const { return structures_; }
  /// Those of a `struct`, and those from `cons`.
  std::span<const Function* const> constructors(Sort sort) const;
  /// The model's own, and then the built-in ones.
  const std::deque<Function>& functions() const { return functions_; }

  /// The model's own come before the built-in ones.
  std::span<const Function* const> functions(std::string_view name) const;
  /// Nothing for a symbol that is not the model's own.
  const Function* function_of(Symbol symbol) const {
    const bool is_own =
        symbol && symbol.index() < functions_.size() && functions_[symbol.index()].symbol == symbol;
    return is_own ? &functions_[symbol.index()] : nullptr;
  }
  const Variables& variables(const EquationGroup& group) const { return groups_.at(&group); }
  /// The sorts that any `var` section gives this name, the last first; none for a constant's name.
  std::span<const Sort> variable_sorts(std::string_view name) const;
  /// Offers all functions to `nearest`, and with `variables` those of all `var` sections.
  void suggest(formats::NearestName& nearest, bool variables) const;

private:
  Function& declare(const Token& name, const Source& source, std::vector<Sort> parameters,
                    Sort result, bool distinct = false);
  void declare_functions(const TypedNames& declared, const Source& source);
  void declare_structures();
  Constructor declare_alternative(const Alternative& alternative, Sort sort, const Source& source);
  void declare_variables(const EquationGroup& group, const Source& source);
  void declare_variable_names(const TypedNames& declared, const Source& source,
                              Variables& variables);
  void declare_operations();

  runtime::Signature* signature_;  ///< Only during construction.
  SortTable sorts_;
  std::set<Sort> used_sorts_;
  std::map<Sort, std::vector<Constructor>> structures_;
  std::map<Sort, std::vector<const Function*>> constructors_;
  Mistakes mistakes_;
  std::deque<Function> functions_;  ///< The model's own are at their symbols' indices.
  std::unordered_map<std::string_view, std::vector<const Function*>> by_name_;
  std::unordered_map<const EquationGroup*, Variables> groups_;
  std::unordered_map<std::string_view, std::vector<Sort>> variable_sorts_;
};

}  // namespace setjit::mcrl2
