#include "formats/conversion.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <setjit/error.hpp>

#include "formats/ari/syntax.hpp"
#include "formats/rec/syntax.hpp"
#include "formats/wst/syntax.hpp"

namespace setjit::formats {
namespace {

/// Gives out distinct names that a syntax can write, each as near as it can to the one wished for.
class Namer {
public:
  explicit Namer(const FirstOrderSyntax& syntax) : syntax_(syntax) {}

  /// Keeps a name that needs no change from being given to one that does.
  void reserve(const std::string& name) { names_.try_emplace(name); }

  std::string name_for(const std::string& wish) {
    if (syntax_.is_name(wish) && !std::exchange(names_[wish].given, true)) return wish;
    const std::string stem = syntax_.is_name(wish) ? wish : spell_out(wish);
    for (std::string name = stem;; name = stem + '_' + std::to_string(++names_[stem].suffix)) {
      if (syntax_.is_name(name) && names_.try_emplace(name, Use{.given = true}).second) return name;
    }
  }

private:
  struct Use {
    bool given = false;
    std::size_t suffix = 0;
  };

  /// Letters and digits stay; any other byte becomes `_` and its code, so `+` is `_2B`.
  static std::string spell_out(std::string_view name) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string spelled;
    for (const unsigned char c : name) {
      if (is_word_character(static_cast<char>(c))) {
        spelled += static_cast<char>(c);
      } else {
        spelled += {'_', digits[c >> 4U], digits[c & 0xFU]};
      }
    }
    return spelled;
  }

  const FirstOrderSyntax& syntax_;
  std::unordered_map<std::string, Use> names_;
};

class Converter {
public:
  Converter(const detail::Specification& from, const FirstOrderSyntax& from_syntax,
            std::shared_ptr<FirstOrderSyntax> syntax)
      : from_(from), from_syntax_(from_syntax), syntax_(std::move(syntax)), namer_(*syntax_) {}

  detail::Specification convert() && {
    syntax_->condition_type = from_syntax_.condition_type;
    convert_signature();
    for (const auto& [name, sorts] : from_syntax_.variables) variable(name, sorts.back());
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
  const FirstOrderSyntax& from_syntax_;
  std::shared_ptr<FirstOrderSyntax> syntax_;
  Namer namer_;
  Namer sort_namer_{*syntax_};
  detail::Specification to_;
  std::unordered_map<Sort, Sort> sorts_;
  std::map<std::pair<std::string, Sort>, TermId> variables_;
};

runtime::Sort Converter::sort(Sort from) {
  if (!syntax_->is_sorted()) return runtime::any_sort;
  Sort& to = sorts_[from];
  if (!to) {
    to = declare_sort(to_.rules.signature, syntax_->sorts,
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
  std::vector<TermId*> terms{&rule.lhs, &rule.rhs};
  for (automaton::Condition& condition : rule.conditions) {
    if (condition.kind == (syntax_->is_sorted() ? Kind::matches : Kind::unequal)) {
      throw InputError(rule.place.file, rule.place.line, rule.place.column,
                       syntax_->is_sorted() ? "REC has no condition that binds a variable"
                                            : "ARI and WST have no condition that terms differ");
    }
    if (condition.kind == Kind::matches) syntax_->condition_type = Relation::reaches;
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

std::shared_ptr<FirstOrderSyntax> syntax_for(Format format) {
  if (format == Format::ari) return std::make_shared<AriSyntax>();
  if (format != Format::wst) return std::make_shared<RecSyntax>(format);
  auto syntax = std::make_shared<WstSyntax>();
  syntax->has_condition_type = true;
  return syntax;
}

}  // namespace

detail::Specification convert(const detail::Specification& specification, Format format) {
  const auto* syntax = dynamic_cast<const FirstOrderSyntax*>(specification.syntax.get());
  if (syntax == nullptr || format == Format::mcrl2) {
    throw Error("only REC, ARI and WST can be written, and only from one another");
  }
  if (specification.meta_skipped) {
    throw Error("the terms of a META block would be lost: read the file with run_meta");
  }
  if (format == Format::detect) format = syntax->format();
  return Converter(specification, *syntax, syntax_for(format)).convert();
}

}  // namespace setjit::formats
