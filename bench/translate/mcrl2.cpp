// A data specification: a structured sort for each sort, and a mapping for each symbol with rules.

#include <set>
#include <sstream>
#include <utility>

#include "problem.hpp"

namespace setjit::translate {

namespace {

void write_mcrl2_signature(std::ostream& out, const Problem& problem) {
  std::map<Sort, std::string> alternatives;
  std::ostringstream mappings;
  for (const Symbol symbol : problem.symbols()) {
    const runtime::SymbolInfo& info = problem.signature()[symbol];
    if (problem.is_constructor(symbol)) {
      std::string& list = alternatives[info.result];
      list += (list.empty() ? " = struct " : " | ") + problem.name(symbol);
      if (info.arity() > 0) list += '(' + Problem::joined(info.arguments, ", ") + ')';
    } else {
      mappings << "map " << problem.name(symbol) << " : " << Problem::joined(info.arguments, " # ")
               << (info.arity() > 0 ? " -> " : "") << Problem::name(info.result) << ";\n";
    }
  }
  for (const Sort sort : problem.sorts()) {
    out << "sort " << Problem::name(sort) << alternatives[sort] << ";\n";
  }
  out << mappings.str();
}

void write_mcrl2_equation(std::ostream& out, const Problem& problem, const Rule& rule) {
  const auto variable = [](TermId term) { return 'v' + std::to_string(term.index()); };
  const auto text = [&](TermId term) { return problem.text(term, variable); };
  const char* lead = "var ";
  for (const auto& [term, sort] : problem.variables(rule)) {
    out << lead << variable(term) << " : " << Problem::name(sort) << "; ";
    lead = "";
  }
  out << "eqn ";
  for (const Condition& condition : rule.conditions) {
    if (condition.kind == Condition::Kind::matches) {
      throw Untranslatable("a condition binds variables");
    }
    out << text(condition.left) << (condition.kind == Condition::Kind::equal ? " == " : " != ")
        << text(condition.right) << (&condition == &rule.conditions.back() ? " -> " : " && ");
  }
  out << text(rule.lhs) << " = " << text(rule.rhs) << ";\n";
}

/// The sorts of the terms that a `<>` condition compares, and of their subterms.
std::set<Sort> sorts_told_apart(const Problem& problem) {
  std::set<Sort> sorts;
  for (const Rule& rule : problem.rules()) {
    for (const Condition& condition : rule.conditions) {
      if (condition.kind != Condition::Kind::unequal) continue;
      sorts.insert(problem.sort_of(condition.left, problem.variables(rule)));
    }
  }
  for (std::size_t before = 0; std::exchange(before, sorts.size()) != sorts.size();) {
    for (const Symbol symbol : problem.symbols()) {
      const runtime::SymbolInfo& info = problem.signature()[symbol];
      if (sorts.contains(info.result)) sorts.insert(info.arguments.begin(), info.arguments.end());
    }
  }
  return sorts;
}

/// The symbols that normal forms are meant to hold: constructors, and those inside a pattern.
std::set<Symbol> data_symbols(const Problem& problem) {
  std::set<Symbol> symbols;
  for (const Symbol symbol : problem.symbols()) {
    if (problem.is_constructor(symbol)) symbols.insert(symbol);
  }
  for (const Rule& rule : problem.rules()) {
    for (const TermId inner : problem.pool().subterms(problem.pool().arguments(rule.lhs))) {
      if (const Symbol symbol = problem.pool().symbol(inner)) symbols.insert(symbol);
    }
  }
  return symbols;
}

/// Declares variables for the arguments of `symbol`, and applies it to them.
std::string general_term(const Problem& problem, Symbol symbol, char letter,
                         std::string& declarations) {
  const runtime::SymbolInfo& info = problem.signature()[symbol];
  std::string term = problem.name(symbol);
  for (std::uint32_t i = 0; i < info.arity(); ++i) {
    const std::string variable = letter + std::to_string(i);
    declarations += variable + " : " + Problem::name(info.arguments[i]) + "; ";
    term += (i == 0 ? "(" : ", ") + variable;
  }
  return info.arity() > 0 ? term + ')' : term;
}

void write_mcrl2_comparison(std::ostream& out, const Problem& problem, Symbol left, Symbol right) {
  std::string declarations;
  const std::string first = general_term(problem, left, 'x', declarations);
  const std::string second = general_term(problem, right, 'y', declarations);
  if (!declarations.empty()) out << "var " << declarations;
  out << "eqn " << first << " == " << second << " = " << (left == right ? "true" : "false");
  for (std::uint32_t i = 0; left == right && i < problem.signature()[left].arity(); ++i) {
    out << " && x" << i << " == y" << i;
  }
  out << ";\n";
}

/// mCRL2's `==` tells only constructors apart, so `!=` would be stuck on a mapping that stays in a
/// normal form. jittyc brings both sides to normal form before it tries these equations.
void write_mcrl2_comparisons(std::ostream& out, const Problem& problem) {
  const std::set<Sort> sorts = sorts_told_apart(problem);
  const std::set<Symbol> symbols = data_symbols(problem);
  for (const Symbol left : symbols) {
    const Sort sort = problem.signature()[left].result;
    if (!sorts.contains(sort)) continue;
    for (const Symbol right : symbols) {
      if (problem.signature()[right].result == sort &&
          !(problem.is_constructor(left) && problem.is_constructor(right))) {
        write_mcrl2_comparison(out, problem, left, right);
      }
    }
  }
}

}  // namespace

Files to_mcrl2(const Problem& problem) {
  std::ostringstream specification;
  write_mcrl2_signature(specification, problem);
  for (const Rule& rule : problem.rules()) write_mcrl2_equation(specification, problem, rule);
  write_mcrl2_comparisons(specification, problem);

  std::string expressions;
  for (const TermId term : problem.terms()) expressions += problem.text(term) + '\n';
  return {{"rules.dataspec", specification.str()}, {"terms.expressions", expressions}};
}

}  // namespace setjit::translate
