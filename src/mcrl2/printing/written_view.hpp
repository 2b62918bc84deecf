#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "mcrl2/translation/closures.hpp"
#include "runtime/term/term_view.hpp"

namespace setjit::mcrl2 {

/// A term with its lifted binders put back: the body of each can be entered, and there a captured
/// argument stands in the place of its parameter.
class WrittenView {
public:
  struct Scope;
  /// A term of the underlying view, or with a `scope`, of a binder's body.
  struct Term {
    runtime::TermView::Handle handle = 0;
    const Scope* scope = nullptr;
  };
  struct Scope {
    const BinderText* binder;
    Term lifted;
    std::vector<std::string> names;  ///< Of its variables, changed where they would capture a name.
  };
  struct Entry {
    Term key;
    Term value;
  };

  WrittenView(const Closures& closures, const runtime::TermView& view)
      : closures_(closures), view_(view) {}

  runtime::TermView::Head head(Term term) const;
  Term argument(Term term, std::uint32_t index) const;
  bool is(Term term, std::string_view name, std::uint32_t arity) const {
    const runtime::TermView::Head found = head(term);
    return found.arity == arity && found.name == name;
  }

  /// None for any other term than a lambda or a quantifier.
  const Scope* enter(Term term);
  Term body(const Scope& scope) const { return resolve({scope.binder->body.index(), &scope}); }
  /// The nodes of a tree in order; nothing where a part of it is not yet a node or a tip.
  std::optional<std::vector<Entry>> entries(Term tree) const;

private:
  Term resolve(Term term) const;
  void collect_names(runtime::TermView::Handle root);
  void collect_names(const BinderText& root);

  const Closures& closures_;
  const runtime::TermView& view_;
  std::deque<Scope> scopes_;
  std::unordered_set<std::string> taken_;  ///< The free names in the binders met so far.
  std::unordered_set<runtime::TermView::Handle> collected_;
  std::unordered_set<const BinderText*> collected_binders_;
};

}  // namespace setjit::mcrl2
