// Function values and quantifiers as first-order terms.
//
// A binder is lifted to a symbol whose arguments are what its body takes from around it (Johnsson,
// *Lambda Lifting*, 1985). For a lambda that is a constructor, and a second symbol has the rule
//
//   body(lambda(c1, c2), x1) = ...
//
// which `primitives::apply` reaches through `SymbolAttributes::body`. A map as a value, and
// `f(x)` under an equation `f(x)(y) = ...`, have a body in the same way. A quantifier's symbol has
// one rule, which applies where the enumerator finds a truth value, so otherwise it stays as
// written.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "mcrl2/translation/library.hpp"
#include "runtime/memory/growing_array.hpp"

namespace setjit::mcrl2 {

struct Binder {
  struct Variable {
    std::string name;
    Sort sort;
    TermId term;
  };

  std::string_view keyword;  ///< `lambda`, `forall` or `exists`.
  std::vector<Variable> variables;
  TermId body;
  std::string place;  ///< The start of a warning about it, if it stands in a file.
};

/// What a lifted body takes as arguments, of the subterms that have no bound variable in them.
enum class Capture : std::uint8_t {
  /// Variables, an input term's numbers, and constructor terms over those. A call stays in the
  /// body, so that the normal form of a function never needs one that its results do not.
  values,
  invariants,  ///< All that is not a constant, so that it is rewritten once.
};

/// A body in the library's pool, over the variables `c1`, `c2`, ... and `x1`, `x2`, ...
struct Abstraction {
  std::vector<TermId> captured;  ///< In the pool that it came from.
  std::vector<TermId> parameters;
  std::vector<TermId> variables;
  TermId body;
};

/// A lifted binder as the printer needs it. It never changes, so any thread may read it.
struct BinderText {
  std::string keyword;
  std::vector<std::pair<std::string, std::string>> variables;  ///< Names and sorts.
  const runtime::Signature* signature;
  automaton::TermPool pool;
  TermId body;  ///< Over the variables of an `Abstraction`.
};

class Closures {
public:
  struct Quantifier {
    Binder binder;
    Abstraction abstraction;
  };

  explicit Closures(Library& library) : library_(library) {}

  /// Applies a function value to so many arguments. `domain` matters only for one argument.
  Symbol application(std::size_t count, Sort domain);
  /// The constant for a map without its arguments.
  Symbol value_of(const Function& function);
  /// The inverse, or nothing.
  const Function* function_of(Symbol value) const;
  /// The symbol that carries the equations `head(...)(xs) = ...`. `sort` is that of `head(...)`.
  Symbol curried_body(Symbol head, Sort sort);

  /// `shared` are further terms to capture. Binders that are written alike get one symbol.
  TermId lift(automaton::TermPool& pool, const Binder& binder, Capture capture,
              const std::unordered_set<TermId>& shared = {});
  Abstraction abstract(const automaton::TermPool& pool, TermId body, std::span<const TermId> bound,
                       Capture capture, const std::unordered_set<TermId>& shared = {});
  /// A function value for the library's own use, which takes a list of `fields` to `result`.
  TermId on_list(std::span<const TermId> fields, TermId result);

  /// None for a symbol that is no binder's. Any thread may ask.
  const BinderText* text(Symbol symbol) const {
    return symbol.index() < texts_by_symbol_.size() ? texts_by_symbol_[symbol.index()] : nullptr;
  }
  /// Nothing for a symbol that is no quantifier's.
  const Quantifier* quantifier(Symbol symbol) const;
  /// Adds the terms that a quantifier or a function value may lead to.
  void add_bodies(Symbol symbol, std::vector<TermId>& terms);
  /// Gives one more quantifier its rule, if one lacks it. All other symbols must have theirs.
  bool define_next_quantifier();

private:
  Symbol add_binder(const Binder& binder, const Abstraction& abstraction);
  Symbol add_body(Symbol head, std::size_t count, Sort result);
  void define_value(const Function& function, Symbol value);

  Library& library_;
  std::map<std::pair<std::size_t, Sort>, Symbol> applications_;
  std::unordered_map<const Function*, Symbol> values_;
  std::unordered_map<Symbol, const Function*> functions_;
  std::map<std::pair<std::string, TermId>, Symbol> binders_;
  std::unordered_map<Symbol, Quantifier> quantifiers_;
  std::deque<Symbol> undefined_;  ///< The quantifiers that have no rule yet.
  std::deque<BinderText> texts_;
  runtime::GrowingArray<const BinderText*> texts_by_symbol_;
};

}  // namespace setjit::mcrl2
