// The tokens, terms and rules of the Rewrite Engines Competition's language.
//
// Either dialect reads the other's comments and conditions. They differ in how conditions print,
// and in that `#include` is a comment in 2019. Line ends matter only to comments.
#pragma once

#include <string_view>

#include "formats/first_order/first_order.hpp"

namespace setjit::formats {

// For a text that a NUL follows.
bool starts_rec_name(std::string_view text, std::size_t offset);
bool continues_rec_name(std::string_view text, std::size_t offset);

class RecSyntax : public FirstOrderSyntax {
public:
  explicit RecSyntax(Format dialect) : dialect_(dialect) {}

  Format format() const override { return dialect_; }
  void print_rule(std::ostream& out, const automaton::RuleSet& rules,
                  const automaton::Rule& rule) const override;
  void print_file(std::ostream& out, const detail::Specification& specification) const override;

  std::shared_ptr<FirstOrderSyntax> clone() const override {
    return std::make_shared<RecSyntax>(*this);
  }
  bool is_name(std::string_view name) const override;
  Scanner scanner() const override;
  ParsedRule parse_rule(Lexer& lexer) const override;

  /// The words that give a file its structure.
  static bool is_keyword(std::string_view word);

private:
  Format dialect_;
};

}  // namespace setjit::formats
