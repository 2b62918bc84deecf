// Unification and rewriting on terms with variables, for the proofs about a rule set.
#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "automaton/analysis/convergence/termination.hpp"

namespace setjit::automaton::convergence {

/// A copy of some rules, in a pool of its own. Every walk draws on the effort.
class SymbolicRules {
public:
  using Substitution = std::map<TermId, TermId>;

  /// A rule twice, with different variables.
  struct Entry {
    const Rule* source;
    Rule own;
    Rule other;
    bool always_holds;  ///< `normal_form` may use it. At first, if it has no conditions.
  };

  SymbolicRules(const TermPool& source, Rules rules, Effort& effort);

  TermPool& pool() { return pool_; }
  /// In reading order.
  std::map<Symbol, std::vector<Entry>>& by_head() { return rules_; }
  /// Those of the symbol at its root.
  std::span<const Entry> rules_of(TermId term) const;
  void stop_using(Entry& rule);

  /// A copy, which stays valid as the pool grows.
  std::vector<TermId> arguments(TermId term) const {
    return {pool_.arguments(term).begin(), pool_.arguments(term).end()};
  }
  bool unify(TermId a, TermId b, Substitution& unifier);
  TermId instance(TermId term, const Substitution& unifier) {
    return substitute(term, unifier, true);
  }
  TermId normal_form(TermId term);
  /// For each occurrence of `part` in `term`, `term` with that one replaced.
  std::vector<TermId> replacements(TermId term, TermId part, TermId replacement);

private:
  Rule renamed(const TermPool& source, const Rule& rule, const char* prefix);
  bool match(TermId pattern, TermId term, Substitution& matcher);
  TermId substitute(TermId term, const Substitution& values, bool is_unifier);

  Effort& effort_;
  TermPool pool_;
  std::map<Symbol, std::vector<Entry>> rules_;
  std::unordered_map<TermId, TermId> normal_forms_;
};

}  // namespace setjit::automaton::convergence
