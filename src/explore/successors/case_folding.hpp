// Simplifies open terms before they are compiled, by the steps that only make them smaller.
//
// The lineariser joins several summands into one with `sum e: Enum3` and a case function, as in
// `C3(e, s == 1, s == 2, s == 4)`. Once `e` has a value, a rule picks one argument. This class
// takes such steps: those of a rule without conditions whose right-hand side is a variable or a
// constant, where no earlier rule that disagrees can match whatever the variables stand for. It
// also decides `==` between different constructors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "automaton/rules/rule_set.hpp"

namespace setjit::explore {

using automaton::TermId;
using runtime::Symbol;

class CaseFolder {
public:
  /// Terms, and what they fold to. A variable's entry is its value.
  using Folded = std::unordered_map<TermId, TermId>;

  /// Knows the rules that `rules` has now, and adds to its pool.
  explicit CaseFolder(automaton::RuleSet& rules);

  TermId fold(TermId term, Folded& folded);
  /// The steps taken so far.
  std::size_t steps() const { return steps_; }

private:
  enum class Match : std::uint8_t { never, perhaps, always };
  using Bindings = std::vector<std::pair<TermId, TermId>>;

  /// The rules of one symbol, by the root-stable symbol that they want at one argument.
  struct RuleIndex {
    std::vector<std::size_t> rules;  ///< In the order in which they are tried.
    std::size_t argument = 0;
    /// Places in `rules`. Those that may match any symbol there are under none.
    std::unordered_map<Symbol, std::vector<std::size_t>> wanting;
  };

  void index_rules(RuleIndex& index) const;
  /// The rules that the index does not rule out, in order.
  std::vector<std::size_t> candidates(RuleIndex& index, TermId call) const;
  bool has_rules(Symbol symbol) const;
  /// Whether the term has a symbol that no step can change.
  bool is_root_stable(TermId term) const;
  std::optional<TermId> compare(TermId left, TermId right);
  std::optional<TermId> step(TermId call);
  Match match(TermId pattern, TermId call, Bindings& bindings) const;
  bool disagree(std::size_t earlier, std::size_t later);

  automaton::RuleSet& rules_;
  automaton::TermPool& pool_;
  std::unordered_map<Symbol, RuleIndex> by_head_;
  std::map<std::pair<std::size_t, std::size_t>, bool> disagreements_;
  std::size_t steps_ = 0;
};

}  // namespace setjit::explore
