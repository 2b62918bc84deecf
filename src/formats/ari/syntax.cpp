#include "formats/ari/syntax.hpp"

#include <algorithm>
#include <array>
#include <ostream>
#include <string>

#include "formats/term_printer.hpp"

namespace setjit::formats {
namespace {

std::size_t end_of_ari_name(std::string_view text, std::size_t offset) {
  for (; offset < text.size() && blank_size(text, offset) == 0; ++offset) {
    const char c = text[offset];
    if (c == '(' || c == ')' || c == ';' || c == '|' || is_control(c)) break;
  }
  return offset;
}

Token scan_ari(std::string_view text, std::size_t offset) {
  offset = skip_blanks(text, offset, ";");
  if (offset == text.size()) return {TokenKind::end, offset, 0};
  if (text[offset] == '(') return {TokenKind::open, offset, 1};
  if (text[offset] == ')') return {TokenKind::close, offset, 1};
  if (text[offset] == '|') {
    const std::size_t end = end_of_ari_name(text, offset + 1);
    if (end == offset + 1 || text.data()[end] != '|') return {TokenKind::other, offset, 1};
    return {TokenKind::quoted_name, offset, end + 1 - offset};
  }
  const std::size_t end = end_of_ari_name(text, offset);
  if (end == offset) return {TokenKind::other, offset, 1};
  return {TokenKind::name, offset, end - offset};
}

/// Whether `name` is a simple symbol of SMT-LIB that ARI does not reserve.
bool needs_no_bars(std::string_view name) {
  static constexpr std::array<std::string_view, 8> reserved{
      "fun", "rule", "format", "sort", "theory", "define-fun", "prule", "->"};
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const auto is_simple = [&](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) ||
           std::ranges::count(std::string_view("~!@$%^&*_-+=<>.?/"), c) != 0;
  };
  return !name.empty() && !is_digit(name.front()) && std::ranges::all_of(name, is_simple) &&
         std::ranges::count(reserved, name) == 0;
}

}  // namespace

Scanner AriSyntax::scanner() const { return scan_ari; }

bool AriSyntax::is_name(std::string_view name) const {
  return scans_as_name('|' + std::string(name) + '|');
}

ParsedRule AriSyntax::parse_rule(Lexer& lexer) const {
  const std::size_t bracket = lexer.expect(TokenKind::open, "'(rule'").offset;
  lexer.expect("rule", "'rule'");
  ParsedRule rule{.offset = bracket, .lhs = parse_term(lexer), .rhs = parse_term(lexer)};
  while (lexer.at(TokenKind::open) && lexer.text(lexer.peek_second()) == "=") {
    const std::size_t inner = lexer.take().offset;
    lexer.take();
    rule.conditions.push_back({parse_term(lexer), condition_type, parse_term(lexer)});
    if (!lexer.accept(TokenKind::close)) lexer.expected_inside(inner, "')' after two terms");
  }
  // A cost matters to termination proofs only: a relative rule rewrites like any other.
  if (lexer.accept(":cost")) lexer.expect_number("a cost");
  if (lexer.at(":guard") || lexer.at(":index")) {
    lexer.fail("a rule with " + quote(lexer.text(lexer.peek())) + " cannot run");
  }
  if (!lexer.accept(TokenKind::close)) lexer.expected_inside(bracket, "a condition (= s t) or ')'");
  return rule;
}

void AriSyntax::append_name(std::string& text, runtime::Symbol symbol,
                            std::string_view name) const {
  const bool declared = symbol && symbol.index() < barred.size();
  const bool bars = declared ? barred[symbol.index()] : !needs_no_bars(name);
  if (bars) text += '|';
  text += name;
  if (bars) text += '|';
}

void AriSyntax::print_term(std::ostream& out, const runtime::TermView& view,
                           runtime::TermView::Handle term) const {
  print_in(Notation::s_expression, out, view, term,
           [this](std::string& text, const runtime::TermView::Head& head) {
             const bool applied = head.kind == runtime::TermKind::application;
             append_name(text, applied ? head.symbol : runtime::Symbol{}, head.name);
           });
}

void AriSyntax::print_rule(std::ostream& out, const automaton::RuleSet& rules,
                           const automaton::Rule& rule) const {
  print_side(out << "(rule ", rules, rule.lhs);
  print_side(out << ' ', rules, rule.rhs);
  for (const automaton::Condition& condition : rule.conditions) {
    print_side(out << " (= ", rules, condition.left);
    print_side(out << ' ', rules, condition.right);
    out << ')';
  }
  out << ')';
}

void AriSyntax::print_file(std::ostream& out, const detail::Specification& specification) const {
  const automaton::RuleSet& rules = specification.rules;
  if (has_conditions(rules)) {
    out << "(format CTRS " << (condition_type == Relation::reaches ? "oriented" : "join") << ")\n";
  } else {
    out << "(format TRS)\n";
  }
  for (std::uint32_t i = 0; i < rules.signature.symbol_count(); ++i) {
    const runtime::SymbolInfo& symbol = rules.signature[runtime::Symbol{i}];
    std::string line = "(fun ";
    append_name(line, runtime::Symbol{i}, symbol.name);
    out << line << ' ' << std::to_string(symbol.arity()) << ")\n";
  }
  print_rules(out, rules, "");
  print_terms(out, specification, "; ");
}

}  // namespace setjit::formats
