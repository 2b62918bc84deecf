// The symbols and rules that a model gets beside its own.
//
// A first-order operation has one symbol for all sorts, so that a term can use it at a sort that
// the model never mentions. It gets a further symbol for a sort at which it has other equations:
// where the model's own left-hand sides name it, and for comparing. All else gets its symbol when
// it is first asked for, and its rules at the next `complete`, so they follow the model's own.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "mcrl2/sorts/checker.hpp"
#include "mcrl2/sorts/declarations.hpp"
#include "mcrl2/sorts/operations.hpp"

namespace setjit::mcrl2 {

using automaton::TermId;

class Closures;
class SymbolicCopies;

/// An operation at one of its sorts.
struct Instance {
  const Operation* operation;
  Sort first;  ///< `S`, or the first parameter where there is no `S`.
  Sort last;

  Instance(const Operation& of, Sort sort) : operation(&of), first(sort), last(sort) {}
  explicit Instance(const Reading& reading);

  friend auto operator<=>(const Instance&, const Instance&) = default;
};

/// One thread at a time may use it.
class Library {
public:
  struct Symbols {
    Symbol defined;  ///< Carries the equations, and stands in patterns.
    /// What an expression calls. The model's equations for a lazy operation may look at all its
    /// arguments, so there this is a gate, which passes on only what the first does not decide.
    Symbol called;
  };

  /// What becomes of a quantifier whose search reaches the limit on its cases.
  enum class AtTheLimit : std::uint8_t {
    stays,
    /// For a process, where one that stays ends the whole search: it first tries to show that only
    /// finitely many cases are left, as a sum does.
    looks_for_bounds,
  };

  /// `in_patterns` are the instances in the model's left-hand sides.
  Library(const Declarations& declarations, const std::set<Instance>& in_patterns,
          automaton::RuleSet& rules, AtTheLimit at_the_limit);
  ~Library();

  const Declarations& declarations() const { return declarations_; }
  const SortTable& sorts() const { return declarations_.sorts(); }
  automaton::RuleSet& rules() { return rules_; }
  automaton::TermPool& pool() { return rules_.pool; }
  const runtime::Signature& signature() const { return rules_.signature; }
  Closures& closures() const { return *closures_; }
  SymbolicCopies& symbolic_copies() const { return *symbolic_copies_; }

  /// None for an abbreviation or a widening that needs no symbol.
  Symbols find(Instance instance);
  /// For a first-order operation.
  Symbol shared(const Operation& operation) const { return shared_[index(operation)]; }
  /// Nothing for a symbol that is no operation's.
  const Instance* instance_of(Symbol symbol) const;
  /// The symbol of a helper from prelude.hpp, with `element` for `S`.
  Symbol helper(std::string_view name, std::size_t arity, Sort element = {});
  /// A new symbol that no name in a text finds.
  Symbol add_symbol(std::string name, std::size_t arity, const runtime::Builtin* builtin = nullptr);
  Symbol add_symbol(runtime::SymbolInfo info);

  /// A built-in rule. Each of `conditions` must rewrite to `true`.
  void add_rule(TermId lhs, TermId rhs, std::span<const TermId> conditions = {});
  /// Indices into `rules().rules`.
  std::vector<std::size_t> rules_of(Symbol head);

  /// Whether `a == b` is true just where the normal forms of `a` and `b` are the same, as far as
  /// the model's equations go.
  bool equality_is_identity() const { return equality_is_identity_; }
  /// Whether comparing two values is comparing their constructors in reading order.
  bool is_plain(Sort sort);
  /// The constant whose one rule gives the limit on a quantifier's cases.
  Symbol qlimit() const { return qlimit_; }
  AtTheLimit at_the_limit() const { return at_the_limit_; }

  void define_later(std::function<void()> definition) { pending_.push_back(std::move(definition)); }
  /// Gives rules to all symbols that have been asked for, but for symbolic copies.
  void define_pending();
  /// Gives rules to all.
  void complete();

private:
  static std::size_t index(const Operation& operation) { return &operation - operations().data(); }
  Symbol add_instance(const Instance& instance, bool is_internal);
  Symbols specialise(const Instance& instance, bool is_internal);

  const Declarations& declarations_;
  automaton::RuleSet& rules_;
  AtTheLimit at_the_limit_;
  std::unique_ptr<Closures> closures_;
  std::unique_ptr<SymbolicCopies> symbolic_copies_;
  std::vector<Symbol> shared_;
  std::map<Instance, Symbols> specialised_;
  std::unordered_map<Symbol, Instance> instances_;
  std::map<std::tuple<std::string, std::size_t, Sort>, Symbol> helpers_;
  std::map<Sort, bool> plain_;
  std::deque<std::function<void()>> pending_;
  std::unordered_map<Symbol, std::vector<std::size_t>> by_head_;
  std::size_t indexed_rules_ = 0;
  Symbol qlimit_;
  bool equality_is_identity_ = true;
};

}  // namespace setjit::mcrl2
