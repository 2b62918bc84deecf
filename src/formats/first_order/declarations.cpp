#include "formats/first_order/declarations.hpp"

#include <utility>

#include <tsl/robin_map.h>

#include <setjit/error.hpp>

namespace setjit::formats {

std::string describe_arity(std::size_t arity) {
  if (arity == 0) return "no arguments";
  return std::to_string(arity) + (arity == 1 ? " argument" : " arguments");
}

runtime::Sort find_sort(const SortNames& sorts, const Name& name) {
  if (const auto found = sorts.find(name.text); found != sorts.end()) return found->second;
  NearestName nearest(name.text);
  for (const auto& [known, sort] : sorts) nearest.consider(known);
  name.fail("unknown sort " + quote(name.text) + nearest.hint());
}

NearestName nearest_symbol(const runtime::Signature& signature, std::string_view name) {
  NearestName nearest(name);
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    const runtime::SymbolInfo& symbol = signature[runtime::Symbol{i}];
    // What an earlier term has brought must not change the answer to this one.
    if (symbol.is_from_term) break;
    if (!symbol.name.empty()) nearest.consider(symbol.name);
  }
  return nearest;
}

const std::vector<runtime::Symbol>& find_symbols(const runtime::Signature& signature,
                                                 std::string_view name) {
  name = without_bars(name);
  if (const auto& found = signature.named(name); !found.empty()) return found;
  throw Error("unknown symbol " + quote(name) + nearest_symbol(signature, name).hint());
}

runtime::Sort declare_sort(runtime::Signature& signature, SortNames& sorts, std::string_view name) {
  runtime::Sort& sort = sorts[std::string(name)];
  if (!sort) sort = signature.add_sort({.name = std::string(name)});
  return sort;
}

runtime::Symbol declare_symbol(runtime::Signature& signature, const Variables& variables,
                               const Name& name, std::vector<runtime::Sort> arguments,
                               runtime::Sort result) {
  if (variables.contains(name.text)) {
    name.fail(quote(name.text) + " is already declared as a variable");
  }
  if (const auto& earlier = signature.named(name.text); !earlier.empty()) {
    const runtime::SymbolInfo& info = signature[earlier.front()];
    if (info.arguments == arguments && info.result == result) return earlier.front();
    name.fail(quote(name.text) + " is already declared with " +
              (info.arity() == arguments.size() ? "other sorts" : describe_arity(info.arity())) +
              ", and a symbol cannot be overloaded");
  }
  name.source->check(arity_limit, arguments.size(), name.offset);
  name.source->check(symbol_limit, signature.symbol_count() + 1, name.offset);
  return signature.add_symbol(
      {.name = std::string(name.text), .arguments = std::move(arguments), .result = result});
}

runtime::Symbol declare_unsorted(runtime::Signature& signature, const Variables& variables,
                                 const Name& name, std::size_t arity) {
  name.source->check(arity_limit, arity, name.offset);
  // A few bytes declare a million arguments, each of which takes memory.
  if (arity > 0 && signature.named(name.text).empty()) {
    name.source->check(argument_limit, signature.argument_count() + arity, name.offset);
  }
  return declare_symbol(signature, variables, name, std::vector(arity, runtime::any_sort),
                        runtime::any_sort);
}

void declare_variable(const runtime::Signature& signature, Variables& variables, const Name& name,
                      runtime::Sort sort) {
  if (!signature.named(name.text).empty()) {
    name.fail(quote(name.text) + " is already declared as a symbol");
  }
  const auto [entry, added] = variables.try_emplace(std::string(name.text), 1, sort);
  if (entry->second.front() != sort) {
    name.fail(quote(name.text) + " is already declared as a variable of sort " +
              signature[entry->second.front()].name);
  }
}

std::vector<NameToken> new_symbols(const ParsedRule& rule, const runtime::Signature& signature,
                                   const Variables& variables) {
  std::vector<NameToken> found;
  tsl::robin_map<std::string_view, std::uint32_t> arities;
  for (const ParsedTerm* term : rule.terms()) {
    for (const NameToken& word : term->words) {
      const Name name = Name::of(*term->source, word);
      const auto [entry, first] = arities.try_emplace(name.text, word.arity);
      if (!first && entry->second == word.arity) continue;
      if (variables.contains(name.text)) {
        if (word.arity > 0) name.fail(quote(name.text) + " is a variable, and takes no arguments");
        continue;
      }
      const std::vector<runtime::Symbol>& known = signature.named(name.text);
      check_arity(name, known.empty() ? entry->second : signature[known.front()].arity(),
                  word.arity);
      if (!known.empty()) continue;
      found.push_back(word);
      term->source->check(symbol_limit, signature.symbol_count() + found.size(), word.offset);
    }
  }
  return found;
}

void check_arity(const Name& name, std::size_t arity, std::size_t given) {
  if (arity == given) return;
  name.fail(quote(name.text) + " takes " + describe_arity(arity) + ", but has " +
            (given == 0 ? "none" : std::to_string(given)) + " here");
}

}  // namespace setjit::formats
