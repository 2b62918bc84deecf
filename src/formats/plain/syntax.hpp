// Plain rules: the terms and rules of REC, without its declarations.
//
// A name gets its meaning where a rule first uses it, and keeps it. The convention of
// variable_names.hpp says which names become variables, and all others become symbols.
//
// This syntax has names alone. operator_syntax.hpp adds operators and literals, and takes over
// from it as soon as a rule needs them.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/plain/tokens.hpp"
#include "formats/rec/syntax.hpp"

namespace setjit::formats {

struct NewSymbol {
  std::string name;
  std::size_t arity;
};

class PlainSyntax : public RecSyntax {
public:
  PlainSyntax() : RecSyntax(Format::rec) {}

  Format format() const override { return Format::plain; }
  automaton::TermId read_term(const Snippet& snippet, const runtime::Signature& signature,
                              std::span<Parameter> parameters,
                              automaton::TermPool& pool) const override;
  void read_rule(const Snippet& snippet, detail::Specification& into) const override;
  void print_file(std::ostream& out, const detail::Specification& specification) const override;
  std::shared_ptr<FirstOrderSyntax> clone() const override {
    return std::make_shared<PlainSyntax>(*this);
  }

  /// Declares the names that the rule is the first to use, and adds it. Returns the new variables.
  /// After a mistake, some of the names may have been declared.
  std::vector<std::string> declare_and_add(const ParsedRule& rule, detail::Specification& into);

  /// The first use of each new symbol that a term gives arguments. A name that is near to that of a
  /// symbol with as many arguments is left out, so that it is reported as a slip.
  std::vector<NameToken> new_symbols_of(ParsedTerm term, const runtime::Signature& signature) const;

  /// Writes the lines that turn a file which reads as `earlier` into one that reads as
  /// `specification`. That must have been made from `earlier` by adding names and rules.
  virtual void print_additions(std::ostream& out, const detail::Specification& specification,
                               const detail::Specification& earlier) const;
  virtual std::vector<NewSymbol> symbols_to_declare(const Source& term,
                                                    const runtime::Signature& signature) const;
  virtual Vocabulary vocabulary(const runtime::Signature& signature) const;

  /// Nothing where the text is not one term of names alone.
  std::optional<ParsedTerm> parse_if_call(const Source& source) const;

  std::set<std::string, std::less<>> declared;  ///< What the lines `symbols` have listed.

protected:
  /// The lines `vars` and `symbols` of `print_additions`. A symbol is listed where its use would
  /// not declare it, and where it `needs_line`.
  void print_declarations(std::ostream& out, const detail::Specification& specification,
                          const detail::Specification& earlier,
                          const std::function<bool(const runtime::SymbolInfo&)>& needs_line) const;
  void print_added_rules(std::ostream& out, const detail::Specification& specification,
                         const detail::Specification& earlier) const;

private:
  void check_names(const ParsedRule& rule, const runtime::Signature& signature) const;
  bool reads_as_subtraction(const NameToken& word, std::string_view name) const;
};

/// What must be declared before `term` can be read, as in `PlainSyntax::new_symbols_of`. Nothing
/// for any other format than plain rules, and for a text with a mistake that reading it will
/// report.
std::vector<NewSymbol> symbols_to_declare(const detail::Specification& specification,
                                          std::string_view term);

/// Fails at a name without a value, where its writer has probably meant a variable.
void refuse_near_variable(const Name& name);
/// As `Signature::late_symbol`, within the limit on symbols.
runtime::Symbol late_symbol(const runtime::Signature& signature, const Name& name,
                            runtime::SymbolInfo info);

/// No rules, in this syntax.
detail::Specification no_plain_rules();

}  // namespace setjit::formats
