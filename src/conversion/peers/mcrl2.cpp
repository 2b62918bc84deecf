// A data specification: a structured sort for each sort, and a mapping for each symbol with rules.

#include <algorithm>
#include <array>
#include <set>
#include <sstream>
#include <utility>

#include "conversion/peers/coverage.hpp"
#include "conversion/peers/peers.hpp"
#include "formats/text/lexer.hpp"
#include "mcrl2/sorts/operations.hpp"
#include "mcrl2/syntax/lexer.hpp"

namespace setjit::conversion {
namespace {

/// mCRL2's tools reserve the words of their other languages in a data specification too.
constexpr auto built_in_sorts = std::to_array<std::string_view>(
    {"Bag", "Bool", "FBag", "FSet", "Int", "List", "Nat", "Pos", "Real", "Set"});

bool starts_with_digit(std::string_view name) { return name.find_first_of("0123456789") == 0; }

bool is_mcrl2_name(std::string_view name) {
  const auto is_allowed = [](char c) { return formats::is_word_character(c) || c == '\''; };
  return !name.empty() && !starts_with_digit(name) && !name.starts_with('\'') &&
         std::ranges::all_of(name, is_allowed) && !mcrl2::is_reserved(name) &&
         std::ranges::count(built_in_sorts, name) == 0 &&
         std::ranges::count(mcrl2::operations(), name, &mcrl2::Operation::name) == 0;
}

std::string respell_for_mcrl2(std::string_view name) {
  return (starts_with_digit(name) ? "_" : "") + formats::spell_out(name);
}

/// The symbols without rules, except those of a sort that has no finite value, such as a sort of
/// streams. mCRL2 refuses a `struct` of that kind.
std::set<Symbol> struct_constructors(const Problem& problem) {
  std::set<Symbol> constructors;
  std::set<Sort> without_value;
  for (const Symbol symbol : problem.symbols()) {
    if (!problem.is_constructor(symbol)) continue;
    constructors.insert(symbol);
    without_value.insert(problem.signature()[symbol].result);
  }
  const auto has_no_value = [&](Sort sort) { return without_value.contains(sort); };
  for (std::size_t before = 0;
       std::exchange(before, without_value.size()) != without_value.size();) {
    for (const Symbol symbol : constructors) {
      const runtime::SymbolInfo& info = problem.signature()[symbol];
      if (std::ranges::none_of(info.arguments, has_no_value)) without_value.erase(info.result);
    }
  }
  std::erase_if(constructors,
                [&](Symbol symbol) { return has_no_value(problem.signature()[symbol].result); });
  return constructors;
}

void write_mcrl2_signature(std::ostream& out, const Problem& problem,
                           const std::set<Symbol>& constructors) {
  std::map<Sort, std::string> alternatives;
  std::ostringstream mappings;
  for (const Symbol symbol : problem.symbols()) {
    const runtime::SymbolInfo& info = problem.signature()[symbol];
    if (constructors.contains(symbol)) {
      std::string& list = alternatives[info.result];
      list += (list.empty() ? " = struct " : " | ") + problem.name(symbol);
      if (info.arity() > 0) list += '(' + problem.joined(info.arguments, ", ") + ')';
    } else {
      mappings << "map " << problem.name(symbol) << " : " << problem.joined(info.arguments, " # ")
               << (info.arity() > 0 ? " -> " : "") << problem.name(info.result) << ";\n";
    }
  }
  for (const Sort sort : problem.sorts()) {
    out << "sort " << problem.name(sort) << alternatives[sort] << ";\n";
  }
  out << mappings.str();
}

std::string mcrl2_equation(const Problem& problem, const Rule& rule) {
  std::string text;
  for (const Condition& condition : rule.conditions) {
    if (condition.kind == Condition::Kind::matches) {
      throw Untranslatable("mCRL2 has no condition that binds a variable, as on line " +
                           std::to_string(rule.place.line) + " of " + rule.place.file);
    }
    text += problem.text(condition.left) +
            (condition.kind == Condition::Kind::equal ? " == " : " != ") +
            problem.text(condition.right) +
            (&condition == &rule.conditions.back() ? " -> " : " && ");
  }
  return text + problem.text(rule.lhs) + " = " + problem.text(rule.rhs) + ";\n";
}

/// Rules share one `var` section until one of them gives a variable another sort.
void write_mcrl2_equations(std::ostream& out, const Problem& problem) {
  std::map<TermId, Sort> declared;
  std::string equations;
  const auto write_sections = [&] {
    const char* lead = "var ";
    for (const auto& [variable, sort] : std::exchange(declared, {})) {
      out << std::exchange(lead, "    ") << problem.name(variable) << " : " << problem.name(sort)
          << ";\n";
    }
    out << std::exchange(equations, {});
  };
  const auto conflicts = [&](const std::pair<const TermId, Sort>& variable) {
    return declared.contains(variable.first) && declared[variable.first] != variable.second;
  };
  for (const Rule& rule : problem.rules()) {
    std::map<TermId, Sort> own = problem.variables(rule);
    if (std::ranges::any_of(own, conflicts)) write_sections();
    declared.merge(own);
    equations += (equations.empty() ? "eqn " : "    ") + mcrl2_equation(problem, rule);
  }
  write_sections();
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
    const std::string variable = problem.unused_name(letter + std::to_string(i));
    declarations += variable + " : " + problem.name(info.arguments[i]) + "; ";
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
    out << " && " << problem.unused_name('x' + std::to_string(i))
        << " == " << problem.unused_name('y' + std::to_string(i));
  }
  out << ";\n";
}

/// mCRL2's `==` tells only constructors apart, so `!=` would be stuck on a mapping that stays in a
/// normal form. jittyc brings both sides to normal form before it tries these equations.
void write_mcrl2_comparisons(std::ostream& out, const Problem& problem,
                             const std::set<Symbol>& constructors) {
  const std::set<Sort> sorts = sorts_told_apart(problem);
  const std::set<Symbol> symbols = data_symbols(problem);
  for (const Symbol left : symbols) {
    const Sort sort = problem.signature()[left].result;
    if (!sorts.contains(sort)) continue;
    for (const Symbol right : symbols) {
      if (problem.signature()[right].result == sort &&
          !(constructors.contains(left) && constructors.contains(right))) {
        write_mcrl2_comparison(out, problem, left, right);
      }
    }
  }
}

}  // namespace

std::string mcrl2_specification(const Problem& problem) {
  const std::set<Symbol> constructors = struct_constructors(problem);
  std::ostringstream out;
  write_mcrl2_signature(out, problem, constructors);
  write_mcrl2_equations(out, problem);
  write_mcrl2_comparisons(out, problem, constructors);
  return std::move(out).str();
}

std::string mcrl2_expressions(const Problem& problem, std::string_view prefix) {
  std::string lines;
  for (const TermId term : problem.terms()) lines.append(prefix).append(problem.text(term)) += '\n';
  return lines;
}

std::string mcrl2_file(const detail::Specification& specification) {
  const formats::Spelling spelling{is_mcrl2_name, respell_for_mcrl2};
  const Problem problem(specification, readable_names(specification.rules, spelling, spelling));
  return problem.list_changed_names("%") + mcrl2_specification(problem) +
         mcrl2_expressions(problem, "% ");
}

std::optional<Symbol> mcrl2_undecided_symbol(const detail::Specification& specification) {
  const Problem problem(specification, {});
  return find_partial_symbol(problem, sorts_told_apart(problem), data_symbols(problem));
}

}  // namespace setjit::conversion
