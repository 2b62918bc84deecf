#include "mcrl2/translation/closures.hpp"

#include <algorithm>
#include <utility>

#include "mcrl2/prelude/prelude.hpp"
#include "mcrl2/prelude/primitives.hpp"
#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/translation/enumeration/enumerator.hpp"
#include "mcrl2/translation/symbolic/symbolic_copies.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

/// The subterms of `body` that `capture` asks for, also those inside others.
std::unordered_set<TermId> capturable(const runtime::Signature& signature,
                                      const automaton::TermPool& pool, TermId body,
                                      std::span<const TermId> bound, Capture capture,
                                      const std::unordered_set<TermId>& shared) {
  std::unordered_set<TermId> varying(bound.begin(), bound.end());
  std::unordered_set<TermId> constant;
  std::unordered_set<TermId> found;
  for (const TermId term : pool.subterms(body)) {
    const std::span<const TermId> arguments = pool.arguments(term);
    const Symbol symbol = pool.symbol(term);
    const auto are_all = [&](const auto& has) {
      return symbol && signature[symbol].distinct && std::ranges::all_of(arguments, has);
    };
    if (varying.contains(term) ||
        std::ranges::any_of(arguments, [&](TermId part) { return varying.contains(part); })) {
      varying.insert(term);
    } else if (are_all([&](TermId part) { return constant.contains(part); })) {
      constant.insert(term);
    } else if (!symbol || capture == Capture::invariants || shared.contains(term) ||
               are_all(
                   [&](TermId part) { return constant.contains(part) || found.contains(part); })) {
      found.insert(term);
    }
  }
  return found;
}

std::vector<TermId> after(TermId first, std::span<const TermId> rest) {
  std::vector<TermId> all{first};
  all.insert(all.end(), rest.begin(), rest.end());
  return all;
}

/// `exists x: Nat, y: Bool`.
std::string heading(const Binder& binder, const SortTable& sorts) {
  std::string text(binder.keyword);
  for (const Binder::Variable& variable : binder.variables) {
    text += (&variable == &binder.variables.front() ? " " : ", ") + variable.name + ": " +
            sorts.name(variable.sort);
  }
  return text;
}

}  // namespace

Symbol Closures::application(std::size_t count, Sort domain) {
  const auto [entry, added] = applications_.try_emplace({count, count == 1 ? domain : Sort{}});
  if (!added) return entry->second;
  const Symbol symbol =
      library_.add_symbol(std::string(application_name), count + 1, &primitives::apply);
  if (count == 1) {
    library_.define_later([=, this] {
      TermBuilder(library_).add_rules(helper_equations("_apply"), symbol, {domain});
    });
  }
  return entry->second = symbol;
}

Symbol Closures::add_body(Symbol head, std::size_t count, Sort result) {
  const Symbol body = library_.add_symbol({.name = std::string(application_name),
                                           .arguments = std::vector(count + 1, runtime::any_sort),
                                           .result = library_.sorts().lower(result)});
  edit_attributes(library_.rules().signature.edit(head)).body = body;
  library_.symbolic_copies().add_function(head);
  return body;
}

Symbol Closures::curried_body(Symbol head, Sort sort) {
  if (const Symbol body = attributes_of(library_.signature()[head]).body) return body;
  const std::span<const Sort> parts = library_.sorts().parts(sort);
  return add_body(head, parts.size() - 1, parts.back());
}

Symbol Closures::value_of(const Function& function) {
  const auto [entry, added] = values_.try_emplace(&function);
  if (!added) return entry->second;
  const Symbol value = library_.add_symbol(
      {.name = std::string(function.name), .result = library_.sorts().lowered_function()});
  functions_[value] = &function;
  library_.define_later([=, this, &function] { define_value(function, value); });
  return entry->second = value;
}

/// Under an equation `f = ...`, calls of `f` go to its value. Otherwise its value calls `f`.
void Closures::define_value(const Function& function, Symbol value) {
  automaton::TermPool& pool = library_.pool();
  const std::size_t count = function.parameters.size();
  const std::vector<TermId> arguments = numbered_variables(pool, "x", count);
  const TermId call = pool.apply(function.symbol, arguments);
  const std::vector<TermId> applied = after(pool.apply(value), arguments);
  if (library_.rules_of(value).empty()) {
    library_.add_rule(pool.apply(add_body(value, count, function.result), applied), call);
  } else {
    library_.add_rule(call, pool.apply(application(count, function.parameters.front()), applied));
  }
}

const Function* Closures::function_of(Symbol value) const {
  const auto found = functions_.find(value);
  return found == functions_.end() ? nullptr : found->second;
}

Abstraction Closures::abstract(const automaton::TermPool& pool, TermId body,
                               std::span<const TermId> bound, Capture capture,
                               const std::unordered_set<TermId>& shared) {
  automaton::TermPool& target = library_.pool();
  const std::unordered_set<TermId> outside =
      capturable(library_.signature(), pool, body, bound, capture, shared);
  Abstraction made{.variables = numbered_variables(target, "x", bound.size())};
  std::unordered_map<TermId, TermId> copies;
  for (std::size_t i = 0; i < bound.size(); ++i) copies[bound[i]] = made.variables[i];
  std::vector<TermId> arguments;
  const auto is_inside = [&](TermId parent, std::uint32_t) { return !outside.contains(parent); };
  for (const TermId term : pool.subterms({&body, 1}, is_inside)) {
    if (outside.contains(term)) {
      made.captured.push_back(term);
      made.parameters.push_back(target.variable("c" + std::to_string(made.captured.size())));
      copies[term] = made.parameters.back();
    } else if (!copies.contains(term)) {
      arguments.clear();
      for (const TermId argument : pool.arguments(term)) arguments.push_back(copies.at(argument));
      copies[term] = target.apply(pool.symbol(term), arguments);
    }
  }
  made.body = copies.at(body);
  return made;
}

