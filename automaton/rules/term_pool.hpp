// Terms as plain data: the sides of rules, and input on its way to a heap.
//
// A pool is hash-consed and only grows. A term's arguments always have smaller ids than the term,
// so a pass in the order of ids goes bottom-up without recursion.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <tsl/robin_set.h>

#include "runtime/term/signature.hpp"
#include "runtime/term/term_view.hpp"

namespace setjit::automaton {

using runtime::Signature;
using runtime::Symbol;
using runtime::TermKind;
using TermId = runtime::Id<struct TermIdKind>;

class TermPool {
public:
  using Enters = std::function<bool(TermId parent, std::uint32_t argument)>;

  /// `arguments` must not point into this pool.
  TermId apply(Symbol symbol, std::span<const TermId> arguments);
  TermId apply(Symbol symbol, std::initializer_list<TermId> arguments = {}) {
    return apply(symbol, std::span(arguments));
  }
  TermId variable(std::string_view name) { return leaf(Form::variable, name); }
  /// A built-in value in an input term. Rules hold `Signature::literal` symbols instead.
  TermId literal(std::string_view text) { return leaf(Form::literal, text); }
  /// Stands for `definition` with these arguments for its variables. No walk enters the definition,
  /// and the caller knows which variable is which. Only the lowering makes such terms.
  TermId abbreviation(TermId definition, std::span<const TermId> arguments) {
    return intern(Form::abbreviation, definition.index(), arguments);
  }
  /// The same root over other arguments, which must not point into this pool.
  TermId with_arguments(TermId term, std::span<const TermId> arguments) {
    return intern(form(term), nodes_[term.index()].head, arguments);
  }

  std::size_t size() const { return nodes_.size(); }
  TermKind kind(TermId term) const {
    if (is_variable(term)) return TermKind::variable;
    return form(term) == Form::literal ? TermKind::literal : TermKind::application;
  }
  bool is_variable(TermId term) const { return form(term) == Form::variable; }
  /// None for a variable, a literal or an abbreviation.
  Symbol symbol(TermId term) const {
    return form(term) == Form::application ? Symbol{nodes_[term.index()].head} : Symbol{};
  }
  /// None for any term but an abbreviation.
  TermId definition(TermId term) const {
    return form(term) == Form::abbreviation ? TermId{nodes_[term.index()].head} : TermId{};
  }
  /// The name of a variable or the digits of a literal.
  const std::string& text(TermId term) const { return texts_[nodes_[term.index()].head]; }
  /// Valid until the pool grows.
  std::span<const TermId> arguments(TermId term) const {
    const Node& node = nodes_[term.index()];
    return {arguments_.data() + node.first_argument, node.arity};
  }

  /// The distinct subterms of `roots`, themselves included, arguments before their parents.
  /// With `enters`, only those reached through the arguments that it accepts.
  std::vector<TermId> subterms(std::span<const TermId> roots, const Enters& enters = {}) const;
  std::vector<TermId> subterms(TermId root) const { return subterms({&root, 1}); }

  /// Copies `term` from `source`, which may be this pool. A subterm that is a key of `replaced`
  /// becomes its value, and is not entered. Every subterm copied is added there.
  TermId copy(const TermPool& source, TermId term, std::unordered_map<TermId, TermId>& replaced);

private:
  enum class Form : std::uint8_t { application, variable, literal, abbreviation };
  struct Node {
    Form form;
    std::uint32_t head;  ///< The index of a symbol or a definition, or an index into `texts_`.
    std::uint32_t arity;
    std::size_t first_argument;
  };

  // The set holds no pointer to its pool, so that a pool can be copied. A `Wanted` brings one
  // along.
  struct Entry {
    TermId term;
    std::uint32_t hash;
  };
  struct Wanted;
  struct ByHash {
    std::size_t operator()(const auto& entry) const { return entry.hash; }
  };
  struct IsSame {
    using is_transparent = void;
    bool operator()(const Entry& one, const Entry& other) const { return one.term == other.term; }
    bool operator()(const Entry& entry, const Wanted& wanted) const;
  };

  Form form(TermId term) const { return nodes_[term.index()].form; }
  TermId leaf(Form form, std::string_view text);
  TermId intern(Form form, std::uint32_t head, std::span<const TermId> arguments);

  std::vector<Node> nodes_;
  std::vector<TermId> arguments_;
  tsl::robin_set<Entry, ByHash, IsSame> entries_;
  std::vector<std::string> texts_;
  std::unordered_map<std::string, std::uint32_t> text_indices_;
};

/// A pool's terms for a printer: a handle is a `TermId`'s index.
class PoolView final : public runtime::TermView {
public:
  PoolView(const Signature& signature, const TermPool& pool) : signature_(signature), pool_(pool) {}

  Head head(Handle term) const override;
  Handle argument(Handle term, std::uint32_t index) const override {
    return pool_.arguments(TermId{term})[index].index();
  }

private:
  const Signature& signature_;
  const TermPool& pool_;
};

}  // namespace setjit::automaton
