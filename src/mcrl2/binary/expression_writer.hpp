// Writes a file's data expressions so that they read back with the same meaning.
//
// Every operand that is no name or call gets brackets, so precedence decides nothing. The sort
// checker is left no choice either. Each expression is read at the sort that the file gives it,
// except that a number may be narrower, which is the same value. Where the checker could find
// another sort, or a narrower number could choose an overload, the sort is written beside it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mcrl2/binary/data_terms.hpp"
#include "mcrl2/binary/identifiers.hpp"
#include "mcrl2/binary/sort_writer.hpp"
#include "mcrl2/binary/text_budget.hpp"

namespace setjit::mcrl2::binary {

/// How closely the sort that is read must follow the file's.
enum class Demand : std::uint8_t {
  fitting,   ///< The place has a sort of its own, so any that fits there will do.
  inferred,  ///< Other sorts are inferred from it. Only a number may be narrower.
  exact,
};

class ExpressionWriter {
public:
  ExpressionWriter(DataTerms& data, SortWriter& sorts, Identifiers& identifiers, TextBudget& budget)
      : data_(data),
        stream_(data.stream()),
        sorts_(sorts),
        identifiers_(identifiers),
        budget_(budget) {}

  std::string text(StreamTerm expression, Demand demand = Demand::fitting);
  /// In brackets, unless it is a name or a call.
  std::string operand(StreamTerm expression, Demand demand = Demand::fitting);
  /// `x: Nat, b: Bool`.
  std::string declarations(std::span<const StreamTerm> variables);

private:
  /// Either text, which must outlive it, or an expression that is yet to be written.
  struct Piece {
    std::string_view text;
    StreamTerm term;
    Demand demand = Demand::fitting;
    bool is_operand = false;
  };

  /// Writes out `pieces_`.
  std::string finish();
  // Each of the others appends to `pieces_` what one expression consists of.
  void add(std::string_view text);
  void add(StreamTerm term, Demand demand, bool is_operand = false);
  void add(const Piece& piece);
  void add_list(std::span<const StreamTerm> terms, Demand demand);
  void add_declarations(std::span<const StreamTerm> variables);
  void add_variable(StreamTerm variable);
  void expand(const Piece& piece);
  void expand_binder(const Piece& piece);
  void expand_where(const Piece& piece);

  // In call_writer.cpp.
  /// False where the function takes no arguments, and so must be applied as a value.
  bool expand_call(const FunctionCall& call, const Piece& piece);
  void expand_own_call(const FunctionCall& call, const Identifiers::Function& function);
  void expand_given_call(const FunctionCall& call, StreamTerm result, const Piece& piece);
  bool expand_enumeration(const FunctionCall& call, bool is_operand);
  bool expand_comprehension(const FunctionCall& call);
  void expand_function_value(const FunctionCall& call, std::span<const StreamTerm> sorts);
  /// The text of the `InternalFunction` for a call, if it has one.
  std::optional<std::string_view> pattern_of(const FunctionCall& call, std::size_t arity);
  bool is_as_wanted(StreamTerm argument, char wanted);
  void expand_operation(const FunctionCall& call, std::span<const Piece> arguments,
                        StreamTerm result, bool is_operand);
  void expand_pattern(std::string_view pattern, std::span<const Piece> arguments,
                      StreamTerm result);

  DataTerms& data_;
  const TermStream& stream_;
  SortWriter& sorts_;
  Identifiers& identifiers_;
  TextBudget& budget_;
  std::vector<Piece> pieces_;
};

}  // namespace setjit::mcrl2::binary