TermId Closures::lift(automaton::TermPool& pool, const Binder& binder, Capture capture,
                      const std::unordered_set<TermId>& shared) {
  std::vector<TermId> bound;
  // A name may be cut short, so the sort itself is a part of the key.
  std::string key = binder.keyword == "lambda" ? "" : binder.place;
  for (const Binder::Variable& variable : binder.variables) {
    bound.push_back(variable.term);
    key += std::to_string(variable.sort.index) + ' ';
  }
  const Abstraction abstraction = abstract(pool, binder.body, bound, capture, shared);
  Symbol& symbol = binders_[{key + heading(binder, library_.sorts()), abstraction.body}];
  if (!symbol) symbol = add_binder(binder, abstraction);
  return pool.apply(symbol, abstraction.captured);
}

Symbol Closures::add_binder(const Binder& binder, const Abstraction& abstraction) {
  const SortTable& sorts = library_.sorts();
  const bool is_lambda = binder.keyword == "lambda";
  const Symbol symbol = library_.add_symbol(
      {.name = std::string(binder.keyword),
       .arguments = std::vector(abstraction.captured.size(), runtime::any_sort),
       .result = is_lambda ? sorts.lowered_function() : sorts.lower(bool_sort)});

  BinderText& text =
      texts_.emplace_back(BinderText{std::string(binder.keyword), {}, &library_.signature()});
  for (const Binder::Variable& variable : binder.variables) {
    text.variables.emplace_back(variable.name, sorts.name(variable.sort));
  }
  std::unordered_map<TermId, TermId> copies;
  text.body = text.pool.copy(library_.pool(), abstraction.body, copies);
  while (texts_by_symbol_.size() < symbol.index()) texts_by_symbol_.push_back(nullptr);
  texts_by_symbol_.push_back(&text);

  if (is_lambda) {
    const TermId closure = library_.pool().apply(symbol, abstraction.parameters);
    const TermId lhs = library_.pool().apply(add_body(symbol, binder.variables.size(), {}),
                                             after(closure, abstraction.variables));
    library_.define_later([this, lhs, rhs = abstraction.body] { library_.add_rule(lhs, rhs); });
  } else {
    (quantifiers_[symbol] = {binder, abstraction}).binder.keyword = text.keyword;
    undefined_.push_back(symbol);
  }
  return symbol;
}

TermId Closures::on_list(std::span<const TermId> fields, TermId result) {
  automaton::TermPool& pool = library_.pool();
  const Symbol closure = library_.add_symbol("@maker", 0);
  const Symbol body = library_.add_symbol("@make", 2);
  edit_attributes(library_.rules().signature.edit(closure)).body = body;
  library_.add_rule(pool.apply(body, {pool.apply(closure), TermBuilder(library_).list(fields)}),
                    result);
  return pool.apply(closure);
}

const Closures::Quantifier* Closures::quantifier(Symbol symbol) const {
  const auto found = quantifiers_.find(symbol);
  return found == quantifiers_.end() ? nullptr : &found->second;
}

void Closures::add_bodies(Symbol symbol, std::vector<TermId>& terms) {
  if (const Quantifier* own = quantifier(symbol)) terms.push_back(own->abstraction.body);
  for (const std::size_t rule :
       library_.rules_of(attributes_of(library_.signature()[symbol]).body)) {
    terms.push_back(library_.rules().rules[rule].rhs);
  }
}

bool Closures::define_next_quantifier() {
  if (undefined_.empty()) return false;
  const Symbol symbol = undefined_.front();
  const auto& [binder, abstraction] = quantifiers_.at(symbol);
  undefined_.pop_front();
  std::vector<TypedTerm> variables;
  variables.reserve(binder.variables.size());
  for (const Binder::Variable& variable : binder.variables) {
    variables.push_back({variable.sort, abstraction.variables[variables.size()]});
  }
  const bool is_exists = binder.keyword == "exists";
  const TermId found = Enumerator(library_).exists(variables, abstraction.body, is_exists, symbol);

  runtime::SymbolInfo undecided{.name = "@undecided"};
  edit_attributes(undecided).warning = (binder.place.empty() ? "warning: " : binder.place) +
                                       formats::quote(heading(binder, library_.sorts())) +
                                       " is not decided within the limit on its cases, and stays";
  const Symbol warning = library_.add_symbol(std::move(undecided));
  TermBuilder builder(library_);
  const TermId decides = builder.helper("_decides", {found, library_.pool().apply(warning)});
  library_.add_rule(library_.pool().apply(symbol, abstraction.parameters),
                    is_exists ? found : builder.apply("!", bool_sort, {found}), {&decides, 1});
  return true;
}

}  // namespace setjit::mcrl2
