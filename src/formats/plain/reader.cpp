// A file of plain rules has one item on each line: a rule, a term to rewrite, or a declaration.
//
//   vars acc rest         makes variables of names that the convention takes as constants
//   symbols Nil/0 pair/2  declares symbols, each with its number of arguments
//
// An item may run over several lines, but no second one may start on its last. Otherwise
// `add x y -> y` would be read as two terms and a rule.
#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "formats/plain/syntax.hpp"
#include "formats/readers.hpp"

namespace setjit::formats {
namespace {

class PlainReader {
public:
  explicit PlainReader(const Source& source)
      : source_(source), lexer_(source, syntax_->scanner()) {}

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
    note_variables();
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
  void note_variables();

  const Source& source_;
  std::shared_ptr<PlainSyntax> syntax_ = std::make_shared<PlainSyntax>();
  Lexer lexer_;
  detail::Specification specification_;
  std::vector<ParsedTerm> terms_;
  std::vector<std::string> by_convention_;  ///< The variables that no `vars` line declared.
};

void PlainReader::read_item() {
  if (accept_keyword("vars")) {
    for (; !lexer_.at_line_start(); lexer_.accept(TokenKind::comma)) {
      declare_variable(signature(), syntax_->variables, take_name("the name of a variable"),
                       runtime::any_sort);
    }
  } else if (accept_keyword("symbols")) {
    for (; !lexer_.at_line_start(); lexer_.accept(TokenKind::comma)) read_symbol();
  } else {
    Lexer ahead = lexer_;
    ParsedTerm term = parse_call(ahead);
    if (!ahead.at_line_start() || ahead.at(TokenKind::arrow)) return read_rule();
    terms_.push_back(std::move(term));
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
  declare_unsorted(signature(), syntax_->variables, name, lexer_.expect_arity());
}

void PlainReader::read_rule() {
  const ParsedRule rule = syntax_->parse_rule(lexer_);
  if (!lexer_.at_line_start()) {
    const std::string_view hint = misplaced_hint(lexer_);
    lexer_.expected("the end of the line", hint.empty() ? "; write one rule a line" : hint);
  }
  for (std::string& name : syntax_->declare_and_add(rule, specification_.rules)) {
    by_convention_.push_back(std::move(name));
  }
}

void PlainReader::note_variables() {
  if (by_convention_.empty()) return;
  std::ranges::sort(by_convention_);
  specification_.notes.push_back(
      source_.name() + ": note: " + list_names(by_convention_) +
      (by_convention_.size() == 1 ? " is taken as a variable" : " are taken as variables"));
}

}  // namespace

detail::Specification read_plain(const Source& source) { return PlainReader(source).read(); }

}  // namespace setjit::formats
