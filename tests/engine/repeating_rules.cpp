// A repeated variable whose two terms become equal as they stand, and may have no normal form.

#include <string>
#include <vector>

#include "engine/random_rules.hpp"

namespace setjit::test {

namespace {

Expr shape_over(Dice& dice, const std::vector<Expr>& leaves, int depth) {
  if (depth == 0 || dice.chance(35)) return dice.pick(leaves);
  Expr term{dice.pick<std::string>({"s", "pair", "id", "pred"})};
  do {
    term.arguments.push_back(shape_over(dice, leaves, depth - 1));
  } while (term.name == "pair" && term.arguments.size() < 2);
  return term;
}

/// The term with some of its constants replaced by their right-hand sides.
Expr unfolded(Dice& dice, const Sample& sample, Expr term) {
  for (const SampleRule& rule : sample.rules) {
    if (rule.lhs == term && dice.chance(70)) return rule.rhs;
  }
  for (Expr& argument : term.arguments) argument = unfolded(dice, sample, argument);
  return term;
}

}  // namespace

Sample repeating_sample(Dice& dice) {
  Sample sample;
  const auto read = [&](std::string_view text) { return take_term(text, sample.symbols); };
  std::vector<Expr> constants{read("o")};
  read("pair(o s(o))");
  sample.rules = {{read("eq(X0 X0)"), read("yes")},
                  {read("id(X0)"), read("X0")},
                  {read("pred(s(X0))"), read("X0")}};
  if (dice.chance(50)) sample.rules.push_back({read("eq(X0 X1)"), read("no")});
  // This pattern matches a thunk, so the rules need single steps. It changes no normal form.
  sample.confluent = dice.chance(50);
  if (sample.confluent) sample.rules.push_back({read("pred(id(X0))"), read("pred(X0)")});
  for (int i = 0; i < 5; ++i) constants.push_back(read('c' + std::to_string(i)));
  for (std::size_t i = 1; i < constants.size(); ++i) {
    sample.rules.push_back({constants[i], shape_over(dice, constants, 2)});
  }
  for (int count = 0; count < 24; ++count) {
    const Expr one = shape_over(dice, constants, 2);
    const Expr other = unfolded(dice, sample, one);
    sample.terms.push_back(
        {"eq", 0, dice.chance(70) ? std::vector{one, other} : std::vector{other, one}});
  }
  return sample;
}

}  // namespace setjit::test
