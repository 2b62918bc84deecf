#include "formats/plain/item_builder.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "formats/first_order/variable_names.hpp"
#include "formats/plain/prelude.hpp"
#include "formats/text/words.hpp"

namespace setjit::formats {

using automaton::Condition;
using automaton::TermId;

void ItemBuilder::take(const WrittenRule& written) {
  const Source& source = *written.lhs.source;
  source.check(rule_limit, into_.rules.rules.size() + 1, written.offset);
  bound_.clear();
  declare_variables(written.lhs, Role::left_side);
  automaton::Rule rule{.lhs = build(written.lhs, Role::left_side),
                       .place = source.place(written.offset)};
  check_head(written.lhs, rule.lhs);
  test_types(written.lhs, rule);
  for (const auto& [kind, left, right] : written.conditions) {
    const TermId subject = build(left, Role::condition);
    if (!right || kind != Condition::Kind::matches) {
      rule.conditions.push_back(
          {kind, subject,
           right ? build(*right, Role::condition) : pool_.apply(signature_.truth_value(true))});
      continue;
    }
    const std::size_t bound_before = bound_.size();
    declare_variables(*right, Role::pattern);
    rule.conditions.push_back({kind, subject, build(*right, Role::pattern)});
    test_types(*right, rule);
    // `RuleBook` has a symbol for each new variable, one for the test, and one for its answer.
    // `normalise_subjects` may need another.
    for (std::size_t i = bound_before; i < bound_.size() + 3; ++i) {
      signature_.reserve_hidden_symbol();
    }
  }
  rule.rhs = build(written.rhs, Role::right_side);
  syntax_.with_rules.insert(signature_[pool_.symbol(rule.lhs)].name);
  into_.rules.rules.push_back(std::move(rule));
  warn_of_constants(written);
}

void ItemBuilder::take(const Expression& term) {
  const auto add = [&](const Name& name, std::size_t arity) { return declare(name, arity, true); };
  into_.terms.push_back(syntax_.build_term(term, signature_, {}, add, pool_));
}

void ItemBuilder::take(const VariablesLine& line) {
  for (const Name& name : line.names) {
    declare_variable(signature_, syntax_.variables, name, runtime::any_sort);
  }
}

void ItemBuilder::take(const SymbolsLine& line) {
  for (const auto& [name, arity] : line.symbols) {
    claim(declare_unsorted(signature_, syntax_.variables, name, arity));
    syntax_.unconfirmed.erase(std::string(name.text));
  }
}

void ItemBuilder::take(const OperatorLine& line) {
  const Name& name = line.name;
  const auto [entry, is_new] =
      syntax_.operators.try_emplace(std::string(name.text), line.fixity.value_or(default_fixity));
  if (is_new) {
    declare(name, 2, true);
  } else if (line.fixity && line.fixity != entry->second) {
    name.fail(quote(name.text) + " is an operator already, with precedence " +
              std::to_string(entry->second.precedence));
  }
}

void ItemBuilder::take(const StrategyLine& line) {
  if (syntax_.strategy && syntax_.strategy != line.strategy) {
    line.name.fail("an earlier line has chosen another strategy");
  }
  syntax_.strategy = line.strategy;
}

/// As `apparent_variables` does. A name with a type is a variable too, and so is one that stands
/// alone before `:=`.
void ItemBuilder::declare_variables(const Expression& pattern, Role role) {
  const auto has = [&](std::string_view text) {
    return bound_.contains(text) ||
           std::ranges::count(pattern.nodes, text, &ExpressionNode::text) != 0;
  };
  const bool z_is_third = has("x") && has("y");
  const bool is_lone = pattern.nodes.size() == 1;
  for (const ExpressionNode& node : pattern.nodes) {
    if (node.kind != ExpressionNode::Kind::name || syntax_.variables.contains(node.text)) continue;
    const bool is_apparent = is_lone            ? role == Role::pattern && node.text != "_"
                             : node.text == "z" ? z_is_third
                                                : looks_like_variable(node.text);
    if (!node.type && (!is_apparent || !signature_.named(node.text).empty())) continue;
    refuse_near_literal(pattern.name(node));
    declare_variable(signature_, syntax_.variables, pattern.name(node), runtime::any_sort);
    if (!node.type) by_convention_.push_back(node.text);
  }
}

TermId ItemBuilder::build(const Expression& expression, Role role) {
  const bool is_pattern = role == Role::left_side || role == Role::pattern;
  return fold_expression(expression, [&](const ExpressionNode& node, auto arguments) {
    const Name name = expression.name(node);
    if (node.kind == ExpressionNode::Kind::literal) {
      name.source->check(symbol_limit, signature_.symbol_count(), name.offset);
      return pool_.apply(signature_.literal(node.text));
    }
    if (node.type && !is_pattern) name.fail("a type stands only in a pattern");
    if (syntax_.variables.contains(node.text)) return build_variable(name, node, role);
    runtime::Symbol symbol = known_symbol(expression, node, signature_);
    const bool is_head = role == Role::left_side && &node == &expression.root();
    if (!symbol && node.kind == ExpressionNode::Kind::name && !is_head) {
      refuse_near_literal(name);
      refuse_near_variable(name);
      if (is_pattern) syntax_.unconfirmed.insert(node.text);
    }
    if (!symbol) symbol = declare(name, node.arity, true);
    if (is_pattern) claim(symbol);
    return apply_layers(expression, node, symbol, arguments, pool_);
  });
}

TermId ItemBuilder::build_variable(const Name& name, const ExpressionNode& node, Role role) {
  if (node.kind == ExpressionNode::Kind::call) {
    name.fail(quote(name.text) + " is a variable, and takes no arguments");
  }
  if (role == Role::left_side || role == Role::pattern) {
    bound_.insert(node.text);
  } else if (!bound_.contains(node.text)) {
    name.fail("free variable " + quote(name.text) +
              (role == Role::condition ? " in a condition" : " on the right") +
              ": neither the left-hand side nor an earlier ':=' gives it a value");
  }
  return pool_.variable(node.text);
}

runtime::Symbol ItemBuilder::declare(const Name& name, std::size_t arity, bool may_be_built_in) {
  const bool is_new = signature_.named(name.text).empty();
  const runtime::Symbol symbol = declare_unsorted(signature_, syntax_.variables, name, arity);
  if (is_new) signature_.edit(symbol) = symbol_named(name.text, arity, may_be_built_in);
  return symbol;
}

/// A function that the rules define, match or declare is their own, also in the earlier rules. An
/// interpreter's `abs(body)` must not be computed away.
void ItemBuilder::claim(runtime::Symbol symbol) {
  runtime::SymbolInfo& info = signature_.edit(symbol);
  if (info.predefined && is_function(info.name, info.arity())) {
    info = symbol_named(info.name, info.arity(), false);
  }
}

void ItemBuilder::test_types(const Expression& pattern, automaton::Rule& rule) {
  std::map<std::string_view, Name> types;
  for (const ExpressionNode& node : pattern.nodes) {
    if (!node.type) continue;
    const Name type = Name::of(*pattern.source, *node.type);
    if (types.try_emplace(node.text, type).first->second.text != type.text) {
      type.fail(quote(node.text) + " has another type in this pattern");
    }
  }
  // In the order in which the variables first stand, which is where their types are printed.
  for (const ExpressionNode& node : pattern.nodes) {
    const auto typed = types.extract(node.text);
    if (!typed) continue;
    rule.conditions.push_back(
        {Condition::Kind::equal,
         pool_.apply(type_test(signature_, typed.mapped()), {pool_.variable(node.text)}),
         pool_.apply(signature_.truth_value(true))});
  }
}

void ItemBuilder::check_head(const Expression& lhs, TermId built) {
  const Name name = lhs.name(lhs.root());
  if (pool_.is_variable(built)) {
    name.fail("the left-hand side is the variable " + quote(pool_.text(built)) +
              ", so no term would have a normal form");
  }
  const runtime::SymbolInfo& head = signature_[pool_.symbol(built)];
  if (head.literal || (head.predefined && head.arity() == 0)) {
    name.fail(quote(head.name) + " is a value in a file that uses operators or literals, " +
              "and cannot have rules");
  }
  syntax_.unconfirmed.erase(head.name);
}

/// `gcd(a, b) -> gcd(b, a mod b)` is a rule about two constants, which nobody means.
void ItemBuilder::warn_of_constants(const WrittenRule& rule) {
  std::vector<const Expression*> patterns{&rule.lhs};
  std::vector<const Expression*> others{&rule.rhs};
  for (const auto& [kind, left, right] : rule.conditions) {
    others.push_back(&left);
    if (right) (kind == Condition::Kind::matches ? patterns : others).push_back(&*right);
  }
  std::map<std::string_view, std::size_t> uses;
  std::set<std::string_view> computed_with;
  for (const Expression* expression : others) {
    std::vector<std::string_view> done;
    for (const ExpressionNode& node : expression->nodes) {
      const runtime::Symbol symbol = find_symbol(signature_, node.text, node.arity);
      if (symbol && signature_[symbol].predefined && !is_one_of(node.text, {"==", "!=", "++"})) {
        computed_with.insert(done.end() - node.arity, done.end());
      }
      done.resize(done.size() - node.arity);
      ++uses[done.emplace_back(node.text)];
    }
  }

  std::vector<std::string> names;
  std::size_t offset = 0;
  for (const Expression* pattern : patterns) {
    for (const ExpressionNode& node : pattern->nodes) {
      const bool is_repeated_letter =
          node.text.size() == 1 && node.text != "z" && ++uses[node.text] > 1;
      if (node.kind != ExpressionNode::Kind::name ||
          !(is_repeated_letter || computed_with.contains(node.text)) ||
          syntax_.unconfirmed.erase(node.text) == 0) {
        continue;
      }
      if (names.empty()) offset = node.offset;
      names.push_back(node.text);
    }
  }
  if (names.empty()) return;
  std::string line = "vars";
  for (const std::string& name : names) line.append(" ").append(name);
  into_.warnings.push_back(rule.lhs.source->warning(
      offset, list_names(names) + (names.size() == 1 ? " is a constant" : " are constants") +
                  ", unless " + quote(line) + " comes before the first use"));
}

}  // namespace setjit::formats
