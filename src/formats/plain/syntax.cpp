#include "formats/plain/syntax.hpp"

#include <algorithm>
#include <ostream>
#include <span>
#include <utility>

#include <tsl/robin_set.h>

#include <setjit/error.hpp>

#include "formats/first_order/variable_names.hpp"
#include "formats/plain/dialects.hpp"
#include "formats/plain/items.hpp"
#include "formats/plain/prelude.hpp"
#include "formats/text/powers.hpp"

namespace setjit::formats {
namespace {

std::string_view without_exponent(std::string_view name) {
  const std::optional<Power> power = split_power(name);
  return power ? power->base : name;
}

/// The rule with `s` in the place of each `s^20`, so that a power declares its symbol.
ParsedRule without_exponents(ParsedRule rule) {
  const auto shorten = [](ParsedTerm& term) {
    for (NameToken& word : term.words) word.size = without_exponent(term.name(word)).size();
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

std::optional<ParsedTerm> PlainSyntax::parse_if_call(const Source& source) const {
  try {
    Lexer lexer(source, scanner());
    ParsedTerm term = parse_call(lexer);
    return lexer.at(TokenKind::end) ? std::optional(std::move(term)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Vocabulary PlainSyntax::vocabulary(const runtime::Signature& signature) const {
  static const Operators operators = predefined_operators();
  return {operators, signature, variables};
}

automaton::TermId PlainSyntax::read_term(const Snippet& snippet,
                                         const runtime::Signature& signature,
                                         std::span<Parameter> parameters,
                                         automaton::TermPool& pool) const {
  const Source source(snippet);
  const std::optional<ParsedTerm> term = parse_if_call(source);
  if (!term) {
    Tokens tokens(source, vocabulary(signature));
    parse_whole_expression(tokens);
    source.fail(skip_blanks(source.text(), 0, {}),
                "this term has operators or literals, but the rules were loaded without them; "
                "add the line " +
                    quote(use_line) + " to the rules");
  }
  if (snippet.warnings != nullptr && snippet.text.find('%') != std::string_view::npos) {
    Lexer lexer(source, scanner());
    parse_call(lexer);
    warn_of_percent(lexer, *snippet.warnings);
  }
  Scope names = scope();
  if (std::ranges::any_of(term->words, [&](const NameToken& word) {
        return word.arity > 0 && signature.named(without_exponent(term->name(word))).empty();
      })) {
    for (const NameToken& word : new_symbols_of(*term, signature)) {
      const Name name = Name::of(source, word);
      names.late[name.text] =
          late_symbol(signature, name, symbol_named(name.text, word.arity, false));
    }
  }
  return check_term(*term, signature, names, parameters, pool);
}

void PlainSyntax::read_rule(const Snippet& snippet, detail::Specification& into) const {
  const Source source(snippet);
  std::optional<ParsedRule> rule;
  try {
    rule = parse_whole_rule(source);
  } catch (const InputError&) {
    // A mistake in the text is told before anything that keeps these rules from having operators.
    Tokens tokens(source, vocabulary(into.rules.signature));
    parse_item(tokens);
  }
  detail::Specification extended = rule ? into : with_operators(into, source);
  if (rule) {
    const auto syntax = std::make_shared<PlainSyntax>(*this);
    syntax->declare_and_add(*rule, extended);
    extended.syntax = syntax;
    Lexer lexer(source, scanner());
    parse_rule(lexer);
    warn_of_percent(lexer, extended.warnings);
  } else {
    std::shared_ptr(extended.syntax)->read_rule(snippet, extended);
  }
  into = std::move(extended);
}

bool PlainSyntax::reads_as_subtraction(const NameToken& word, std::string_view name) const {
  const std::size_t hyphen = name.find('-');
  return hyphen != std::string_view::npos &&
         (variables.contains(name.substr(0, hyphen)) ||
          (word.arity == 0 && variables.contains(name.substr(name.rfind('-') + 1))));
}

std::vector<std::string> PlainSyntax::declare_and_add(const ParsedRule& rule,
                                                      detail::Specification& specification) {
  automaton::RuleSet& into = specification.rules;
  std::vector<std::string> added;
  for (const Name& name : apparent_variables(rule.lhs)) {
    if (variables.contains(name.text) || !into.signature.named(name.text).empty()) continue;
    declare_variable(into.signature, variables, name, runtime::any_sort);
    added.emplace_back(name.text);
  }
  check_names(rule, into.signature);
  for (const NameToken& word : new_symbols(without_exponents(rule), into.signature, variables)) {
    const Name name = Name::of(*rule.lhs.source, word);
    declare_unsorted(into.signature, variables, name, word.arity);
    if (word.offset == rule.lhs.words.front().offset || !reads_as_subtraction(word, name.text)) {
      continue;
    }
    specification.warnings.push_back(name.source->warning(
        name.offset, quote(name.text) + " is a name, since these rules use no operator; " +
                         "to subtract, put blanks around the '-'"));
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
      refuse_near_variable(name);
    }
  }
}

std::vector<NameToken> PlainSyntax::new_symbols_of(ParsedTerm term,
                                                   const runtime::Signature& signature) const {
  const ParsedRule lone_side = without_exponents({.lhs = std::move(term)});
  std::vector<NameToken> words = new_symbols(lone_side, signature, variables);
  std::erase_if(words, [&](const NameToken& word) {
    return word.arity == 0 ||
           find_symbol(signature, nearest_symbol(signature, lone_side.lhs.name(word)).name(),
                       word.arity);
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
  print_declarations(out, specification, earlier, [](const auto& /*symbol*/) { return false; });
  print_added_rules(out, specification, earlier);
}

void PlainSyntax::print_declarations(
    std::ostream& out, const detail::Specification& specification,
    const detail::Specification& earlier,
    const std::function<bool(const runtime::SymbolInfo&)>& needs_line) const {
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
  for (std::size_t i = 0; i < is_implied.size(); ++i) {
    const runtime::SymbolInfo& symbol = set.signature[runtime::Symbol{i}];
    const runtime::Symbol before =
        find_symbol(earlier.rules.signature, symbol.name, symbol.arity());
    const bool is_new = !before || earlier.rules.signature[before].predefined;
    if (is_new && symbol.is_own() && scans_as_name(symbol.name) &&
        (!is_implied[i] || needs_line(symbol))) {
      symbols += ' ' + symbol.name + '/' + std::to_string(symbol.arity());
    }
  }
  print_line("symbols", symbols);
}

void PlainSyntax::print_added_rules(std::ostream& out, const detail::Specification& specification,
                                    const detail::Specification& earlier) const {
  const automaton::RuleSet& set = specification.rules;
  for (const automaton::Rule& rule : std::span(set.rules).subspan(earlier.rules.rules.size())) {
    print_rule(out, set, rule);
    out << '\n';
  }
}

std::vector<NewSymbol> PlainSyntax::symbols_to_declare(const Source& term,
                                                       const runtime::Signature& signature) const {
  std::vector<NewSymbol> symbols;
  std::optional<ParsedTerm> parsed = parse_if_call(term);
  if (!parsed) return symbols;
  for (const NameToken& word : new_symbols_of(*std::move(parsed), signature)) {
    const std::string_view name = Name::of(term, word).text;
    if (is_name(name)) symbols.push_back({std::string(name), word.arity});
  }
  return symbols;
}

std::vector<NewSymbol> symbols_to_declare(const detail::Specification& specification,
                                          std::string_view term) {
  const auto* syntax = dynamic_cast<const PlainSyntax*>(specification.syntax.get());
  if (syntax == nullptr) return {};
  try {
    return syntax->symbols_to_declare(Source(Snippet{term}), specification.rules.signature);
  } catch (const InputError&) {
    return {};
  }
}

void refuse_near_variable(const Name& name) {
  if (name.text == "_") name.fail("there is no wildcard; use a variable, such as x");
  if (!looks_like_variable(name.text)) return;
  name.fail(quote(name.text) +
            " is taken as a variable, but does not occur in the left-hand side; write " +
            quote(std::string(name.text) + "()") + " for a constant");
}

runtime::Symbol late_symbol(const runtime::Signature& signature, const Name& name,
                            runtime::SymbolInfo info) {
  name.source->check(symbol_limit, signature.symbol_count(), name.offset);
  return signature.late_symbol(std::move(info));
}

detail::Specification no_plain_rules() { return {.syntax = std::make_shared<PlainSyntax>()}; }

}  // namespace setjit::formats
