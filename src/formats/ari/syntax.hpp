// The tokens, terms and rules of ARI, the format of the termination and confluence competitions.
#pragma once

#include <string_view>
#include <vector>

#include "formats/first_order/first_order.hpp"

namespace setjit::formats {

class AriSyntax final : public FirstOrderSyntax {
public:
  Format format() const override { return Format::ari; }
  void print_term(std::ostream& out, const runtime::TermView& view,
                  runtime::TermView::Handle term) const override;
  void print_rule(std::ostream& out, const automaton::RuleSet& rules,
                  const automaton::Rule& rule) const override;
  void print_file(std::ostream& out, const detail::Specification& specification) const override;

  std::shared_ptr<FirstOrderSyntax> clone() const override {
    return std::make_shared<AriSyntax>(*this);
  }
  bool is_name(std::string_view name) const override;
  Scanner scanner() const override;
  ParsedTerm parse_term(Lexer& lexer) const override { return parse_s_expression(lexer); }
  /// `(rule l r conditions)`.
  ParsedRule parse_rule(Lexer& lexer) const override;

  /// By symbol: whether its declaration had bars, so that it prints as the file writes it. Any
  /// other name has bars where the standard asks for them.
  std::vector<bool> barred;

private:
  void append_name(std::string& text, runtime::Symbol symbol, std::string_view name) const;
};

}  // namespace setjit::formats
