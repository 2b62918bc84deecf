#include "formats/plain/syntax.hpp"

#include <ostream>
#include <span>
#include <utility>

#include <tsl/robin_set.h>

#include <setjit/error.hpp>

#include "formats/first_order/variable_names.hpp"
#include "formats/text/powers.hpp"

namespace setjit::formats {
namespace {

/// The rule with `s` in the place of each `s^20`, so that a power declares its symbol.
ParsedRule without_exponents(ParsedRule rule) {
  const auto shorten = [](ParsedTerm& term) {
    for (NameToken& word : term.words) {
      if (const auto power = split_power(term.name(word))) word.size = power->base.size();
    }
  };
  shorten(rule.lhs);
  shorten(rule.rhs);
  for (ParsedCondition& condition : rule.conditions) {
    shorten(condition.left);
    shorten(condition.right);
  }
  return rule;
}

/// By symbol: whether reading `rules` would declare it as it is.
std::vector<bool> declared_by_use(const automaton::RuleSet& set,
                                  std::span<const automaton::Rule> rules) {
  std::vector<automaton::TermId> sides;
  for (const automaton::Rule& rule : rules) {
    sides.insert(sides.end(), {rule.lhs, rule.rhs});
    for (const auto& [kind, left, right] : rule.conditions)
      sides.insert(sides.end(), {left, right});
  }
  std::vector<bool> declared(set.signature.symbol_count());
  for (const automaton::TermId term : set.pool.subterms(sides)) {
    const runtime::Symbol symbol = set.pool.symbol(term);
    if (!symbol) continue;
    const std::string& name = set.signature[symbol].name;
    declared[symbol.index()] = set.signature[symbol].arity() > 0 ||
                               !(looks_like_variable(name) || name == "z" || name == "_");
  }
  return declared;
}

}  // namespace

void PlainSyntax::read_rule(const Snippet& snippet, detail::Specification& into) const {
  const Source source(snippet);
  const ParsedRule rule = parse_whole_rule(source);
  const auto syntax = std::make_shared<PlainSyntax>(*this);
  automaton::RuleSet rules = into.rules;
  syntax->declare_and_add(rule, rules);
  into.rules = std::move(rules);
  into.syntax = syntax;
}

std::vector<std::string> PlainSyntax::declare_and_add(const ParsedRule& rule,
                                                      automaton::RuleSet& into) {
  std::vector<std::string> added;
  for (const Name& name : apparent_variables(rule.lhs)) {
    if (variables.contains(name.text) || !into.signature.named(name.text).empty()) continue;
    declare_variable(into.signature, variables, name, runtime::any_sort);
    added.emplace_back(name.text);
  }
  check_names(rule, into.signature);
  for (const NameToken& word : new_symbols(without_exponents(rule), into.signature, variables)) {
    declare_unsorted(into.signature, variables, Name::of(*rule.lhs.source, word), word.arity);
  }
  add_rule(rule, into);
  return added;
}

/// Refuses the names that would be read otherwise than their writer is likely to mean them.
void PlainSyntax::check_names(const ParsedRule& rule, const runtime::Signature& signature) const {
  const std::string_view head = rule.lhs.name(rule.lhs.words.front());
  tsl::robin_set<std::string_view> symbols{head};
  for (const ParsedTerm* term : rule.terms()) {
    for (const NameToken& word : term->words) {
      const Name name = Name::of(*term->source, word);
      if (has_brackets(*term, word)) {
        if (variables.contains(name.text)) {
          name.fail(quote(name.text) + " is a variable, and takes no arguments");
        }
        symbols.insert(name.text);
      }
      if (variables.contains(name.text) || symbols.contains(name.text) ||
          !signature.named(name.text).empty()) {
        continue;
      }
      if (name.text == "_") name.fail("there is no wildcard; use a variable, such as x");
      if (looks_like_variable(name.text)) {
        name.fail(quote(name.text) +
                  " is taken as a variable, but does not occur in the left-hand side; write " +
                  quote(std::string(name.text) + "()") + " for a constant");
      }
    }
  }
}

std::vector<NameToken> PlainSyntax::new_symbols_of(ParsedTerm term,
                                                   const runtime::Signature& signature) const {
  const ParsedRule lone_side = without_exponents({.lhs = std::move(term)});
  std::vector<NameToken> words = new_symbols(lone_side, signature, variables);
  std::erase_if(words, [&](const NameToken& word) {
    return word.arity == 0 || !nearest_symbol(signature, lone_side.lhs.name(word)).name().empty();
  });
  return words;
}

void PlainSyntax::print_file(std::ostream& out, const detail::Specification& specification) const {
  print_additions(out, specification, no_plain_rules());
  const automaton::PoolView view(specification.rules.signature, specification.rules.pool);
  for (const automaton::TermId term : specification.terms) {
    print_term(out, view, term.index());
    // Without brackets, a constant `if` would start a condition of the rule above it.
    const runtime::TermView::Head head = view.head(term.index());
    out << (head.arity == 0 && head.name == "if" ? "()\n" : "\n");
  }
}

void PlainSyntax::print_additions(std::ostream& out, const detail::Specification& specification,
                                  const detail::Specification& earlier) const {
  const auto print_line = [&](std::string_view keyword, const std::string& items) {
    if (!items.empty()) out << keyword << items << '\n';
  };
  const automaton::RuleSet& set = specification.rules;
  const auto rules = std::span(set.rules).subspan(earlier.rules.rules.size());

  const Variables& known = dynamic_cast<const FirstOrderSyntax&>(*earlier.syntax).variables;
  std::string names;
  for (const auto& [name, sorts] : variables) {
    if (!known.contains(name)) names.append(" ").append(name);
  }
  print_line("vars", names);

  const std::vector<bool> is_implied = declared_by_use(set, rules);
  std::string symbols;
  for (std::size_t i = earlier.rules.signature.symbol_count(); i < is_implied.size(); ++i) {
    const runtime::SymbolInfo& symbol = set.signature[runtime::Symbol{i}];
    if (!is_implied[i]) symbols += ' ' + symbol.name + '/' + std::to_string(symbol.arity());
  }
  print_line("symbols", symbols);

  for (const automaton::Rule& rule : rules) {
    print_rule(out, set, rule);
    out << '\n';
  }
}

std::vector<NewSymbol> symbols_to_declare(const detail::Specification& specification,
                                          std::string_view term) {
  const auto* syntax = dynamic_cast<const PlainSyntax*>(specification.syntax.get());
  if (syntax == nullptr) return {};
  try {
    const Source source(Snippet{term});
    Lexer lexer(source, syntax->scanner());
    ParsedTerm parsed = parse_call(lexer);
    if (!lexer.at(TokenKind::end)) return {};
    std::vector<NewSymbol> symbols;
    for (const NameToken& word :
         syntax->new_symbols_of(std::move(parsed), specification.rules.signature)) {
      const std::string_view name = Name::of(source, word).text;
      if (syntax->is_name(name)) symbols.push_back({std::string(name), word.arity});
    }
    return symbols;
  } catch (const InputError&) {
    return {};
  }
}

detail::Specification no_plain_rules() { return {.syntax = std::make_shared<PlainSyntax>()}; }

}  // namespace setjit::formats
