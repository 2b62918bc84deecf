// A model's own equations, from text to rules.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "mcrl2/sorts/checker.hpp"
#include "mcrl2/translation/library.hpp"

namespace setjit::mcrl2 {

/// For a left-hand side, the `var` section that it needs where the model's last one would not do.
using Preambles = std::unordered_map<TermId, std::string>;

class Equations {
public:
  /// Checks them all.
  Equations(std::span<const Document> documents, const Declarations& declarations);

  /// The built-in operations in the left-hand sides.
  std::set<Instance> in_patterns() const;
  std::vector<std::string> warnings() const;
  /// A warning for each left-hand side with a call inside that no value has.
  std::vector<std::string> unmatchable_patterns() const;

  Preambles add_rules(Library& library) const;

  struct Checked {
    const Equation* equation;
    Checker lhs;
    std::optional<Checker> condition;
    std::optional<Checker> rhs;
  };

private:
  std::vector<Checked> equations_;
};

}  // namespace setjit::mcrl2
