// A first-order rule set and its terms, with the names under which another rewriter sees them.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <setjit/error.hpp>

#include "formats/first_order/namer.hpp"
#include "formats/syntax.hpp"

namespace setjit::conversion {

using automaton::Condition;
using automaton::Rule;
using automaton::TermId;
using runtime::Sort;
using runtime::Symbol;

/// The peer has no way to say what the rules mean.
class Untranslatable : public Error {
public:
  using Error::Error;
};

struct Names {
  std::vector<std::string> sorts;    ///< By index.
  std::vector<std::string> symbols;  ///< By index.
  std::unordered_map<TermId, std::string> variables;
};

/// The user's names, changed only where the peer cannot write them or they would be the same.
Names readable_names(const automaton::RuleSet& rules, const formats::Spelling& sort_spelling,
                     const formats::Spelling& spelling);

class Problem {
public:
  Problem(const detail::Specification& specification, Names names);

  const automaton::RuleSet& rule_set() const { return specification_.rules; }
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
  /// The variables that stand as arguments in these terms, each with the sort of its place.
  std::map<TermId, Sort> variables(std::span<const TermId> terms) const;
  std::map<TermId, Sort> variables(const Rule& rule) const;
  Sort sort_of(TermId term, const std::map<TermId, Sort>& variables) const;

  const std::string& name(Symbol symbol) const { return names_.symbols[symbol.index()]; }
  const std::string& name(Sort sort) const { return names_.sorts[sort.index()]; }
  const std::string& name(TermId variable) const { return names_.variables.at(variable); }
  /// `wish`, with primes added until no symbol has that name.
  std::string unused_name(std::string wish) const;
  /// A line after `comment_mark` for each sort and symbol whose name was changed.
  std::string list_changed_names(std::string_view comment_mark) const;

  /// How a peer writes an application. `head` may name a whole subterm by setting `is_leaf`.
  struct Notation {
    std::function<std::string(TermId, bool& is_leaf)> head;
    bool curried = false;  ///< `(f a b)` rather than `f(a, b)`.
  };
  std::string text(TermId term, const Notation& notation) const;
  /// As `f(a, b)`, with each variable as `variable` writes it, or else by its name.
  std::string text(TermId term, const std::function<std::string(TermId)>& variable = {}) const;
  /// The names of `sorts`, with `separator` between them.
  std::string joined(std::span<const Sort> sorts, std::string_view separator) const;

private:
  const detail::Specification& specification_;
  std::vector<Symbol> symbols_;
  std::vector<Sort> sorts_;
  Names names_;
  std::vector<std::vector<const Rule*>> rules_;
};

}  // namespace setjit::conversion
