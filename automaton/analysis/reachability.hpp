#pragma once

#include <span>
#include <vector>

#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton {

/// Which symbols can turn up while a term is rewritten.
class Reachability {
public:
  explicit Reachability(const RuleSet& rules);

  /// By symbol: it is among `first`, or anywhere in a rule of a symbol that is reached. Symbols
  /// that were added after this analysis are left out.
  std::vector<bool> from(std::span<const Symbol> first) const;

  /// By symbol: whether it reaches one of these.
  std::vector<bool> to(std::span<const Symbol> last) const;

private:
  std::vector<std::vector<Symbol>> mentioned_;  ///< By the symbol whose rules mention them.
};

}  // namespace setjit::automaton
