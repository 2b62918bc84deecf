// An ARI file is `(format ...)` and then forms. Any name that no `fun` declares is a variable.
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "formats/ari/syntax.hpp"
#include "formats/readers.hpp"

namespace setjit::formats {
namespace {

class AriReader {
public:
  explicit AriReader(const Source& source) : lexer_(source, syntax_->scanner()) {}

  detail::Specification read() && {
    while (at_form("meta-info")) skip_form();
    read_format();
    std::vector<ParsedRule> rules;
    while (!lexer_.at(TokenKind::end)) {
      if (at_form("rule")) {
        lexer_.source().check(rule_limit, rules.size() + 1, lexer_.peek().offset);
        rules.push_back(read_rule());
      } else if (at_form("fun")) {
        read_symbol();
      } else {
        refuse_form();
      }
    }
    for (const ParsedRule& rule : rules) syntax_->add_rule(rule, specification_.rules);
    specification_.syntax = syntax_;
    return std::move(specification_);
  }

private:
  bool at_form(std::string_view head) const {
    return lexer_.at(TokenKind::open) && lexer_.text(lexer_.peek_second()) == head;
  }
  /// Takes a form's bracket and head, and returns where the bracket is.
  std::size_t open_form() {
    const std::size_t bracket = lexer_.take().offset;
    lexer_.take();
    return bracket;
  }
  void close_form(std::size_t bracket) {
    if (lexer_.at(":theory")) lexer_.fail("rewriting modulo an equational theory cannot run");
    if (lexer_.at(":replacement-map")) lexer_.fail("context-sensitive rewriting cannot run");
    if (lexer_.at(":number")) lexer_.fail("a file of several systems (':number') cannot run");
    if (!lexer_.accept(TokenKind::close)) lexer_.expected_inside(bracket, "')'");
  }
  void skip_form() { lexer_.seek(end_of_brackets(lexer_.source(), lexer_.peek().offset)); }

  void read_format();
  void read_symbol();
  ParsedRule read_rule();
  [[noreturn]] void refuse_form();

  std::shared_ptr<AriSyntax> syntax_ = std::make_shared<AriSyntax>();
  Lexer lexer_;
  detail::Specification specification_;
  bool conditional_ = false;
};

std::string describe_ari_format(std::string_view name) {
  using Entry = std::pair<std::string_view, const char*>;
  for (const auto& [known, meaning] :
       {Entry{"ETRS", "equational theories"}, Entry{"MSTRS", "many-sorted systems"},
        Entry{"LCTRS", "logical constraints"}, Entry{"CSTRS", "context-sensitive systems"},
        Entry{"CSCTRS", "context-sensitive systems"}, Entry{"PTRS", "probabilistic systems"}}) {
    if (name == known) return quote(name) + " (" + meaning + ')';
  }
  return quote(name);
}

void AriReader::read_format() {
  if (!at_form("format")) lexer_.fail("an ARI file starts with (format TRS) or (format CTRS ...)");
  const std::size_t bracket = open_form();
  syntax_->condition_type = Relation::reaches;
  if (lexer_.accept("CTRS")) {
    conditional_ = true;
    if (lexer_.at("semi-equational")) lexer_.fail("semi-equational conditions cannot run");
    if (lexer_.accept("join")) {
      syntax_->condition_type = Relation::joinable;
    } else {
      lexer_.expect("oriented", "'oriented' or 'join'");
    }
  } else if (!lexer_.accept("TRS")) {
    if (!lexer_.at(TokenKind::name)) lexer_.expected("'TRS' or 'CTRS'");
    lexer_.fail("the ARI format " + describe_ari_format(lexer_.text(lexer_.peek())) +
                " cannot run; TRS and CTRS can");
  }
  close_form(bracket);
}

void AriReader::read_symbol() {
  const std::size_t bracket = open_form();
  const bool barred = lexer_.at(TokenKind::quoted_name);
  const Name name = Name::of(lexer_.source(), parse_name(lexer_, "the name of a symbol"));
  const runtime::Symbol symbol =
      declare_unsorted(specification_.rules.signature, {}, name, lexer_.expect_arity());
  if (symbol.index() == syntax_->barred.size()) syntax_->barred.push_back(barred);
  close_form(bracket);
}

ParsedRule AriReader::read_rule() {
  ParsedRule rule = syntax_->parse_rule(lexer_);
  if (!conditional_ && !rule.conditions.empty()) {
    lexer_.source().fail(rule.conditions.front().left.words.front().offset,
                         "a condition needs (format CTRS oriented) or (format CTRS join)");
  }
  return rule;
}

void AriReader::refuse_form() {
  lexer_.expect(TokenKind::open, "'(fun' or '(rule'");
  NearestName nearest(lexer_.text(lexer_.peek()));
  nearest.consider("fun");
  nearest.consider("rule");
  lexer_.expected("'fun' or 'rule'", nearest.hint());
}

}  // namespace

detail::Specification read_ari(const Source& source) { return AriReader(source).read(); }

}  // namespace setjit::formats
