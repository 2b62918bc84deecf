// A rule set and its terms, with the names under which every peer sees them.
//
// No text of the user's reaches a peer as it was written. A symbol becomes `Q` and its name, in
// which all but letters and digits, and `Q` and `J` themselves, are `J` and two hex digits.
// Overloads take more `Q`s. So deleting each `Q` and decoding each `J` restores a printed result.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "formats/syntax.hpp"

namespace setjit::translate {

using automaton::Condition;
using automaton::Rule;
using automaton::TermId;
using runtime::Sort;
using runtime::Symbol;

/// The peer has no way to say what the rules mean.
class Untranslatable : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// File names and their contents.
using Files = std::map<std::string, std::string>;

class Problem {
public:
  explicit Problem(const detail::Specification& specification);

  const runtime::Signature& signature() const { return specification_.rules.signature; }
  const automaton::TermPool& pool() const { return specification_.rules.pool; }
  const std::vector<Rule>& rules() const { return specification_.rules.rules; }
  const std::vector<TermId>& terms() const { return specification_.terms; }
  const std::vector<Symbol>& symbols() const { return symbols_; }
  /// Those that some symbol uses.
  const std::vector<Sort>& sorts() const { return sorts_; }

  const std::vector<const Rule*>& rules_of(Symbol symbol) const { return rules_[symbol.index()]; }
  bool is_constructor(Symbol symbol) const { return rules_of(symbol).empty(); }
  /// Both sides, and those of the conditions.
  static std::vector<TermId> sides(const Rule& rule);
  std::map<TermId, Sort> variables(const Rule& rule) const;
  Sort sort_of(TermId term, const std::map<TermId, Sort>& variables) const;

  const std::string& name(Symbol symbol) const { return names_[symbol.index()]; }
  static std::string name(Sort sort) { return "S" + std::to_string(sort.index()); }

  /// How a peer writes an application. `head` may name a whole subterm by setting `is_leaf`.
  struct Notation {
    std::function<std::string(TermId, bool& is_leaf)> head;
    bool curried = false;  ///< `(f a b)` rather than `f(a, b)`.
  };
  std::string text(TermId term, const Notation& notation) const;
  /// As `f(a, b)`, each variable named by `variable`.
  std::string text(TermId term, const std::function<std::string(TermId)>& variable = {}) const;
  /// The names of `sorts`, with `separator` between them.
  static std::string joined(std::span<const Sort> sorts, std::string_view separator);

private:
  const detail::Specification& specification_;
  std::vector<Symbol> symbols_;
  std::vector<Sort> sorts_;
  std::vector<std::string> names_;
  std::vector<std::vector<const Rule*>> rules_;
};

/// `rules.maude`, one functional module, and `terms.maude`, which reduces each term in it.
Files to_maude(const Problem& problem);

/// `rules.dataspec` and `terms.expressions`.
Files to_mcrl2(const Problem& problem);

/// Constructors for stuck terms widen every data type, so a program has them only if it must.
enum class StuckTerms { abort, keep };
/// `Main.hs`, and `terms.txt` for its standard input.
Files to_haskell(const Problem& problem, StuckTerms stuck);

}  // namespace setjit::translate
