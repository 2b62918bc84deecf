#include "formats/wst/syntax.hpp"

#include <array>
#include <optional>
#include <ostream>
#include <string>
#include <utility>

namespace setjit::formats {
namespace {

/// The token at `offset` where that is no name, and so ends one.
std::optional<Token> scan_wst_punctuation(std::string_view text, std::size_t offset) {
  const auto spelled = [&](std::string_view spelling) {
    return text.substr(offset).starts_with(spelling);
  };
  switch (const char c = text.data()[offset]) {
    case '\0':
      return Token{TokenKind::end, offset, 0};
    case '(':
      return Token{TokenKind::open, offset, 1};
    case ')':
      return Token{TokenKind::close, offset, 1};
    case ',':
      return Token{TokenKind::comma, offset, 1};
    case '|':
      return Token{TokenKind::bar, offset, 1};
    case '=':
      if (spelled("==")) return Token{TokenKind::equal, offset, 2};
      return std::nullopt;
    case '-':
      if (spelled("-><-")) return Token{TokenKind::joinable, offset, 4};
      if (spelled("->=")) return Token{TokenKind::relative_arrow, offset, 3};
      if (spelled("->")) return Token{TokenKind::arrow, offset, 2};
      return std::nullopt;
    default:
      if (c == '"' || is_control(c)) return Token{TokenKind::other, offset, 1};
      return std::nullopt;
  }
}

Token scan_wst(std::string_view text, std::size_t offset) {
  offset = skip_blanks(text, offset, {});
  if (const auto punctuation = scan_wst_punctuation(text, offset)) return *punctuation;
  std::size_t end = offset + 1;
  while (blank_size(text, end) == 0 && !scan_wst_punctuation(text, end)) ++end;
  return {TokenKind::name, offset, end - offset};
}

}  // namespace

Scanner WstSyntax::scanner() const { return scan_wst; }

Relation WstSyntax::parse_relation(Lexer& lexer) const {
  if (lexer.accept(TokenKind::arrow)) return Relation::reaches;
  if (lexer.accept(TokenKind::joinable)) return Relation::joinable;
  if (lexer.at(TokenKind::equal) && !has_condition_type) {
    lexer.fail("'==' needs (CONDITIONTYPE ORIENTED) or JOIN before it; or write '->' or '-><-'");
  }
  lexer.expect(TokenKind::equal, has_condition_type ? "'=='" : "'->' or '-><-'");
  return condition_type;
}

ParsedRule WstSyntax::parse_rule(Lexer& lexer) const {
  ParsedRule rule{.offset = lexer.peek().offset, .lhs = parse_call(lexer)};
  // Being relative matters to termination proofs only.
  if (!lexer.accept(TokenKind::relative_arrow) && !lexer.accept(TokenKind::arrow)) {
    fail_without_arrow(lexer, rule.lhs);
  }
  rule.rhs = parse_call(lexer);
  if (lexer.accept(TokenKind::bar)) {
    do {
      rule.conditions.push_back({parse_call(lexer), parse_relation(lexer), parse_call(lexer)});
    } while (lexer.accept(TokenKind::comma));
  }
  return rule;
}

void WstSyntax::add_rule(const ParsedRule& rule, automaton::RuleSet& into) const {
  // All that can fail comes first, so that a refused rule leaves no symbol behind.
  const std::vector<NameToken> symbols = new_symbols(rule, into.signature, variables);
  if (!symbols.empty()) {
    rule.lhs.source->check(rule_limit, into.rules.size() + 1, rule.offset);
    check_bindings(rule, [this](std::string_view name) { return variables.contains(name); });
  }
  for (const NameToken& word : symbols) {
    declare_unsorted(into.signature, variables, Name::of(*rule.lhs.source, word), word.arity);
  }
  FirstOrderSyntax::add_rule(rule, into);
}

void WstSyntax::print_rule(std::ostream& out, const automaton::RuleSet& rules,
                           const automaton::Rule& rule) const {
  print_side(out, rules, rule.lhs);
  print_side(out << " -> ", rules, rule.rhs);
  const char* separator = " | ";
  for (const automaton::Condition& condition : rule.conditions) {
    const Relation relation =
        condition.kind == automaton::Condition::Kind::matches ? Relation::reaches : condition_type;
    print_side(out << std::exchange(separator, ", "), rules, condition.left);
    if (has_condition_type && relation == condition_type) {
      out << " == ";
    } else {
      out << (relation == Relation::reaches ? " -> " : " -><- ");
    }
    print_side(out, rules, condition.right);
  }
}

void WstSyntax::print_file(std::ostream& out, const detail::Specification& specification) const {
  const automaton::RuleSet& rules = specification.rules;
  if (has_condition_type && has_conditions(rules)) {
    out << "(CONDITIONTYPE " << (condition_type == Relation::reaches ? "ORIENTED)\n" : "JOIN)\n");
  }
  out << "(VAR";
  for (const auto& [name, sorts] : variables) out << ' ' << name;
  out << ")\n(SIG\n";
  for (std::uint32_t i = 0; i < rules.signature.symbol_count(); ++i) {
    const runtime::SymbolInfo& symbol = rules.signature[runtime::Symbol{i}];
    out << "  (" << symbol.name << ' ' << std::to_string(symbol.arity()) << ")\n";
  }
  print_rules(out << ")\n(RULES\n", rules, "  ");
  out << ")\n";
  if (specification.terms.empty()) return;
  print_terms(out << "(COMMENT\n", specification, "  ");
  out << ")\n";
}

}  // namespace setjit::formats
