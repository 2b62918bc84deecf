// Copying a term from one engine to another, which may have other rules.
#include <algorithm>
#include <vector>

#include <setjit/setjit.hpp>

#include "formats/first_order/declarations.hpp"
#include "library/access.hpp"
#include "library/rewriter.hpp"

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

  // Another rule set's sorts may differ, so each symbol is applied with its check.
  std::vector<Term> copies;
  std::vector<Term> arguments;
  for (TermId part{0}; part <= root; part = TermId{part.index() + std::size_t{1}}) {
    if (const runtime::Symbol symbol = pool.symbol(part)) {
      arguments.clear();
      for (const TermId argument : pool.arguments(part))
        arguments.push_back(copies[argument.index()]);
      const runtime::Symbol own = counterpart(store.signature(), other, symbol);
      copies.push_back(apply(Access::symbol(store.specification(), own), arguments));
    } else if (pool.is_variable(part)) {
      const std::string& name = pool.text(part);
      copies.push_back(store.signature().named(name).empty() ? variable(name)
                                                             : apply(this->symbol(name)));
    } else if (store.signature().has_numbers()) {
      copies.push_back(Access::from_pool(*this, pool, part));
    } else {
      throw Error("these rules have no sort of numbers");
    }
  }
  return copies.back();
}

}  // namespace setjit
