// A model's own equations, from text to rules.
//
// An equation with a construct that is not supported becomes a rule that stops the rewrite with an
// error. It applies wherever the equation might have, so no term gets a wrong value.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "automaton/rules/rule_set.hpp"
#include "formats/mcrl2/checker.hpp"
#include "formats/mcrl2/library.hpp"

namespace setjit::mcrl2 {

/// For a left-hand side, the `var` section that it needs where the model's last one would not do.
using Preambles = std::unordered_map<TermId, std::string>;

class Equations {
public:
  /// Checks them all.
  Equations(std::span<const Document> documents, const Declarations& declarations);

  /// The built-in operations in the left-hand sides.
  std::set<Instance> in_patterns() const;
  /// The first unsupported construct of each equation that has one.
  std::vector<Unsupported> unsupported() const;

  Preambles add_rules(const Library& library, automaton::RuleSet& rules) const;

  struct Checked {
    const Equation* equation;
    Checker lhs;
    std::optional<Checker> condition;
    std::optional<Checker> rhs;

    const Unsupported* unsupported() const;
  };

private:
  std::vector<Checked> equations_;
};

}  // namespace setjit::mcrl2
