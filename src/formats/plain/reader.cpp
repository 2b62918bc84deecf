// A file of plain rules has one item on each line: a rule, a term to rewrite, or a declaration.
//
//   vars acc rest         makes variables of names that the convention takes as constants
//   symbols Nil/0 pair/2  declares symbols, each with its number of arguments
//
// An item may run over several lines, but no second one may start on its last. Otherwise
// `add x y -> y` would be read as two terms and a rule.
//
// This reader knows names alone. A file that it cannot parse goes to the one with operators.
#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <setjit/error.hpp>

#include "formats/first_order/variable_names.hpp"
#include "formats/plain/readers.hpp"
#include "formats/plain/syntax.hpp"
#include "formats/readers.hpp"

namespace setjit::formats {
namespace {

class PlainReader {
public:
  explicit PlainReader(const Source& source)
      : source_(source), lexer_(source, syntax_->scanner()) {}

  /// Gives no name a meaning. False where a rule has `N-1`, which cannot be a name there.
  bool parse() && {
    only_parses_ = true;
    while (!lexer_.at(TokenKind::end)) read_item();
    return !has_subtraction_;
  }

  detail::Specification read() && {
    while (!lexer_.at(TokenKind::end)) read_item();
    for (const ParsedTerm& term : terms_) {
      for (const NameToken& word : syntax_->new_symbols_of(term, signature())) {
        declare_unsorted(signature(), syntax_->variables, Name::of(source_, word), word.arity);
      }
    }
    for (const ParsedTerm& term : terms_) {
      specification_.terms.push_back(check_term(
          term, signature(), {.variables = syntax_->variables, .undeclared_are_variables = true},
          {}, specification_.rules.pool));
    }
    note_variables(source_, by_convention_, specification_);
    specification_.syntax = syntax_;
    return std::move(specification_);
  }

private:
  runtime::Signature& signature() { return specification_.rules.signature; }
  Name take_name(std::string_view description) {
    if (!syntax_->is_name(lexer_.text(lexer_.peek()))) lexer_.expected(description);
    return Name::of(source_, parse_name(lexer_, description));
  }

  void read_item();
  bool accept_keyword(std::string_view keyword);
  void read_symbol();
  void read_rule();

  const Source& source_;
  std::shared_ptr<PlainSyntax> syntax_ = std::make_shared<PlainSyntax>();
  Lexer lexer_;
  detail::Specification specification_;
  std::vector<ParsedTerm> terms_;
  std::vector<std::string> by_convention_;  ///< The variables that no `vars` line declared.
  bool only_parses_ = false;
  bool has_subtraction_ = false;
};

void PlainReader::read_item() {
  if (accept_keyword("vars")) {
    for (; !lexer_.at_line_start(); lexer_.accept(TokenKind::comma)) {
      const Name name = take_name("the name of a variable");
      if (!only_parses_) declare_variable(signature(), syntax_->variables, name, runtime::any_sort);
    }
  } else if (accept_keyword("symbols")) {
    for (; !lexer_.at_line_start(); lexer_.accept(TokenKind::comma)) read_symbol();
  } else {
    Lexer ahead = lexer_;
    ParsedTerm term = parse_call(ahead);
    if (!ahead.at_line_start() || ahead.at(TokenKind::arrow)) return read_rule();
    terms_.push_back(std::move(term));
    warn_of_percent(ahead, specification_.warnings);
    lexer_.seek(ahead.peek().offset);
  }
}

/// A keyword counts only before a name on its line, so a symbol may be spelt like it.
bool PlainReader::accept_keyword(std::string_view keyword) {
  Lexer ahead = lexer_;
  if (!ahead.accept(keyword) || ahead.at_line_start() || !ahead.at(TokenKind::name)) return false;
  lexer_.take();
  return true;
}

void PlainReader::read_symbol() {
  const Name name = take_name("the name of a symbol");
  if (lexer_.text(lexer_.peek()) != "/") lexer_.expected("'/' and the number of arguments");
  lexer_.take();
  const std::size_t arity = lexer_.expect_arity();
  if (only_parses_) return;
  declare_unsorted(signature(), syntax_->variables, name, arity);
  syntax_->declared.emplace(name.text);
}

void PlainReader::read_rule() {
  const ParsedRule rule = syntax_->parse_rule(lexer_);
  if (!lexer_.at_line_start()) lexer_.expected("the end of the line");
  if (only_parses_) {
    for (const ParsedTerm* term : rule.terms()) {
      has_subtraction_ |=
          term != &rule.lhs && std::ranges::any_of(term->words, [&](auto word) {
            const std::string_view name = term->name(word);
            return word.arity == 0 && name.find('-') != std::string::npos &&
                   looks_like_variable(name) &&
                   std::ranges::any_of(rule.lhs.words, [&](auto variable) {
                     return rule.lhs.name(variable) == name.substr(0, name.find('-'));
                   });
          });
    }
    return;
  }
  warn_of_percent(lexer_, specification_.warnings);
  for (std::string& name : syntax_->declare_and_add(rule, specification_)) {
    by_convention_.push_back(std::move(name));
  }
}

}  // namespace

void note_variables(const Source& source, std::vector<std::string> names,
                    detail::Specification& into) {
  if (names.empty()) return;
  std::ranges::sort(names);
  into.notes.push_back(source.name() + ": note: " + list_names(names) +
                       (names.size() == 1 ? " is taken as a variable" : " are taken as variables"));
}

bool has_only_names(const Source& source) {
  try {
    return PlainReader(source).parse();
  } catch (const InputError&) {
    return false;
  }
}

detail::Specification read_plain(const Source& source) {
  try {
    return PlainReader(source).read();
  } catch (const InputError&) {
    if (has_only_names(source)) throw;
  }
  return read_with_operators(source);
}

}  // namespace setjit::formats
