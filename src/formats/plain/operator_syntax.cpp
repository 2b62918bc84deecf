#include "formats/plain/operator_syntax.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <ostream>
#include <sstream>

#include "formats/plain/item_builder.hpp"
#include "formats/plain/prelude.hpp"
#include "formats/plain/printer.hpp"
#include "formats/plain/readers.hpp"
#include "formats/text/powers.hpp"

namespace setjit::formats {

using automaton::TermId;

namespace {

/// Whether a name holds a quote, a minus or a times sign as a word processor writes it.
bool has_typeset_sign(std::string_view name) {
  return std::ranges::any_of(
      std::array{"\u201C", "\u201D", "\u2212", "\u2013", "\u00D7", "\u00F7"},
      [&](const char* sign) { return name.find(sign) != std::string_view::npos; });
}

}  // namespace

TermId fold_expression(
    const Expression& expression,
    const std::function<TermId(const ExpressionNode&, std::span<const TermId>)>& make) {
  std::vector<TermId> done;
  for (const ExpressionNode& node : expression.nodes) {
    const TermId term = make(node, std::span(done).last(node.arity));
    done.resize(done.size() - node.arity);
    done.push_back(term);
  }
  return done.back();
}

TermId apply_layers(const Expression& expression, const ExpressionNode& node,
                    runtime::Symbol symbol, std::span<const TermId> arguments,
                    automaton::TermPool& pool) {
  if (node.layers == 1) return pool.apply(symbol, arguments);
  if (node.arity != 1) {
    expression.name(node).fail(quote(node.text) + " has no powers, since it takes " +
                               describe_arity(node.arity));
  }
  expression.source->check(written_out_limit, pool.size() + node.layers, node.offset);
  TermId term = arguments.front();
  for (std::uint32_t i = 0; i < node.layers; ++i) term = pool.apply(symbol, {term});
  return term;
}

runtime::Symbol known_symbol(const Expression& expression, const ExpressionNode& node,
                             const runtime::Signature& signature) {
  const runtime::Symbol symbol = find_symbol(signature, node.text, node.arity);
  if (const auto& others = signature.named(node.text); !symbol && !others.empty()) {
    check_arity(expression.name(node), signature[others.front()].arity(), node.arity);
  }
  return symbol;
}

void refuse_near_literal(const Name& name) {
  if (has_typeset_sign(name.text)) {
    name.fail(quote(name.text) + " would be a name; write quotes and operators in ASCII");
  }
  if (!is_digit(name.text.front())) return;
  name.fail(quote(name.text) + " is no number" +
            (std::ranges::all_of(name.text, is_digit) ? ", since it starts with a zero" : "") +
            "; the line " + quote("symbols " + std::string(name.text) + "/0") + " makes it a name");
}

bool OperatorSyntax::is_name(std::string_view name) const {
  if (!PlainSyntax::is_name(name) || name == "if") return false;
  const std::string terminated(name);
  return !number_literal(name.substr(0, scan_plain(terminated, 0).size));
}

TermId OperatorSyntax::build_term(const Expression& term, const runtime::Signature& signature,
                                  std::span<const Parameter> parameters, const Declare& declare,
                                  automaton::TermPool& pool) const {
  std::map<std::string_view, std::pair<std::size_t, runtime::Symbol>> unknown;
  const auto new_symbol = [&](const Name& name, std::size_t arity) {
    NearestName nearest(name.text);
    for (const std::string& known : with_rules) {
      if (find_symbol(signature, known, arity)) nearest.consider(known);
    }
    if (!nearest.name().empty() && !is_function(name.text, arity)) {
      name.fail("unknown symbol " + quote(name.text) + nearest.hint());
    }
    return declare(name, arity);
  };
  return fold_expression(term, [&](const ExpressionNode& node, std::span<const TermId> arguments) {
    if (node.kind == ExpressionNode::Kind::literal) return pool.literal(node.text);
    const Name name = term.name(node);
    if (node.type) name.fail("a type stands only in a pattern");
    if (variables.contains(node.text) ||
        std::ranges::count(parameters, node.text, &Parameter::name) != 0) {
      if (node.arity > 0) name.fail(quote(node.text) + " is a variable, and takes no arguments");
      return pool.variable(node.text);
    }
    runtime::Symbol symbol = known_symbol(term, node, signature);
    if (!symbol) {
      auto& [arity, made] = unknown.try_emplace(node.text, node.arity, symbol).first->second;
      check_arity(name, arity, node.arity);
      if (arity == 0) {
        refuse_near_literal(name);
        return pool.variable(node.text);
      }
      symbol = made ? made : made = new_symbol(name, arity);
    }
    return apply_layers(term, node, symbol, arguments, pool);
  });
}

TermId OperatorSyntax::read_term(const Snippet& snippet, const runtime::Signature& signature,
                                 std::span<Parameter> parameters, automaton::TermPool& pool) const {
  const Source source(snippet);
  Tokens tokens(source, vocabulary(signature));
  for (const Parameter& parameter : parameters) tokens.note_variable(parameter.name);
  const Expression term = parse_whole_expression(tokens);
  if (snippet.warnings != nullptr) warn_of_percent(tokens, *snippet.warnings);
  const auto add_late = [&](const Name& name, std::size_t arity) {
    return late_symbol(signature, name, symbol_named(name.text, arity));
  };
  return build_term(term, signature, parameters, add_late, pool);
}

std::vector<NewSymbol> OperatorSyntax::symbols_to_declare(
    const Source& term, const runtime::Signature& signature) const {
  std::vector<NewSymbol> symbols;
  const auto collect = [&](const Name& name, std::size_t arity) {
    if (!is_function(name.text, arity) && is_name(name.text)) {
      symbols.push_back({std::string(name.text), arity});
    }
    return signature.truth_value(true);  // Any will do, as the term is not kept.
  };
  Tokens tokens(term, vocabulary(signature));
  automaton::TermPool pool;
  build_term(parse_whole_expression(tokens), signature, {}, collect, pool);
  return symbols;
}

std::string OperatorSyntax::sort_of(const Snippet& snippet, const runtime::Signature& signature,
                                    std::span<Parameter> parameters) const {
  automaton::TermPool pool;
  read_term(snippet, signature, parameters, pool);
  return {};
}

std::vector<std::string> OperatorSyntax::describe(std::string_view name,
                                                  const runtime::Signature& signature) const {
  const std::string subject = std::string(name) + " is a";
  if (const auto found = operators.find(name); found != operators.end()) {
    return {subject + "n operator of precedence " + std::to_string(found->second.precedence)};
  }
  const std::vector<runtime::Symbol>& known = signature.named(name);
  if (known.empty() ? !variables.contains(name) : signature[known.front()].predefined) {
    constexpr std::size_t widest_function = 3;
    for (std::size_t arity = 1; arity <= widest_function; ++arity) {
      if (!is_function(name, arity)) continue;
      return {subject + " built-in function with " + describe_arity(arity)};
    }
  }
  return PlainSyntax::describe(name, signature);
}

OwnNames OperatorSyntax::own_names(const runtime::Signature& signature) const {
  OwnNames own{0, 0};
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    own.symbols += signature[runtime::Symbol{i}].is_own() ? 1 : 0;
  }
  return own;
}

