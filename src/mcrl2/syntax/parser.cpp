#include "mcrl2/syntax/parser.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "mcrl2/syntax/mistakes.hpp"

namespace setjit::mcrl2 {
namespace {

SortExpression parse_sort(Lexer& lexer, std::size_t depth);

Alternative parse_alternative(Lexer& lexer, std::size_t depth) {
  Alternative alternative{.name = lexer.expect_name("a constructor")};
  if (lexer.accept("(")) {
    do {
      std::optional<Token> projection;
      Lexer ahead = lexer;
      ahead.next();
      if (ahead.at(":")) {
        projection = lexer.expect_name("a projection");
        lexer.next();
      }
      alternative.fields.push_back({projection, parse_sort(lexer, depth + 1)});
    } while (lexer.accept(","));
    if (!lexer.accept(")")) lexer.fail_expecting("',' or ')'");
  }
  if (lexer.accept("?")) alternative.recogniser = lexer.expect_name("a recogniser");
  return alternative;
}

SortExpression parse_simple_sort(Lexer& lexer, std::size_t depth) {
  if (lexer.at("struct")) {
    SortExpression sort{SortExpression::Kind::structure, lexer.next()};
    do {
      sort.alternatives.push_back(parse_alternative(lexer, depth));
    } while (lexer.accept("|"));
    return sort;
  }
  SortExpression sort{SortExpression::Kind::name, lexer.expect_name("a sort")};
  if (lexer.accept("(")) {
    sort.kind = SortExpression::Kind::container;
    sort.parts.push_back(parse_sort(lexer, depth + 1));
    lexer.expect(")");
  }
  return sort;
}

/// The factors of `A # (B # C)`, or one sort.
std::vector<SortExpression> parse_product(Lexer& lexer, std::size_t depth) {
  const Token first = lexer.peek();
  lexer.source().check(sort_depth_limit, depth, first.offset);
  std::vector<SortExpression> factors;
  do {
    if (lexer.accept("(")) {
      std::ranges::move(parse_product(lexer, depth + 1), std::back_inserter(factors));
      lexer.expect(")");
    } else {
      factors.push_back(parse_simple_sort(lexer, depth));
    }
  } while (lexer.accept("#"));
  if (lexer.accept("->")) {
    factors.push_back(parse_sort(lexer, depth + 1));
    SortExpression function{SortExpression::Kind::function, first, std::exchange(factors, {})};
    factors.push_back(std::move(function));
  }
  return factors;
}

SortExpression parse_sort(Lexer& lexer, std::size_t depth) {
  std::vector<SortExpression> factors = parse_product(lexer, depth);
  if (factors.size() > 1) lexer.fail_expecting("'->'");
  return std::move(factors.front());
}

bool in_section(const Lexer& lexer) {
  return !lexer.at(Token::Kind::section) && !lexer.at(Token::Kind::end);
}

void parse_sorts(Lexer& lexer, std::vector<SortDeclaration>& sorts) {
  sorts.push_back({lexer.expect_name("the name of a sort")});
  if (lexer.accept("=")) {
    sorts.back().definition = parse_sort(lexer, 0);
  } else {
    while (lexer.accept(",")) sorts.push_back({lexer.expect_name("the name of a sort")});
  }
}

void parse_declarations(Lexer& lexer, std::vector<TypedNames>& declarations,
                        bool are_constructors = false) {
  do {
    declarations.push_back(parse_typed_names(lexer));
    declarations.back().are_constructors = are_constructors;
  } while (lexer.accept(","));
}

/// One item of a section of the data part, without its `;`.
void parse_item(Lexer& lexer, std::string_view section, Document& document) {
  if (section == "sort") {
    parse_sorts(lexer, document.sorts);
  } else if (section == "var") {
    parse_declarations(lexer, document.groups.back().variables);
  } else if (section == "eqn") {
    document.groups.back().equations.push_back(parse_equation(lexer));
  } else {
    parse_declarations(lexer, document.functions, section == "cons");
  }
}

}  // namespace

SortExpression parse_sort(Lexer& lexer) { return parse_sort(lexer, 0); }

std::vector<SortExpression> parse_product(Lexer& lexer) { return parse_product(lexer, 0); }

TypedNames parse_typed_names(Lexer& lexer) {
  std::vector<Token> names;
  do {
    names.push_back(lexer.expect_name("a name"));
  } while (lexer.accept(","));
  lexer.expect(":");
  return {std::move(names), parse_sort(lexer, 0)};
}

Equation parse_equation(Lexer& lexer) {
  Equation equation{.offset = lexer.peek().offset};
  equation.lhs = parse_expression(lexer);
  if (lexer.accept("->")) {
    equation.condition = std::exchange(equation.lhs, parse_expression(lexer));
  }
  lexer.expect("=");
  equation.rhs = parse_expression(lexer);
  return equation;
}

Document parse_document(const Source& source) {
  Document document{&source};
  Lexer lexer(source);
  if (in_section(lexer)) lexer.fail_expecting("a section such as 'sort', 'map' or 'eqn'");
  Mistakes mistakes;
  for (std::string_view previous; !lexer.at(Token::Kind::end);) {
    const std::string_view section = lexer.next().text;
    const bool has_equations = section == "var" || section == "eqn";
    if (has_equations && previous != "var") document.groups.emplace_back();
    const bool is_data =
        has_equations || section == "sort" || section == "cons" || section == "map";
    while (in_section(lexer)) {
      const bool is_read = is_data && mistakes.attempt([&] {
        parse_item(lexer, section, document);
        lexer.expect(";");
      });
      while (!is_read && in_section(lexer) && !lexer.accept(";")) lexer.next();
    }
    previous = section;
  }
  mistakes.report();
  return document;
}

Document parse_addition(const Source& source) {
  Lexer lexer(source);
  if (lexer.at(Token::Kind::section)) return parse_document(source);
  Document document{&source};
  document.groups.push_back({.equations = {parse_equation(lexer)}, .inherits_variables = true});
  lexer.accept(";");
  if (!lexer.at(Token::Kind::end)) lexer.fail_expecting("the end of the equation");
  return document;
}

}  // namespace setjit::mcrl2
