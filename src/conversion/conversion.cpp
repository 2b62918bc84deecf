#include "conversion/conversion.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <sstream>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <setjit/error.hpp>

#include "conversion/peers/peers.hpp"
#include "formats/ari/syntax.hpp"
#include "formats/first_order/namer.hpp"
#include "formats/plain/dialects.hpp"
#include "formats/plain/syntax.hpp"
#include "formats/rec/syntax.hpp"
#include "formats/wst/syntax.hpp"
#include "mcrl2/reader.hpp"

namespace setjit::conversion {
namespace {

formats::Spelling spelling_of(const formats::FirstOrderSyntax& syntax) {
  return {[&syntax](std::string_view name) { return syntax.is_name(name); },
          [](std::string_view name) { return formats::spell_out(name); }};
}

/// Makes the same system in another syntax, ready for `formats::FirstOrderSyntax::print_file`:
/// every name is one that the format can write, and every variable is declared with one sort.
/// Symbols and rules keep their numbers.
class Converter {
public:
  Converter(const detail::Specification& from, const formats::FirstOrderSyntax& from_syntax,
            std::shared_ptr<formats::FirstOrderSyntax> syntax)
      : from_(from), from_syntax_(from_syntax), syntax_(std::move(syntax)) {}

  detail::Specification convert() && {
    syntax_->condition_type = from_syntax_.condition_type;
    convert_signature();
    for (const auto& [name, sorts] : from_syntax_.variables) {
      // Among symbols that all have sorts, a variable without one is declared where it is used.
      const bool waits = sorts.back() == runtime::any_sort && !sorts_.empty() &&
                         !sorts_.contains(runtime::any_sort);
      if (!waits) variable(name, sorts.back());
    }
    for (const automaton::Rule& rule : from_.rules.rules) convert_rule(rule);
    for (automaton::TermId term : from_.terms) {
      convert_terms({&term});
      to_.terms.push_back(term);
    }
    to_.syntax = syntax_;
    return std::move(to_);
  }

private:
  using Sort = runtime::Sort;
  using TermId = automaton::TermId;

  Sort sort(Sort from);
  TermId variable(const std::string& name, Sort from_sort);
  void convert_signature();
  void convert_rule(automaton::Rule rule);
  void convert_terms(const std::vector<TermId*>& terms);

  const detail::Specification& from_;
  const formats::FirstOrderSyntax& from_syntax_;
  std::shared_ptr<formats::FirstOrderSyntax> syntax_;
  formats::Namer namer_{spelling_of(*syntax_)};
  formats::Namer sort_namer_{spelling_of(*syntax_)};
  detail::Specification to_;
  std::unordered_map<Sort, Sort> sorts_;
  std::map<std::pair<std::string, Sort>, TermId> variables_;
};

runtime::Sort Converter::sort(Sort from) {
  if (!syntax_->is_sorted()) return runtime::any_sort;
  Sort& to = sorts_[from];
  if (!to) {
    to = formats::declare_sort(to_.rules.signature, syntax_->sorts,
                               sort_namer_.name_for(from_.rules.signature[from].name));
  }
  return to;
}

automaton::TermId Converter::variable(const std::string& name, Sort from_sort) {
  TermId& term = variables_[{name, sort(from_sort)}];
  if (!term) {
    const std::string given = namer_.name_for(name);
    syntax_->variables[given] = {sort(from_sort)};
    term = to_.rules.pool.variable(given);
  }
  return term;
}

void Converter::convert_signature() {
  const runtime::Signature& signature = from_.rules.signature;
  for (std::uint32_t i = runtime::any_sort.index() + 1; i < signature.sort_count(); ++i) {
    sort(Sort{i});
  }
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    namer_.reserve(signature[runtime::Symbol{i}].name);
  }
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    runtime::SymbolInfo symbol = signature[runtime::Symbol{i}];
    symbol.name = namer_.name_for(symbol.name);
    for (Sort& argument : symbol.arguments) argument = sort(argument);
    symbol.result = sort(symbol.result);
    to_.rules.signature.add_symbol(std::move(symbol));
  }
}

