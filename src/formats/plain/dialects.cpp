#include "formats/plain/dialects.hpp"

#include <algorithm>
#include <unordered_set>

#include <setjit/error.hpp>

#include "formats/plain/operator_syntax.hpp"
#include "formats/plain/prelude.hpp"

namespace setjit::formats {
namespace {

using automaton::TermId;
using runtime::Symbol;

/// Copies the rules and terms. `make` gives each subterm in the new pool, over copied arguments.
void copy_contents(const detail::Specification& from, detail::Specification& to,
                   const std::function<TermId(TermId, std::span<const TermId>)>& make) {
  std::vector<TermId> copies;
  std::vector<TermId> arguments;
  while (copies.size() < from.rules.pool.size()) {
    arguments.clear();
    for (const TermId argument : from.rules.pool.arguments(TermId{copies.size()})) {
      arguments.push_back(copies[argument.index()]);
    }
    copies.push_back(make(TermId{copies.size()}, arguments));
  }
  const auto replace = [&](TermId& term) { term = copies[term.index()]; };
  to.rules.rules = from.rules.rules;
  for (automaton::Rule& rule : to.rules.rules) {
    replace(rule.lhs);
    replace(rule.rhs);
    for (automaton::Condition& condition : rule.conditions) {
      replace(condition.left);
      replace(condition.right);
    }
  }
  to.terms = from.terms;
  std::ranges::for_each(to.terms, replace);
  to.warnings = from.warnings;
  to.files = from.files;
  to.notes = from.notes;
}

/// What another format lacks in these terms, or nothing.
std::string first_built_in(const automaton::RuleSet& rules, std::span<const TermId> terms) {
  for (const TermId term : rules.pool.subterms(terms)) {
    const runtime::TermView::Head head =
        automaton::PoolView(rules.signature, rules.pool).head(term.index());
    if (head.kind == runtime::TermKind::literal && !is_numeral(head.name)) {
      return "the literal " + quote(head.name);
    }
    if (head.arity == 0 || !rules.signature[head.symbol].predefined) continue;
    const std::string_view type = tested_type(rules.signature[head.symbol]);
    return type.empty() ? "the built-in " + quote(head.name) : "the type " + quote(type);
  }
  return {};
}

void refuse_built_ins(const detail::Specification& specification, const OperatorSyntax& syntax) {
  const std::string refusal = " can be written only in plain rules";
  const automaton::RuleSet& rules = specification.rules;
  const auto has_rules = [&](TermId term) {
    const Symbol symbol = rules.pool.symbol(term);
    return symbol && syntax.with_rules.contains(rules.signature[symbol].name);
  };
  for (const automaton::Rule& rule : rules.rules) {
    std::vector<TermId> sides{rule.lhs, rule.rhs};
    std::string lacking;
    for (const auto& [kind, left, right] : rule.conditions) {
      sides.insert(sides.end(), {left, right});
      // The other formats may rewrite such a pattern.
      if (kind == automaton::Condition::Kind::matches &&
          std::ranges::any_of(rules.pool.subterms(right), has_rules)) {
        lacking = "':=' with a pattern that holds a symbol with rules";
      }
    }
    if (lacking.empty()) lacking = first_built_in(rules, sides);
    if (lacking.empty()) continue;
    throw InputError(rule.place.file, rule.place.line, rule.place.column, lacking + refusal);
  }
  if (const std::string lacking = first_built_in(rules, specification.terms); !lacking.empty()) {
    throw Error(lacking + ", in one of the file's terms," + refusal);
  }
  if (syntax.default_strategy() != Strategy::outermost)
    throw Error("the line 'strategy'" + refusal);
}

}  // namespace

bool has_operators(const detail::Specification& specification) {
  return dynamic_cast<const OperatorSyntax*>(specification.syntax.get()) != nullptr;
}

bool needs_operators(const detail::Specification& specification, std::string_view term) {
  const auto* syntax = dynamic_cast<const PlainSyntax*>(specification.syntax.get());
  if (syntax == nullptr || has_operators(specification)) return false;
  const runtime::Signature& signature = specification.rules.signature;
  const Source source(Snippet{term});
  const bool is_call = syntax->parse_if_call(source).has_value();
  // Where there are no rules, `max(1, 2)` and `5-3` can have no other meaning.
  if (is_call && signature.symbol_count() != 0) return false;
  try {
    Tokens tokens(source, syntax->vocabulary(signature));
    const Expression parsed = parse_whole_expression(tokens);
    return !is_call || std::ranges::any_of(parsed.nodes, [&](const ExpressionNode& node) {
      return is_function(node.text, node.arity) ||
             (node.arity == 2 && tokens.vocabulary().operators.contains(node.text));
    });
  } catch (const InputError&) {
    return false;
  }
}

detail::Specification with_operators(const detail::Specification& names_only, const Source& cause) {
  const auto& earlier = dynamic_cast<const PlainSyntax&>(*names_only.syntax);
  const automaton::RuleSet& from = names_only.rules;
  const auto syntax = std::make_shared<OperatorSyntax>();
  detail::Specification to{.rules = {.signature = prelude_signature()}, .syntax = syntax};
  runtime::Signature& signature = to.rules.signature;
  const auto refuse = [&](const std::string& name) {
    cause.fail(skip_blanks(cause.text(), 0, {}),
               "operators and literals cannot be used with these rules, which give " + quote(name) +
                   " a meaning of their own");
  };
  for (const auto& [name, sorts] : syntax->variables = earlier.variables) {
    if (!syntax->is_name(name) || !signature.named(name).empty()) refuse(name);
  }

  std::vector<TermId> patterns;
  for (const automaton::Rule& rule : from.rules) {
    patterns.push_back(rule.lhs);
    syntax->with_rules.insert(from.signature[from.pool.symbol(rule.lhs)].name);
  }
  std::unordered_set<Symbol> matched;
  for (const TermId term : from.pool.subterms(patterns)) matched.insert(from.pool.symbol(term));

  std::vector<Symbol> symbols;
  while (symbols.size() < from.signature.symbol_count()) {
    const Symbol old{symbols.size()};
    const std::string& name = from.signature[old].name;
    const std::size_t arity = from.signature[old].arity();
    const bool is_value = arity == 0 && !syntax->with_rules.contains(name);
    const bool is_declared = earlier.declared.contains(name);
    if (from.signature[old].is_from_term) break;
    if (is_value && is_numeral(name)) {
      symbols.push_back(signature.literal(name));
    } else if (!signature.named(name).empty()) {
      symbols.push_back(find_symbol(signature, name, arity));
      if (!symbols.back() || (arity == 0 && !is_value)) refuse(name);
    } else {
      if (!syntax->is_name(name) && (name != "if" || arity == 0)) refuse(name);
      const bool is_own = matched.contains(old) || is_declared;
      symbols.push_back(signature.add_symbol(symbol_named(name, arity, !is_own)));
      if (is_value && matched.contains(old) && !is_declared) syntax->unconfirmed.insert(name);
    }
  }

  copy_contents(names_only, to, [&](TermId term, std::span<const TermId> arguments) {
    automaton::TermPool& pool = to.rules.pool;
    if (!from.pool.is_variable(term)) {
      return pool.apply(symbols[from.pool.symbol(term).index()], arguments);
    }
    // A constant that only a term has was read as a variable.
    const std::string& name = from.pool.text(term);
    if (const Symbol truth = find_symbol(signature, name, 0)) return pool.apply(truth);
    return is_numeral(name) ? pool.literal(name) : pool.variable(name);
  });
  return to;
}

detail::Specification without_operators(const detail::Specification& specification) {
  const auto* syntax = dynamic_cast<const OperatorSyntax*>(specification.syntax.get());
  if (syntax == nullptr) return specification;
  refuse_built_ins(specification, *syntax);
  const automaton::RuleSet& from = specification.rules;
  const auto names_only = std::make_shared<PlainSyntax>();
  names_only->variables = syntax->variables;
  detail::Specification to{.syntax = names_only};
  const auto symbol_for = [&](std::string_view name, std::size_t arity) {
    const Symbol known = find_symbol(to.rules.signature, name, arity);
    return known ? known : to.rules.signature.add_symbol(symbol_named(name, arity, false));
  };
  for (std::uint32_t i = 0; i < from.signature.symbol_count(); ++i) {
    const runtime::SymbolInfo& info = from.signature[Symbol{i}];
    if (info.is_own()) symbol_for(info.name, info.arity());
  }
  const automaton::PoolView view(from.signature, from.pool);
  copy_contents(specification, to, [&](TermId term, std::span<const TermId> arguments) {
    const std::string_view name = view.head(term.index()).name;
    return from.pool.is_variable(term)
               ? to.rules.pool.variable(name)
               : to.rules.pool.apply(symbol_for(name, arguments.size()), arguments);
  });
  return to;
}

}  // namespace setjit::formats
