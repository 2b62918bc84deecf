// What REC, ARI, WST and plain rules have in common: terms are prefix, and a name has one meaning.
#pragma once

#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/first_order/checker.hpp"
#include "formats/first_order/declarations.hpp"
#include "formats/first_order/parsed.hpp"
#include "formats/syntax.hpp"

namespace setjit::formats {

class FirstOrderSyntax : public Syntax {
public:
  automaton::TermId read_term(const Snippet& snippet, const runtime::Signature& signature,
                              std::span<Parameter> parameters,
                              automaton::TermPool& pool) const override;
  std::string sort_of(const Snippet& snippet, const runtime::Signature& signature,
                      std::span<Parameter> parameters) const override;
  std::vector<std::string> describe(std::string_view name,
                                    const runtime::Signature& signature) const override;
  OwnNames own_names(const runtime::Signature& signature) const override {
    return {sorts.size(), signature.symbol_count()};
  }
  void read_rule(const Snippet& snippet, detail::Specification& into) const override;
  void print_term(std::ostream& out, const runtime::TermView& view,
                  runtime::TermView::Handle term) const override;

  /// Writes a file that reads back as `specification`, all of whose names it can write.
  virtual void print_file(std::ostream& out, const detail::Specification& specification) const = 0;

  /// A copy in which to declare more.
  virtual std::shared_ptr<FirstOrderSyntax> clone() const = 0;
  /// REC is the one format with sorts, and the one where an input term has only declared names.
  bool is_sorted() const { return format() == Format::rec || format() == Format::rec2017; }

  virtual Scanner scanner() const = 0;
  virtual ParsedTerm parse_term(Lexer& lexer) const { return parse_call(lexer); }
  virtual ParsedRule parse_rule(Lexer& lexer) const = 0;
  virtual void add_rule(const ParsedRule& rule, automaton::RuleSet& into) const;

  SortNames sorts;
  Variables variables;
  Relation condition_type = Relation::joinable;  ///< What an equation means as a condition.

protected:
  Scope scope() const { return {.variables = variables, .undeclared_are_variables = !is_sorted()}; }
  /// Reads a text that holds one rule and nothing else.
  ParsedRule parse_whole_rule(const Source& source) const;
  void print_side(std::ostream& out, const automaton::RuleSet& rules, automaton::TermId term) const;
  /// One a line, each after `prefix`.
  void print_rules(std::ostream& out, const automaton::RuleSet& rules,
                   std::string_view prefix) const;
  void print_terms(std::ostream& out, const detail::Specification& specification,
                   std::string_view prefix) const;
  static bool has_conditions(const automaton::RuleSet& rules);
  /// Whether all of `text` is one name token, and is what decoding a file would leave as it is.
  bool scans_as_name(std::string_view text) const;
};

}  // namespace setjit::formats
