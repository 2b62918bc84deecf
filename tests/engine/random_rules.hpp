// Rule sets at random. Rules drawn blindly seldom match and seldom end, so these are shaped like
// programs (case distinctions, recursion on a smaller argument) and then bent by a `Temper`.
#pragma once

#include <cstddef>

#include "engine/dice.hpp"
#include "engine/sample.hpp"

namespace setjit::test {

/// Each number is a chance in percent.
struct Temper {
  std::size_t overlaps = 0;             ///< A symbol has rules beside its case distinction.
  std::size_t defined_in_patterns = 0;  ///< A symbol in such a rule's pattern has rules itself.
  std::size_t repeats = 0;              ///< A variable in such a pattern is one it has already.
  std::size_t conditions = 0;           ///< A rule has conditions.
  std::size_t gaps = 0;                 ///< A case has no rule.
  std::size_t endless = 0;              ///< A call need not end; also brings loops and streams.
  bool counting = false;                ///< Mostly unary constructors, peeled and added in layers.
  bool copies = true;                   ///< A right-hand side may hold a subterm twice.
  bool binding = false;                 ///< Conditions match, and bind variables.
  bool alternating = false;             ///< Numbers have two unary constructors, in any order.
};

Sample random_sample(Dice& dice, const Temper& temper);

/// A well-known confluent system with its rules in random order, and random terms.
Sample confluent_sample(Dice& dice);

/// Such a system with rules dropped, changed and added. It may still be confluent, or just not.
Sample mutated_sample(Dice& dice);

/// Such a system inside a program with ordered, conditional and recursive rules.
Sample driven_sample(Dice& dice);

/// A rule that repeats a variable, on terms that become equal and need have no normal form.
Sample repeating_sample(Dice& dice);

/// Symbols that match their arguments against constants, in ordered rules with gaps.
Sample finite_sample(Dice& dice);

}  // namespace setjit::test
