#include "inspect/queries/named_terms.hpp"

#include <set>
#include <vector>

#include "formats/text/source.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/queries/instances.hpp"
#include "inspect/queries/lexical.hpp"
#include "library/access.hpp"
#include "library/rewriter.hpp"

namespace setjit::inspect {
namespace {

using detail::Access;

runtime::Sort root_sort(const Term& term, const detail::Specification& specification) {
  if (term.is_variable() || term.is_literal()) return runtime::any_sort;
  return specification.rules.signature[Access::symbol(specification, term.symbol())].result;
}

}  // namespace

Term NamedTerms::adopt(std::string_view name, Engine& engine) {
  Term& value = values_.find(name)->second;
  try {
    return value = engine.adopt(value);
  } catch (const Stopped&) {
    throw;
  } catch (const Error& error) {
    throw Error(formats::quote(name) + " does not fit the present rules: " + error.what());
  }
}

/// A term's text, and what a reader needs to know of the named terms in it.
struct NamedTerms::Bound {
  std::string text;
  std::vector<formats::Parameter> parameters;
};

NamedTerms::Bound NamedTerms::bind(const formats::Snippet& snippet, Engine& engine) {
  constexpr std::size_t longest_spelt_out = std::size_t{1} << 20U;
  const detail::Specification& specification = Access::specification(engine);
  const runtime::Signature& signature = specification.rules.signature;
  const Format format = specification.syntax->format();

  std::vector<formats::Parameter> parameters;
  std::string bindings;
  const std::vector<std::string_view> names = names_in(snippet.text, format);
  for (const std::string_view name : std::set(names.begin(), names.end())) {
    if (!values_.contains(name) || !signature.named(name).empty()) continue;
    const Term value = adopt(name, engine);
    // A head does not tell the sort of a list, so mCRL2's type checker gets the value's text.
    const Excerpt text = excerpt(value, format == Format::mcrl2 ? longest_spelt_out : 0);
    if (text.whole) {
      bindings.append(bindings.empty() ? "\nwhr " : ", ").append(name).append(" = " + text.text);
    } else {
      parameters.push_back({std::string(name), root_sort(value, specification)});
    }
  }
  return {std::string(snippet.text) + (bindings.empty() ? "" : bindings + " end"),
          std::move(parameters)};
}

std::string NamedTerms::sort_of(const formats::Snippet& snippet, Engine& engine) {
  parse(snippet, engine);  // It tells a mistake best.
  const detail::Specification& specification = Access::specification(engine);
  Bound bound = bind(snippet, engine);
  return specification.syntax->sort_of({bound.text, snippet.file, snippet.line},
                                       specification.rules.signature, bound.parameters);
}

Term NamedTerms::parse(const formats::Snippet& snippet, Engine& engine) {
  const detail::Specification& specification = Access::specification(engine);
  const runtime::Signature& signature = specification.rules.signature;
  auto [text, parameters] = bind(snippet, engine);
  automaton::TermPool pool;
  automaton::TermId term;
  try {
    term = specification.syntax->read_term(
        {text, snippet.file, snippet.line, &Access::rewriter(engine).store().warnings()}, signature,
        parameters, pool);
  } catch (const InputError&) {
    // A mistake that shows without the values is told better so: the message may suggest a name.
    parameters.clear();
    for (const auto& [name, value] : values_) {
      if (signature.named(name).empty()) parameters.push_back({name});
    }
    specification.syntax->read_term(snippet, signature, parameters, pool);
    throw;
  }
  if (parameters.empty()) return Access::from_pool(engine, pool, term);
  Substitution values;
  for (const formats::Parameter& parameter : parameters) {
    values[pool.variable(parameter.name)] = adopt(parameter.name, engine);
  }
  return instantiate(engine, pool, term, std::move(values));
}

}  // namespace setjit::inspect
