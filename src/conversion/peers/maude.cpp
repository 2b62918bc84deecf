// One functional module, with a sort for each sort and an equation for each rule, in their order.
//
// The module leaves out Maude's BOOL, so that the rules may have a `Bool` and a `true` of their
// own.

#include <algorithm>
#include <array>
#include <sstream>

#include "conversion/peers/peers.hpp"
#include "formats/text/lexer.hpp"
#include "formats/text/words.hpp"

namespace setjit::conversion {
namespace {

/// The built-in test of BOOL, with answers that no user's name can clash with.
constexpr std::string_view maude_inequality = R"(  sort @Answer .
  ops @yes @no : -> @Answer [ctor] .
  op _=/=_ : Universal Universal -> @Answer [poly (1 2) special (id-hook EqualitySymbol
    term-hook equalTerm (@no) term-hook notEqualTerm (@yes))] .
)";

/// `_` marks the place of an argument in Maude, `---` and `***` start comments, and `'` starts a
/// quoted identifier.
bool is_maude_name(std::string_view name) {
  constexpr auto reserved =
      std::to_array<std::string_view>({"=", "=>", "->", "~>", "=/=", "<", "Universal"});
  const auto is_allowed = [](char c) {
    return (formats::is_word_character(c) && c != '_') || static_cast<unsigned char>(c) >= 0x80 ||
           std::string_view("'+-*/<>=!?&^~").find(c) != std::string_view::npos;
  };
  return !name.empty() && std::ranges::all_of(name, is_allowed) && !name.starts_with("---") &&
         !name.starts_with("***") && !name.starts_with('\'') && !formats::is_one_of(name, reserved);
}

/// Most of Maude's keywords may name anything, but these cannot name a sort, nor can `s^2`.
bool is_maude_sort(std::string_view name) {
  return is_maude_name(name) && name.find('^') == std::string_view::npos &&
         !formats::is_one_of(name, {"from", "strategy"});
}

std::string respell_for_maude(std::string_view name) {
  const std::string spelled = formats::spell_out(name, '-');
  return spelled.starts_with('-') ? 'x' + spelled : spelled;
}

/// Each variable is written with its sort, as in `N:Nat`, so none needs a declaration.
std::string maude_term(const Problem& problem, TermId term, const std::map<TermId, Sort>& sorts) {
  return problem.text(term, [&](TermId variable) {
    return problem.name(variable) + ':' + problem.name(sorts.at(variable));
  });
}

void write_maude_equation(std::ostream& out, const Problem& problem, const Rule& rule) {
  const auto sorts = problem.variables(rule);
  const auto text = [&](TermId term) { return maude_term(problem, term, sorts); };
  out << (rule.conditions.empty() ? "  eq " : "  ceq ") << text(rule.lhs) << " = "
      << text(rule.rhs);
  const char* lead = " if ";
  for (const auto& [kind, left, right] : rule.conditions) {
    out << lead;
    if (kind == Condition::Kind::matches) {
      out << text(right) << " := " << text(left);
    } else if (kind == Condition::Kind::equal) {
      out << text(left) << " = " << text(right);
    } else {
      out << '(' << text(left) << " =/= " << text(right) << ") = @yes";
    }
    lead = " /\\ ";
  }
  out << " .\n";
}

bool tells_terms_apart(const Rule& rule) {
  return std::ranges::count(rule.conditions, Condition::Kind::unequal, &Condition::kind) != 0;
}

}  // namespace

std::string maude_module(const Problem& problem) {
  std::ostringstream out;
  out << "set include BOOL off .\nfmod RULES is\n";
  for (const Sort sort : problem.sorts()) out << "  sort " << problem.name(sort) << " .\n";
  if (std::ranges::any_of(problem.rules(), tells_terms_apart)) out << maude_inequality;
  for (const Symbol symbol : problem.symbols()) {
    const runtime::SymbolInfo& info = problem.signature()[symbol];
    out << "  op " << problem.name(symbol) << " : " << problem.joined(info.arguments, " ")
        << (info.arity() > 0 ? " -> " : "-> ") << problem.name(info.result)
        << (problem.is_constructor(symbol) ? " [ctor] .\n" : " .\n");
  }
  for (const Rule& rule : problem.rules()) write_maude_equation(out, problem, rule);
  out << "endfm\nset include BOOL on .\n";
  return std::move(out).str();
}

std::string maude_commands(const Problem& problem) {
  std::string commands;
  for (const TermId term : problem.terms()) {
    // A term that is only a variable has no place to take its sort from, and nothing to rewrite.
    if (problem.pool().is_variable(term)) continue;
    commands +=
        "red in RULES : " + maude_term(problem, term, problem.variables({&term, 1})) + " .\n";
  }
  return commands;
}

std::string maude_file(const detail::Specification& specification) {
  const Problem problem(specification,
                        readable_names(specification.rules, {is_maude_sort, respell_for_maude, '-'},
                                       {is_maude_name, respell_for_maude, '-'}));
  return problem.list_changed_names("---") + maude_module(problem) + maude_commands(problem);
}

}  // namespace setjit::conversion