void Converter::convert_rule(automaton::Rule rule) {
  using Kind = automaton::Condition::Kind;
  const bool has_rec_conditions = syntax_->is_sorted() || syntax_->format() == Format::plain;
  std::vector<TermId*> terms{&rule.lhs, &rule.rhs};
  for (automaton::Condition& condition : rule.conditions) {
    if (condition.kind == (has_rec_conditions ? Kind::matches : Kind::unequal)) {
      throw InputError(rule.place.file, rule.place.line, rule.place.column,
                       syntax_->is_sorted() ? "REC has no condition that binds a variable"
                       : has_rec_conditions ? "a condition that binds a variable is not converted "
                                              "to plain rules; there it is written 'p := t'"
                                            : "ARI and WST have no condition that terms differ");
    }
    if (condition.kind == Kind::matches) syntax_->condition_type = formats::Relation::reaches;
    terms.insert(terms.end(), {&condition.left, &condition.right});
  }
  convert_terms(terms);
  to_.rules.rules.push_back(std::move(rule));
}

/// The terms share their variables, each of which takes the sort of a position where it stands.
void Converter::convert_terms(const std::vector<TermId*>& terms) {
  const automaton::TermPool& pool = from_.rules.pool;
  std::unordered_map<TermId, TermId> replaced;
  for (const TermId* term : terms) {
    for (const TermId subterm : pool.subterms(*term)) {
      const auto arguments = pool.arguments(subterm);
      for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (!pool.is_variable(arguments[i]) || replaced.contains(arguments[i])) continue;
        replaced[arguments[i]] = variable(pool.text(arguments[i]),
                                          from_.rules.signature[pool.symbol(subterm)].arguments[i]);
      }
    }
  }
  for (TermId* term : terms) {
    if (pool.is_variable(*term) && !replaced.contains(*term)) {
      const auto declared = from_syntax_.variables.find(pool.text(*term));
      const bool known = declared != from_syntax_.variables.end();
      replaced[*term] =
          variable(pool.text(*term), known ? declared->second.back() : runtime::any_sort);
    }
    *term = to_.rules.pool.copy(pool, *term, replaced);
  }
}

std::shared_ptr<formats::FirstOrderSyntax> syntax_for(Format format) {
  if (format == Format::ari) return std::make_shared<formats::AriSyntax>();
  if (format == Format::plain) return std::make_shared<formats::PlainSyntax>();
  if (format != Format::wst) return std::make_shared<formats::RecSyntax>(format);
  auto syntax = std::make_shared<formats::WstSyntax>();
  syntax->has_condition_type = true;
  return syntax;
}

std::string converted(const detail::Specification& specification, Format format) {
  const auto* syntax = dynamic_cast<const formats::FirstOrderSyntax*>(specification.syntax.get());
  if (syntax == nullptr) {
    if (format == Format::mcrl2) return mcrl2::text_of(specification);
    throw Error("an mCRL2 model can be written only as mCRL2: no other format has its built-ins");
  }
  if (specification.meta_skipped) {
    throw Error("the terms of a META block would be lost: read the file with run_meta");
  }
  if (format == Format::maude) return maude_file(specification);
  if (format == Format::mcrl2) return mcrl2_file(specification);

  const std::shared_ptr<formats::FirstOrderSyntax> target = syntax_for(format);
  std::ostringstream text;
  target->print_file(text, Converter(specification, *syntax, target).convert());
  return std::move(text).str();
}

}  // namespace

std::string to_text(const detail::Specification& specification, Format format) {
  if (format == Format::detect) format = specification.syntax->format();
  if (specification.syntax->format() != Format::plain) return converted(specification, format);
  detail::Specification own = specification;
  own.rules.signature.forget_late_symbols();
  if (format != Format::plain || !formats::has_operators(own)) {
    return converted(formats::without_operators(own), format);
  }
  std::ostringstream text;
  dynamic_cast<const formats::PlainSyntax&>(*own.syntax).print_file(text, own);
  return std::move(text).str();
}

}  // namespace setjit::conversion
