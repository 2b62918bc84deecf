// The items of plain rules with operators, as they are written: a rule, a term or a declaration.
//
// An item may run over several lines, but no second one may start on its last. Theories and
// transitions are recognised here, and refused by name.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include <setjit/engine.hpp>

#include "automaton/rules/rule_set.hpp"
#include "formats/plain/expression.hpp"

namespace setjit::formats {

struct WrittenCondition {
  automaton::Condition::Kind kind;
  Expression left;                  ///< For `p := t`, this is `t`.
  std::optional<Expression> right;  ///< None for a bare condition.
};

struct WrittenRule {
  std::size_t offset;
  Expression lhs;
  Expression rhs;
  std::vector<WrittenCondition> conditions;
};

/// `vars acc rest`
struct VariablesLine {
  std::vector<Name> names;
};
/// `symbols Nil/0 pair/2`
struct SymbolsLine {
  std::vector<std::pair<Name, std::size_t>> symbols;
};
/// `op & prec 45 groups right`
struct OperatorLine {
  Name name;
  std::optional<Fixity> fixity;  ///< None where the line gives no part of it.
};
/// `strategy lazy`
struct StrategyLine {
  Name name;
  Strategy strategy;
};
/// `use builtins`. It does nothing but keep a file from being read as one without operators.
struct UseLine {};

using PlainItem = std::variant<WrittenRule, Expression, VariablesLine, SymbolsLine, OperatorLine,
                               StrategyLine, UseLine>;

PlainItem parse_item(Tokens& tokens);
/// Whether a line is meant as a rule or as the declaration of an operator, mistakes and all.
bool is_statement(Tokens tokens);

inline constexpr std::string_view use_line = "use builtins";
/// In the order of `Strategy`.
inline constexpr std::array<std::string_view, 4> strategy_words{"outermost", "innermost", "sabre",
                                                                "lazy"};

}  // namespace setjit::formats
