// Plain rules with operators and literals.
//
// A text is read in this syntax only if `PlainSyntax` cannot read it. There, `7`, `n-1` and `min`
// are names like any other, and a file that relies on that keeps its meaning.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/plain/items.hpp"
#include "formats/plain/syntax.hpp"

namespace setjit::formats {

class OperatorSyntax final : public PlainSyntax {
public:
  std::shared_ptr<FirstOrderSyntax> clone() const override {
    return std::make_shared<OperatorSyntax>(*this);
  }
  bool is_name(std::string_view name) const override;
  automaton::TermId read_term(const Snippet& snippet, const runtime::Signature& signature,
                              std::span<Parameter> parameters,
                              automaton::TermPool& pool) const override;
  std::string sort_of(const Snippet& snippet, const runtime::Signature& signature,
                      std::span<Parameter> parameters) const override;
  std::vector<std::string> describe(std::string_view name,
                                    const runtime::Signature& signature) const override;
  OwnNames own_names(const runtime::Signature& signature) const override;
  automaton::RuleSet runnable(const automaton::RuleSet& rules,
                              const Options& options) const override;
  Strategy default_strategy() const override { return strategy.value_or(Strategy::outermost); }
  bool may_have_exponent(const runtime::SymbolInfo& symbol) const override {
    return !symbol.predefined;
  }
  /// Takes any item but a term.
  void read_rule(const Snippet& snippet, detail::Specification& into) const override;
  void print_term(std::ostream& out, const runtime::TermView& view,
                  runtime::TermView::Handle term) const override;
  void print_rule(std::ostream& out, const automaton::RuleSet& rules,
                  const automaton::Rule& rule) const override;
  void print_file(std::ostream& out, const detail::Specification& specification) const override;
  void print_additions(std::ostream& out, const detail::Specification& specification,
                       const detail::Specification& earlier) const override;
  std::vector<NewSymbol> symbols_to_declare(const Source& term,
                                            const runtime::Signature& signature) const override;

  Vocabulary vocabulary(const runtime::Signature& signature) const override {
    return {operators, signature, variables};
  }

  /// Gives the symbol for a call whose name the signature lacks.
  using Declare = std::function<runtime::Symbol(const Name& name, std::size_t arity)>;
  /// Looks up the names of a term that is to be rewritten.
  automaton::TermId build_term(const Expression& term, const runtime::Signature& signature,
                               std::span<const Parameter> parameters, const Declare& declare,
                               automaton::TermPool& pool) const;

  Operators operators = predefined_operators();
  std::optional<Strategy> strategy;
  std::set<std::string, std::less<>> with_rules;
  /// Constants that a pattern brought in, and that may have been meant as variables.
  std::set<std::string, std::less<>> unconfirmed;
};

/// Makes the term of each node from those of its arguments, and gives the last.
automaton::TermId fold_expression(
    const Expression& expression,
    const std::function<automaton::TermId(const ExpressionNode&,
                                          std::span<const automaton::TermId>)>& make);
/// The node's symbol over its arguments, as many layers deep as it says.
automaton::TermId apply_layers(const Expression& expression, const ExpressionNode& node,
                               runtime::Symbol symbol, std::span<const automaton::TermId> arguments,
                               automaton::TermPool& pool);
/// None where no symbol has the node's name. Fails where it takes another number of arguments.
runtime::Symbol known_symbol(const Expression& expression, const ExpressionNode& node,
                             const runtime::Signature& signature);
/// Fails at an undeclared name that is more likely a mistaken literal, such as `2x`, `007` or a
/// string in curly quotes.
void refuse_near_literal(const Name& name);

}  // namespace setjit::formats
