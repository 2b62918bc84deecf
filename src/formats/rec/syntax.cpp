#include "formats/rec/syntax.hpp"

#include <algorithm>
#include <array>
#include <ostream>
#include <utility>
#include <vector>

namespace setjit::formats {

bool starts_rec_name(std::string_view text, std::size_t offset) {
  const char c = text.data()[offset];
  return static_cast<unsigned char>(c) < 0x80 ? is_word_character(c)
                                              : blank_size(text, offset) == 0;
}

bool continues_rec_name(std::string_view text, std::size_t offset) {
  const char c = text.data()[offset];
  return starts_rec_name(text, offset) || c == '\'' || c == '"' ||
         (c == '-' && starts_rec_name(text, offset + 1));
}

namespace {

Token scan_rec_operator(std::string_view text, std::size_t offset) {
  using Spelling = std::pair<std::string_view, TokenKind>;
  static constexpr std::array spellings{
      Spelling{"-><-", TokenKind::joinable}, Spelling{"->/<-", TokenKind::unequal},
      Spelling{"->", TokenKind::arrow},      Spelling{"<>", TokenKind::unequal},
      Spelling{"=", TokenKind::equal},       Spelling{":", TokenKind::colon}};
  for (const auto& [spelling, kind] : spellings) {
    if (text.substr(offset).starts_with(spelling)) return {kind, offset, spelling.size()};
  }
  return {TokenKind::other, offset, 1};
}

Token scan_rec2019(std::string_view text, std::size_t offset) {
  for (;;) {
    if (starts_rec_name(text, offset)) {
      std::size_t end = offset + 1;
      while (continues_rec_name(text, end)) ++end;
      return {TokenKind::name, offset, end - offset};
    }
    switch (text.data()[offset]) {
      case '(':
        return {TokenKind::open, offset, 1};
      case ')':
        return {TokenKind::close, offset, 1};
      case ',':
      case ';':
        return {TokenKind::comma, offset, 1};
      case '\0':
        return {TokenKind::end, offset, 0};
      default:
        break;
    }
    const std::size_t start = skip_blanks(text, offset, "#%");
    if (start == offset) return scan_rec_operator(text, offset);
    offset = start;
  }
}

Token scan_rec2017(std::string_view text, std::size_t offset) {
  constexpr std::string_view directive = "#include";
  for (;;) {
    offset = skip_blanks(text, offset, "%");
    if (text.data()[offset] != '#') return scan_rec2019(text, offset);
    if (text.substr(offset).starts_with(directive)) {
      return {TokenKind::include, offset, directive.size()};
    }
    offset = std::min(text.find('\n', offset), text.size());
  }
}

ParsedTerm parse_rec_side(Lexer& lexer) {
  if (RecSyntax::is_keyword(lexer.text(lexer.peek()))) lexer.expected("a term");
  return parse_call(lexer);
}

ParsedCondition parse_rec_condition(Lexer& lexer) {
  ParsedCondition condition{.left = parse_rec_side(lexer), .relation = Relation::joinable};
  if (lexer.accept(TokenKind::unequal)) {
    condition.relation = Relation::not_joinable;
  } else if (!lexer.accept(TokenKind::equal) && !lexer.accept(TokenKind::joinable)) {
    lexer.expected("'=' or '<>' (in REC 2017, '-><-' or '->/<-')");
  }
  condition.right = parse_rec_side(lexer);
  return condition;
}

}  // namespace

bool RecSyntax::is_keyword(std::string_view word) {
  static constexpr std::array<std::string_view, 12> keywords{
      "REC-SPEC", "SORTS", "CONS", "OPNS",     "OPS",      "VARS",
      "RULES",    "EVAL",  "META", "END-META", "END-SPEC", "and-if"};
  return std::ranges::find(keywords, word) != keywords.end();
}

bool RecSyntax::is_name(std::string_view name) const {
  return scans_as_name(name) && !is_keyword(name);
}

Scanner RecSyntax::scanner() const { return dialect_ == Format::rec ? scan_rec2019 : scan_rec2017; }

ParsedRule RecSyntax::parse_rule(Lexer& lexer) const {
  ParsedRule rule{.offset = lexer.peek().offset, .lhs = parse_rec_side(lexer)};
  if (!lexer.accept(TokenKind::arrow)) fail_without_arrow(lexer, rule.lhs);
  rule.rhs = parse_rec_side(lexer);
  // No condition starts with a bracket or an arrow, so a symbol may be called `if`.
  const TokenKind after_if = lexer.peek_second().kind;
  if (after_if != TokenKind::open && after_if != TokenKind::arrow && lexer.accept("if")) {
    do {
      rule.conditions.push_back(parse_rec_condition(lexer));
    } while (lexer.accept("and-if") || lexer.accept(TokenKind::comma));
  }
  return rule;
}

void RecSyntax::print_rule(std::ostream& out, const automaton::RuleSet& rules,
                           const automaton::Rule& rule) const {
  print_side(out, rules, rule.lhs);
  print_side(out << " -> ", rules, rule.rhs);
  const char* separator = " if ";
  for (const automaton::Condition& condition : rule.conditions) {
    const bool unequal = condition.kind == automaton::Condition::Kind::unequal;
    print_side(out << std::exchange(separator, " and-if "), rules, condition.left);
    if (dialect_ == Format::rec) {
      out << (unequal ? " <> " : " = ");
    } else {
      out << (unequal ? " ->/<- " : " -><- ");
    }
    print_side(out, rules, condition.right);
  }
}

void RecSyntax::print_file(std::ostream& out, const detail::Specification& specification) const {
  const automaton::RuleSet& rules = specification.rules;
  const runtime::Signature& signature = rules.signature;
  out << "REC-SPEC Rules\nSORTS\n ";
  for (std::uint32_t i = runtime::any_sort.index() + 1; i < signature.sort_count(); ++i) {
    out << ' ' << signature[runtime::Sort{i}].name;
  }
  std::vector<bool> has_rules(signature.symbol_count());
  for (const automaton::Rule& rule : rules.rules)
    has_rules[rules.pool.symbol(rule.lhs).index()] = true;
  for (const bool defined : {false, true}) {
    out << (defined ? "OPNS\n" : "\nCONS\n");
    for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
      if (has_rules[i] != defined) continue;
      const runtime::SymbolInfo& symbol = signature[runtime::Symbol{i}];
      out << "  " << symbol.name << " :";
      for (const runtime::Sort sort : symbol.arguments) out << ' ' << signature[sort].name;
      out << " -> " << signature[symbol.result].name << '\n';
    }
  }
  out << "VARS\n";
  for (const auto& [name, declared] : variables) {
    out << "  " << name << " : " << signature[declared.back()].name << '\n';
  }
  print_rules(out << "RULES\n", rules, "  ");
  print_terms(out << "EVAL\n", specification, "  ");
  out << "END-SPEC\n";
}

}  // namespace setjit::formats
