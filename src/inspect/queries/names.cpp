#include "inspect/queries/names.hpp"

#include <algorithm>
#include <utility>

#include "formats/first_order/declarations.hpp"
#include "formats/plain/syntax.hpp"
#include "library/access.hpp"

namespace setjit::inspect {
namespace {

const automaton::RuleSet& rule_set(const Trs& trs) {
  return detail::Access::specification(trs).rules;
}

/// `defined by rules 1 and 2`, or nothing where no numbered rule is one of a symbol with this name.
std::string list_rules_of(const automaton::RuleSet& rules, std::string_view name) {
  std::vector<std::string> numbers;
  for (std::size_t i = 0; i < rules.rules.size() && !rules.rules[i].built_in; ++i) {
    if (rules.signature[rules.pool.symbol(rules.rules[i].lhs)].name != name) continue;
    numbers.push_back(std::to_string(i + 1));
  }
  if (numbers.empty()) return {};
  return (numbers.size() == 1 ? "defined by rule " : "defined by rules ") +
         formats::list_names(numbers);
}

}  // namespace

std::size_t symbol_count(const Trs& trs) { return rule_set(trs).signature.symbol_count(); }

std::vector<NamedSymbol> symbols_of(const Trs& trs) {
  const runtime::Signature& signature = rule_set(trs).signature;
  std::vector<NamedSymbol> symbols;
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    const runtime::SymbolInfo& info = signature[runtime::Symbol{i}];
    if (info.is_own()) symbols.push_back({info.name, info.arity()});
  }
  return symbols;
}

std::vector<NamedSymbol> symbols_to_declare(const Trs& trs, std::string_view term) {
  std::vector<NamedSymbol> symbols;
  for (auto& [name, arity] : formats::symbols_to_declare(detail::Access::specification(trs), term))
    symbols.push_back({std::move(name), arity});
  return symbols;
}

bool is_symbol(const Trs& trs, std::string_view name) {
  const runtime::Signature& signature = rule_set(trs).signature;
  return std::ranges::any_of(signature.named(name),
                             [&](runtime::Symbol symbol) { return !signature[symbol].literal; });
}

void require_symbol(const Trs& trs, std::string_view name) {
  formats::find_symbols(rule_set(trs).signature, name);
}

bool is_sort(const Trs& trs, const std::string& name) {
  const formats::Syntax& syntax = *detail::Access::specification(trs).syntax;
  return dynamic_cast<const formats::FirstOrderSyntax&>(syntax).sorts.contains(name);
}

std::vector<std::string> describe_name(const Trs& trs, std::string_view name) {
  std::vector<std::string> lines =
      detail::Access::specification(trs).syntax->describe(name, rule_set(trs).signature);
  if (const std::string rules = list_rules_of(rule_set(trs), name); !rules.empty())
    lines.push_back("  " + rules);
  return lines;
}

std::string hint_for_name(const Trs& trs, std::string_view name) {
  const runtime::Signature& signature = rule_set(trs).signature;
  formats::NearestName nearest = formats::nearest_symbol(signature, name);
  for (std::uint32_t i = 1; i < signature.sort_count(); ++i)
    nearest.consider(signature[runtime::Sort{i}].name);
  return nearest.hint();
}

std::vector<std::size_t> rules_of(const Trs& trs, std::string_view name) {
  const automaton::RuleSet& rules = rule_set(trs);
  std::vector<runtime::Symbol> heads;
  if (!name.empty()) heads = formats::find_symbols(rules.signature, name);
  std::vector<std::size_t> found;
  for (std::size_t index = 0; index < rules.rules.size(); ++index) {
    const automaton::Rule& rule = rules.rules[index];
    if (name.empty() ? !rule.built_in : std::ranges::count(heads, rules.pool.symbol(rule.lhs)) != 0)
      found.push_back(index);
  }
  return found;
}

std::vector<std::string> variables_of_last_rule(const Trs& trs) {
  const automaton::RuleSet& rules = rule_set(trs);
  std::vector<std::string> variables;
  std::vector<automaton::TermId> patterns{rules.rules.back().lhs};
  for (const automaton::Condition& condition : rules.rules.back().conditions) {
    patterns.push_back(condition.right);
  }
  for (const automaton::TermId part : rules.pool.subterms(patterns)) {
    if (rules.pool.is_variable(part)) variables.push_back(rules.pool.text(part));
  }
  std::ranges::sort(variables);
  return variables;
}

}  // namespace setjit::inspect
