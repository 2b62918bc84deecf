// Which of a model's symbols call which. Built-in operations and helpers count as leaves.
#pragma once

#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "mcrl2/translation/library.hpp"

namespace setjit::mcrl2 {

class CallGraph {
public:
  explicit CallGraph(Library& library) : library_(library) {}

  /// Whether rewriting `term` can lead to a call of `symbol`.
  bool reaches(TermId term, Symbol symbol) { return reached({term}).contains(symbol); }
  std::unordered_set<Symbol> reached(std::vector<TermId> terms);

  // For the next two, all symbols must have their rules.
  /// Whether a call can lead to a recursion, or to a function value that might be one.
  bool may_recurse(Symbol symbol);
  /// Whether the work on `tests` does not seem to grow with the numbers in `variables`. It is false
  /// where a recursion may count them down, or count up to them.
  bool ignores_magnitude(std::span<const TermId> tests, std::span<const TermId> variables);

private:
  class Magnitudes;

  /// The rules that are followed.
  std::vector<std::size_t> rules_of(Symbol symbol);
  /// The right-hand sides and conditions of those, and the bodies of a binder.
  std::vector<TermId> bodies(Symbol symbol);

  Library& library_;
  std::unordered_map<Symbol, bool> recursing_;
};

}  // namespace setjit::mcrl2
