// The tokens, terms and rules of `.trs` files: the older termination format, and that of COPS.
//
// Variables are declared, and a rule declares its symbols by using them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/first_order/first_order.hpp"

namespace setjit::formats {

class WstSyntax final : public FirstOrderSyntax {
public:
  Format format() const override { return Format::wst; }
  void print_rule(std::ostream& out, const automaton::RuleSet& rules,
                  const automaton::Rule& rule) const override;
  void print_file(std::ostream& out, const detail::Specification& specification) const override;

  std::shared_ptr<FirstOrderSyntax> clone() const override {
    return std::make_shared<WstSyntax>(*this);
  }
  bool is_name(std::string_view name) const override { return scans_as_name(name); }
  Scanner scanner() const override;
  ParsedRule parse_rule(Lexer& lexer) const override;
  void add_rule(const ParsedRule& rule, automaton::RuleSet& into) const override;

  /// Whether `condition_type` was stated, as in COPS, which gives `==` its meaning.
  bool has_condition_type = false;
  /// The constants of left-hand sides that were probably meant as variables.
  std::vector<std::string> suspect_constants;

private:
  Relation parse_relation(Lexer& lexer) const;
};

}  // namespace setjit::formats
