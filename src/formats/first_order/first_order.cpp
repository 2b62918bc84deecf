#include "formats/first_order/first_order.hpp"

#include <algorithm>
#include <ostream>
#include <string>

#include "formats/term_printer.hpp"
#include "formats/text/encoding.hpp"

namespace setjit::formats {
namespace {

std::string describe_symbol(const runtime::Signature& signature, runtime::Symbol symbol) {
  const runtime::SymbolInfo& info = signature[symbol];
  if (info.result == runtime::any_sort) {
    return info.name + (info.arity() == 0 ? " is a constant"
                                          : " is a symbol with " + describe_arity(info.arity()));
  }
  std::string text = info.name + " :";
  for (const runtime::Sort sort : info.arguments) text += ' ' + signature[sort].name;
  return text + " -> " + signature[info.result].name;
}

}  // namespace

automaton::TermId FirstOrderSyntax::read_term(const Snippet& snippet,
                                              const runtime::Signature& signature,
                                              std::span<Parameter> parameters,
                                              automaton::TermPool& pool) const {
  const Source source(snippet);
  Lexer lexer(source, scanner());
  const ParsedTerm term = parse_term(lexer);
  if (!lexer.at(TokenKind::end)) {
    const bool other_notation = format() == Format::ari && term.words.size() == 1;
    lexer.expected("the end of the term",
                   other_notation ? "; ARI writes f(a, b) as (f a b)" : misplaced_hint(lexer));
  }
  return check_term(term, signature, scope(), parameters, pool);
}

std::string FirstOrderSyntax::sort_of(const Snippet& snippet, const runtime::Signature& signature,
                                      std::span<Parameter> parameters) const {
  automaton::TermPool pool;
  const automaton::TermId term = read_term(snippet, signature, parameters, pool);
  runtime::Sort sort = runtime::any_sort;
  if (!pool.is_variable(term)) {
    sort = signature[pool.symbol(term)].result;
  } else if (const auto parameter =
                 std::ranges::find(parameters, pool.text(term), &Parameter::name);
             parameter != parameters.end()) {
    sort = parameter->sort;
  } else if (const auto variable = variables.find(pool.text(term)); variable != variables.end()) {
    sort = variable->second.back();
  }
  return sort == runtime::any_sort ? "" : signature[sort].name;
}

std::vector<std::string> FirstOrderSyntax::describe(std::string_view name,
                                                    const runtime::Signature& signature) const {
  std::vector<std::string> lines;
  if (const auto sort = sorts.find(name); sort != sorts.end()) {
    lines.push_back("sort " + sort->first);
    for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
      if (signature[runtime::Symbol{i}].result != sort->second) continue;
      lines.push_back("  " + describe_symbol(signature, runtime::Symbol{i}));
    }
  }
  for (const runtime::Symbol symbol : signature.named(name)) {
    lines.push_back(describe_symbol(signature, symbol));
  }
  if (const auto variable = variables.find(name); variable != variables.end()) {
    for (const runtime::Sort sort : variable->second) {
      lines.push_back(variable->first + " is a variable" +
                      (sort == runtime::any_sort ? "" : " of sort " + signature[sort].name));
    }
  }
  return lines;
}

ParsedRule FirstOrderSyntax::parse_whole_rule(const Source& source) const {
  Lexer lexer(source, scanner());
  ParsedRule rule = parse_rule(lexer);
  if (!lexer.at(TokenKind::end)) lexer.expected("the end of the rule", misplaced_hint(lexer));
  return rule;
}

void FirstOrderSyntax::read_rule(const Snippet& snippet, detail::Specification& into) const {
  const Source source(snippet);
  add_rule(parse_whole_rule(source), into.rules);
}

void FirstOrderSyntax::add_rule(const ParsedRule& rule, automaton::RuleSet& into) const {
  add_checked_rule(rule, scope(), into);
}

void FirstOrderSyntax::print_term(std::ostream& out, const runtime::TermView& view,
                                  runtime::TermView::Handle term) const {
  print_in(Notation::call, out, view, term,
           [](std::string& text, const runtime::TermView::Head& head) { text += head.name; });
}

void FirstOrderSyntax::print_side(std::ostream& out, const automaton::RuleSet& rules,
                                  automaton::TermId term) const {
  print_term(out, automaton::PoolView(rules.signature, rules.pool), term.index());
}

void FirstOrderSyntax::print_rules(std::ostream& out, const automaton::RuleSet& rules,
                                   std::string_view prefix) const {
  for (const automaton::Rule& rule : rules.rules) {
    print_rule(out << prefix, rules, rule);
    out << '\n';
  }
}

void FirstOrderSyntax::print_terms(std::ostream& out, const detail::Specification& specification,
                                   std::string_view prefix) const {
  for (const automaton::TermId term : specification.terms) {
    print_side(out << prefix, specification.rules, term);
    out << '\n';
  }
}

bool FirstOrderSyntax::has_conditions(const automaton::RuleSet& rules) {
  return std::ranges::any_of(rules.rules,
                             [](const automaton::Rule& rule) { return !rule.conditions.empty(); });
}

bool FirstOrderSyntax::scans_as_name(std::string_view text) const {
  const std::string terminated(text);
  const Token token = scanner()(terminated, 0);
  return (token.kind == TokenKind::name || token.kind == TokenKind::quoted_name) &&
         token.size == text.size() && decode(terminated) == text;
}

}  // namespace setjit::formats
