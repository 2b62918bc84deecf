// Copying a term from one engine to another, which may have other rules.
#include <algorithm>
#include <vector>

#include <setjit/setjit.hpp>

#include "formats/first_order/declarations.hpp"
#include "formats/plain/dialects.hpp"
#include "formats/plain/prelude.hpp"
#include "formats/plain/tokens.hpp"
#include "library/access.hpp"
#include "library/rewriter.hpp"
#include "runtime/term/value_type.hpp"

namespace setjit {

using automaton::TermId;
using automaton::TermPool;
using detail::Access;

namespace {

/// The symbol of `signature` that stands for one of another rule set.
runtime::Symbol counterpart(const runtime::Signature& signature, const runtime::Signature& other,
                            runtime::Symbol symbol) {
  const runtime::SymbolInfo& wanted = other[symbol];
  const auto same_name = [&](runtime::Sort own, runtime::Sort foreign) {
    return signature[own].name == other[foreign].name;
  };
  std::vector<runtime::Symbol> candidates = signature.named(wanted.name);
  std::erase_if(candidates,
                [&](runtime::Symbol own) { return signature[own].arity() != wanted.arity(); });
  if (candidates.size() > 1) {
    std::erase_if(candidates, [&](runtime::Symbol own) {
      return !same_name(signature[own].result, wanted.result) ||
             !std::ranges::equal(signature[own].arguments, wanted.arguments, same_name);
    });
  }
  if (candidates.empty()) {
    throw Error("this engine has no symbol " + formats::quote(wanted.name) + " with " +
                formats::describe_arity(wanted.arity()));
  }
  const auto same = std::ranges::find_if(
      candidates, [&](runtime::Symbol own) { return signature[own].overload == wanted.overload; });
  return same != candidates.end() ? *same : candidates.front();
}

}  // namespace

Term Engine::adopt(const Term& term) {
  detail::Store& store = rewriter().store();
  if (Access::store(term) == &store) return term;
  TermPool pool;
  const TermId root = Access::to_pool(term, pool);
  const runtime::Signature& other = Access::store(term)->signature();
  if (&other == &store.signature()) return Access::from_pool(*this, pool, root);

  // The symbols that a reader makes up differ between rule sets, so such a term goes by its text.
  const auto is_internal = [&](TermId part) {
    return pool.symbol(part) && other[pool.symbol(part)].internal;
  };
  if (std::ranges::any_of(pool.subterms(root), is_internal)) return parse(term.to_string());

  const bool has_literals = formats::has_operators(store.specification());
  // Plain rules take the symbols that any term of theirs could bring.
  const auto own_symbol = [&](runtime::Symbol foreign) {
    const runtime::SymbolInfo& info = other[foreign];
    const bool is_brought =
        store.specification().syntax->format() == Format::plain &&
        store.signature().named(info.name).empty() &&
        (info.is_from_term || (has_literals && formats::is_function(info.name, info.arity())));
    return is_brought ? store.signature().late_symbol(
                            formats::symbol_named(info.name, info.arity(), has_literals))
                      : counterpart(store.signature(), other, foreign);
  };

  // Another rule set's sorts may differ, so each symbol is applied with its check.
  std::vector<Term> copies;
  std::vector<Term> arguments;
  for (TermId part{0}; part <= root; part = TermId{part.index() + std::size_t{1}}) {
    const runtime::TermView::Head head = automaton::PoolView(other, pool).head(part.index());
    if (has_literals && head.arity == 0 && formats::is_numeral(head.name)) {
      copies.push_back(parse(head.name));
    } else if (const runtime::Symbol symbol = pool.symbol(part)) {
      arguments.clear();
      for (const TermId argument : pool.arguments(part))
        arguments.push_back(copies[argument.index()]);
      copies.push_back(apply(Access::symbol(store.specification(), own_symbol(symbol)), arguments));
    } else if (pool.is_variable(part)) {
      const std::string& name = pool.text(part);
      copies.push_back(store.signature().named(name).empty() ? variable(name)
                                                             : apply(this->symbol(name)));
    } else if (!store.signature().has_numbers()) {
      throw Error("these rules have no sort of numbers");
    } else if (std::ranges::any_of(other.value_types(), [&](const runtime::ValueType* type) {
                 return type->is_literal(head.name) &&
                        std::ranges::count(store.signature().value_types(), type) == 0;
               })) {
      throw Error("these rules have no literal like " + formats::quote(head.name));
    } else {
      copies.push_back(Access::from_pool(*this, pool, part));
    }
  }
  return copies.back();
}

}  // namespace setjit