automaton::RuleSet OperatorSyntax::runnable(const automaton::RuleSet& rules,
                                            const Options& options) const {
  automaton::RuleSet all = rules;
  add_logic(all, options.strategy != Strategy::sabre);
  if (options.strategy == Strategy::outermost) normalise_subjects(all);
  return all;
}

void OperatorSyntax::read_rule(const Snippet& snippet, detail::Specification& into) const {
  const Source source(snippet);
  const auto syntax = std::make_shared<OperatorSyntax>(*this);
  detail::Specification extended = into;
  extended.syntax = syntax;
  Tokens tokens(source, syntax->vocabulary(extended.rules.signature));
  tokens.note_heads();
  const PlainItem item = parse_item(tokens);
  if (std::holds_alternative<Expression>(item)) tokens.expected("'->'");
  if (!tokens.at(TokenKind::end)) tokens.expected("the end of the rule");
  ItemBuilder(*syntax, extended).add(item);
  warn_of_percent(tokens, extended.warnings);
  into = std::move(extended);
}

void OperatorSyntax::print_term(std::ostream& out, const runtime::TermView& view,
                                runtime::TermView::Handle term) const {
  print_with(operators, out, view, term);
}

void OperatorSyntax::print_rule(std::ostream& out, const automaton::RuleSet& rules,
                                const automaton::Rule& rule) const {
  print_with(operators, out, rules, rule);
}

void OperatorSyntax::print_file(std::ostream& out,
                                const detail::Specification& specification) const {
  print_additions(out, specification, no_plain_rules());
  print_terms(out, specification, "");
}

void OperatorSyntax::print_additions(std::ostream& out, const detail::Specification& specification,
                                     const detail::Specification& earlier) const {
  const auto* before = dynamic_cast<const OperatorSyntax*>(earlier.syntax.get());
  const OperatorSyntax blank;
  const OperatorSyntax& known = before == nullptr ? blank : *before;
  std::ostringstream text;
  if (strategy && strategy != known.strategy) {
    text << "strategy " << strategy_words.at(static_cast<std::size_t>(*strategy)) << '\n';
  }
  print_declarations(text, specification, earlier, [&](const runtime::SymbolInfo& symbol) {
    return symbol.name.find('-') != std::string::npos || is_digit(symbol.name.front()) ||
           is_function(symbol.name, symbol.arity()) || symbol.name == "op" ||
           has_typeset_sign(symbol.name) ||
           (symbol.arity() == 0 && symbol.name.size() == 1 && !unconfirmed.contains(symbol.name));
  });
  for (const auto& [name, fixity] : operators) {
    if (known.operators.contains(name)) continue;
    text << "op " << name << " prec " << fixity.precedence
         << (fixity.grouping == Grouping::right ? " groups right\n" : "\n");
  }
  print_added_rules(text, specification, earlier);
  if (before == nullptr && has_only_names(Source(text.str(), {}))) out << use_line << '\n';
  out << text.view();
}

}  // namespace setjit::formats
