// Gives each item of plain rules with operators its meaning, and adds it to a specification.
//
// A type in a pattern becomes a condition that follows the pattern, and a bare condition becomes
// a comparison with `true`. So the engine needs to know of neither.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "formats/plain/operator_syntax.hpp"

namespace setjit::formats {

class ItemBuilder {
public:
  /// After a mistake, both may have been changed in part.
  ItemBuilder(OperatorSyntax& syntax, detail::Specification& into)
      : syntax_(syntax), into_(into), signature_(into.rules.signature), pool_(into.rules.pool) {}

  void add(const PlainItem& item) {
    std::visit([&](const auto& one) { take(one); }, item);
  }

  /// The variables that neither a `vars` line nor a type has declared.
  const std::vector<std::string>& by_convention() const { return by_convention_; }

private:
  enum class Role : std::uint8_t { left_side, pattern, condition, right_side };

  void take(const WrittenRule& written);
  void take(const Expression& term);
  void take(const VariablesLine& line);
  void take(const SymbolsLine& line);
  void take(const OperatorLine& line);
  void take(const StrategyLine& line);
  void take(const UseLine& /*line*/) {}

  void declare_variables(const Expression& pattern, Role role);
  automaton::TermId build(const Expression& expression, Role role);
  automaton::TermId build_variable(const Name& name, const ExpressionNode& node, Role role);
  runtime::Symbol declare(const Name& name, std::size_t arity, bool may_be_built_in);
  void claim(runtime::Symbol symbol);
  void test_types(const Expression& pattern, automaton::Rule& rule);
  void check_head(const Expression& lhs, automaton::TermId built);
  void warn_of_constants(const WrittenRule& rule);

  OperatorSyntax& syntax_;
  detail::Specification& into_;
  runtime::Signature& signature_;
  automaton::TermPool& pool_;
  std::vector<std::string> by_convention_;
  std::set<std::string_view> bound_;  ///< The variables of the rule at hand that have a value.
};

}  // namespace setjit::formats
