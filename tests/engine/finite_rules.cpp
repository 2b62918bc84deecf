// Rules of the kind that becomes a table, and terms that are partly outside it.

#include <string>
#include <vector>

#include "engine/random_rules.hpp"

namespace setjit::test {

namespace {

/// A term over `leaves`, and the symbols with arguments that the sample has so far.
Expr term_over(Dice& dice, const Sample& sample, const std::vector<Expr>& leaves, int depth) {
  if (depth == 0 || dice.chance(30)) return dice.pick(leaves);
  const SampleSymbol head = dice.pick(sample.symbols);
  Expr term{head.name};
  while (term.arguments.size() < head.arguments.size())
    term.arguments.push_back(term_over(dice, sample, leaves, depth - 1));
  return term;
}

void add_finite_symbol(Dice& dice, Sample& sample, const std::vector<Expr>& constants) {
  const SampleSymbol symbol{'f' + std::to_string(sample.symbols.size()),
                            std::vector<std::size_t>(dice.between(2, 3))};
  for (std::size_t count = dice.between(4, 16); count > 0; --count) {
    Expr lhs{symbol.name};
    std::vector<Expr> leaves = constants;
    while (lhs.arguments.size() < symbol.arguments.size()) {
      const Expr variable{'X' + std::to_string(lhs.arguments.size())};
      lhs.arguments.push_back(dice.chance(25) ? leaves.emplace_back(variable)
                                              : dice.pick(constants));
    }
    sample.rules.push_back({lhs, term_over(dice, sample, leaves, dice.chance(70) ? 0 : 2)});
  }
  sample.symbols.push_back(symbol);
}

}  // namespace

Sample finite_sample(Dice& dice) {
  Sample sample;
  std::vector<Expr> constants;
  for (std::size_t count = dice.between(2, 4); count > 0; --count) {
    sample.symbols.push_back({constants.emplace_back(Expr{'c' + std::to_string(count)}).name});
    if (dice.chance(20)) sample.symbols.push_back({'s' + std::to_string(count), {0}});
  }
  for (int count = 0; count < 4; ++count) add_finite_symbol(dice, sample, constants);
  for (int count = 0; count < 40; ++count)
    sample.terms.push_back(term_over(dice, sample, constants, 4));
  return sample;
}

}  // namespace setjit::test
