#include "mcrl2/printing/written_view.hpp"

#include <algorithm>

namespace setjit::mcrl2 {
namespace {

/// The place of a variable `c3` or `x3`, counted from 0.
std::uint32_t index_of(const std::string& variable) { return std::stoul(variable.substr(1)) - 1; }

}  // namespace

runtime::TermView::Head WrittenView::head(Term term) const {
  if (term.scope == nullptr) return view_.head(term.handle);
  const BinderText& binder = *term.scope->binder;
  runtime::TermView::Head found =
      automaton::PoolView(*binder.signature, binder.pool).head(term.handle);
  if (found.kind == runtime::TermKind::variable) {
    found.name = term.scope->names[index_of(binder.pool.text(TermId{term.handle}))];
  }
  return found;
}

WrittenView::Term WrittenView::argument(Term term, std::uint32_t index) const {
  if (term.scope == nullptr) return {view_.argument(term.handle, index)};
  return resolve(
      {term.scope->binder->pool.arguments(TermId{term.handle})[index].index(), term.scope});
}

WrittenView::Term WrittenView::resolve(Term term) const {
  for (;;) {
    const automaton::TermPool& pool = term.scope->binder->pool;
    const TermId id{term.handle};
    if (!pool.is_variable(id) || pool.text(id).front() != 'c') return term;
    const std::uint32_t index = index_of(pool.text(id));
    const Term lifted = term.scope->lifted;
    if (lifted.scope == nullptr) return {view_.argument(lifted.handle, index)};
    term = {lifted.scope->binder->pool.arguments(TermId{lifted.handle})[index].index(),
            lifted.scope};
  }
}

const WrittenView::Scope* WrittenView::enter(Term term) {
  const runtime::TermView::Head found = head(term);
  const BinderText* binder = found.symbol ? closures_.text(found.symbol) : nullptr;
  // A view that shortens terms gives another name to what it leaves out.
  if (binder == nullptr || found.name != binder->keyword) return nullptr;
  if (term.scope == nullptr) collect_names(term.handle);
  Scope& scope = scopes_.emplace_back(Scope{binder, term});
  // The variables of a binder around this one matter only if this one captures any of them.
  std::vector<const Scope*> visible{&scope};
  for (Term inner = term; inner.scope != nullptr; inner = inner.scope->lifted) {
    const automaton::TermPool& pool = inner.scope->binder->pool;
    if (std::ranges::any_of(pool.subterms(TermId{inner.handle}), [&](TermId part) {
          return pool.is_variable(part) && pool.text(part).front() == 'x';
        })) {
      visible.push_back(inner.scope);
    }
  }
  const auto is_taken = [&](const std::string& name) {
    return taken_.contains(name) || std::ranges::any_of(visible, [&](const Scope* outer) {
             return std::ranges::count(outer->names, name) > 0;
           });
  };
  for (const auto& [written, sort] : binder->variables) {
    std::string name = written;
    for (std::size_t number = 1; is_taken(name); ++number) name = written + std::to_string(number);
    scope.names.push_back(std::move(name));
  }
  return &scope;
}

void WrittenView::collect_names(runtime::TermView::Handle root) {
  for (std::vector<runtime::TermView::Handle> open{root}; !open.empty();) {
    const runtime::TermView::Handle term = open.back();
    open.pop_back();
    if (!collected_.insert(term).second) continue;
    const runtime::TermView::Head found = view_.head(term);
    // A view that prints powers has `s^3` for the name of `s`.
    const std::string_view name = found.name.substr(0, found.name.find('^'));
    if (found.kind != runtime::TermKind::literal) taken_.emplace(name);
    if (const BinderText* binder = found.symbol ? closures_.text(found.symbol) : nullptr) {
      collect_names(*binder);
    }
    for (std::uint32_t i = 0; i < found.arity; ++i) open.push_back(view_.argument(term, i));
  }
}

void WrittenView::collect_names(const BinderText& root) {
  for (std::vector<const BinderText*> open{&root}; !open.empty();) {
    const BinderText& binder = *open.back();
    open.pop_back();
    if (!collected_binders_.insert(&binder).second) continue;
    for (std::size_t i = 0; i < binder.pool.size(); ++i) {
      const Symbol symbol = binder.pool.symbol(TermId{i});
      if (!symbol) continue;
      taken_.insert((*binder.signature)[symbol].name);
      if (const BinderText* inner = closures_.text(symbol)) open.push_back(inner);
    }
  }
}

std::optional<std::vector<WrittenView::Entry>> WrittenView::entries(Term tree) const {
  enum Field : std::uint8_t { key, value, left = 4, right, count };
  std::vector<Entry> found;
  for (std::vector<Term> path;;) {
    for (; is(tree, "@node", count); tree = argument(tree, left)) path.push_back(tree);
    if (!is(tree, "@tip", 0)) return std::nullopt;
    if (path.empty()) return found;
    found.push_back({argument(path.back(), key), argument(path.back(), value)});
    tree = argument(path.back(), right);
    path.pop_back();
  }
}

}  // namespace setjit::mcrl2
