#include "mcrl2/binary/expression_writer.hpp"

#include <algorithm>

namespace setjit::mcrl2::binary {

std::string ExpressionWriter::text(StreamTerm expression, Demand demand) {
  add(expression, demand);
  return finish();
}

std::string ExpressionWriter::operand(StreamTerm expression, Demand demand) {
  add(expression, demand, true);
  return finish();
}

std::string ExpressionWriter::declarations(std::span<const StreamTerm> variables) {
  add_declarations(variables);
  return finish();
}

std::string ExpressionWriter::finish() {
  std::string written;
  std::vector<Piece> waiting;  // The next one last.
  while (!pieces_.empty() || !waiting.empty()) {
    waiting.insert(waiting.end(), pieces_.rbegin(), pieces_.rend());
    pieces_.clear();
    const Piece piece = waiting.back();
    waiting.pop_back();
    written += piece.text;
    if (piece.term) expand(piece);
  }
  return written;
}

void ExpressionWriter::add(const Piece& piece) {
  budget_.spend(std::max<std::size_t>(piece.text.size(), 2));
  pieces_.push_back(piece);
}

void ExpressionWriter::add(std::string_view text) {
  if (!text.empty()) add(Piece{.text = text});
}

void ExpressionWriter::add(StreamTerm term, Demand demand, bool is_operand) {
  add(Piece{.term = term, .demand = demand, .is_operand = is_operand});
}

void ExpressionWriter::add_list(std::span<const StreamTerm> terms, Demand demand) {
  for (const StreamTerm& term : terms) {
    if (&term != &terms.front()) add(", ");
    add(term, demand);
  }
}

void ExpressionWriter::add_variable(StreamTerm variable) {
  const std::optional<SortedName> found = data_.variable(variable);
  if (!found) stream_.fail_expecting("a variable", variable);
  add(identifiers_.variable(found->name, sorts_.text(found->sort)));
}

void ExpressionWriter::add_declarations(std::span<const StreamTerm> variables) {
  for (const StreamTerm& variable : variables) {
    if (&variable != &variables.front()) add(", ");
    add_variable(variable);
    add(": ");
    add(sorts_.text(data_.variable(variable)->sort));
  }
}

void ExpressionWriter::expand(const Piece& piece) {
  const StreamTerm term = piece.term;
  if (stream_.integer(term)) return add(data_.decimal(term));
  if (data_.variable(term)) return add_variable(term);
  if (stream_.is(term, "Binder", 3)) return expand_binder(piece);
  if (stream_.is(term, "Whr", 2)) return expand_where(piece);
  if (const auto call = data_.call(term); call && expand_call(*call, piece)) return;
  const std::span<const StreamTerm> parts = data_.application(term);
  if (parts.empty()) stream_.fail_expecting("an expression", term);
  add(parts.front(), Demand::inferred, true);
  add("(");
  add_list(parts.subspan(1), Demand::fitting);
  add(")");
}

void ExpressionWriter::expand_binder(const Piece& piece) {
  const std::span<const StreamTerm> parts = stream_.arguments(piece.term);
  const std::string_view kind = stream_.name(parts[0]);
  const bool is_comprehension = kind == "SetComp" || kind == "BagComp";
  if (!is_comprehension && kind != "Lambda" && kind != "Forall" && kind != "Exists")
    stream_.fail_expecting("a binder", parts[0]);
  const std::vector<StreamTerm> variables = stream_.elements(parts[1]);
  if (variables.empty() && (kind == "Forall" || kind == "Exists"))
    return add(parts[2], Demand::fitting, piece.is_operand);

  if (is_comprehension) {
    add("{");
  } else {
    add(piece.is_operand ? "(" : "");
    add(kind == "Lambda" ? "lambda " : kind == "Forall" ? "forall " : "exists ");
  }
  add_declarations(variables);
  add(is_comprehension ? " | " : ". ");
  const bool gives_sort = kind == "Lambda" && piece.demand != Demand::fitting;
  add(parts[2], gives_sort ? Demand::exact : Demand::fitting, !is_comprehension);
  add(is_comprehension ? "}" : piece.is_operand ? ")" : "");
}

void ExpressionWriter::expand_where(const Piece& piece) {
  const std::span<const StreamTerm> parts = stream_.arguments(piece.term);
  const std::vector<StreamTerm> bindings = stream_.elements(parts.back());
  if (bindings.empty()) return add(parts.front(), piece.demand, piece.is_operand);
  add("(");
  add(parts.front(), piece.demand, true);
  for (const StreamTerm& binding : bindings) {
    const std::span<const StreamTerm> sides = stream_.parts(binding, "DataVarIdInit", 2);
    add(&binding == &bindings.front() ? " whr " : ", ");
    add_variable(sides.front());
    add(" = ");
    add(sides.back(), Demand::exact, true);
  }
  add(" end)");
}

}  // namespace setjit::mcrl2::binary
