// Plain rules: the terms and rules of REC, without its declarations.
//
// A name gets its meaning where a rule first uses it, and keeps it. The convention of
// variable_names.hpp says which names become variables, and all others become symbols.
#pragma once

#include <string>
#include <vector>

#include "formats/rec/syntax.hpp"

namespace setjit::formats {

class PlainSyntax final : public RecSyntax {
public:
  PlainSyntax() : RecSyntax(Format::rec) {}

  Format format() const override { return Format::plain; }
  void read_rule(const Snippet& snippet, detail::Specification& into) const override;
  void print_file(std::ostream& out, const detail::Specification& specification) const override;
  std::shared_ptr<FirstOrderSyntax> clone() const override {
    return std::make_shared<PlainSyntax>(*this);
  }

  /// Declares the names that the rule is the first to use, and adds it. Returns the new variables.
  /// After a mistake, some of the names may have been declared.
  std::vector<std::string> declare_and_add(const ParsedRule& rule, automaton::RuleSet& into);

  /// The first use of each new symbol that a term gives arguments. A name that is near to a known
  /// symbol's is left out, so that it is reported as a slip.
  std::vector<NameToken> new_symbols_of(ParsedTerm term, const runtime::Signature& signature) const;

  /// Writes the lines that turn a file which reads as `earlier` into one that reads as
  /// `specification`. That must have been made from `earlier` by adding names and rules.
  void print_additions(std::ostream& out, const detail::Specification& specification,
                       const detail::Specification& earlier) const;

private:
  void check_names(const ParsedRule& rule, const runtime::Signature& signature) const;
};

struct NewSymbol {
  std::string name;
  std::size_t arity;
};

/// What must be declared before `term` can be read, as in `PlainSyntax::new_symbols_of`. Nothing
/// for any other format than plain rules, and for a text with a mistake that reading it will
/// report.
std::vector<NewSymbol> symbols_to_declare(const detail::Specification& specification,
                                          std::string_view term);

/// No rules, in this syntax.
detail::Specification no_plain_rules();

}  // namespace setjit::formats
