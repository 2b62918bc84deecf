// Systems whose patterns hold symbols with rules, and whose normal forms are unique all the same.

#include <string>
#include <string_view>

#include "engine/random_rules.hpp"

namespace setjit::test {

namespace {

// Each is its constants, a semicolon, and pairs of sides.

constexpr std::string_view groups = R"(e a b c ;
  m(e X) X   m(X e) X   m(i(X) X) e   m(X i(X)) e   m(i(X) m(X Y)) Y   m(X m(i(X) Y)) Y
  m(m(X Y) Z) m(X m(Y Z))   i(e) e   i(i(X)) X   i(m(X Y)) m(i(Y) i(X)))";

constexpr std::string_view integers = R"(z ;
  s(p(X)) X   p(s(X)) X   neg(z) z   neg(s(X)) p(neg(X))   neg(p(X)) s(neg(X))   neg(neg(X)) X
  add(z X) X   add(s(X) Y) s(add(X Y))   add(p(X) Y) p(add(X Y))
  add(X z) X   add(X s(Y)) s(add(X Y))   add(X p(Y)) p(add(X Y)))";

constexpr std::string_view naturals = R"(z ;
  add(z X) X   add(X z) X   add(s(X) Y) s(add(X Y))   add(X s(Y)) s(add(X Y))
  add(add(X Y) Z) add(X add(Y Z))   max(z X) X   max(X z) X   max(s(X) s(Y)) s(max(X Y))
  max(X X) X   sub(X z) X   sub(z X) z   sub(s(X) s(Y)) sub(X Y)   sub(X X) z)";

constexpr std::string_view words = R"(nil a b ;
  cat(nil X) X   cat(X nil) X   cat(cat(X Y) Z) cat(X cat(Y Z))   rev(nil) nil   rev(a) a
  rev(b) b   rev(rev(X)) X   rev(cat(X Y)) cat(rev(Y) rev(X))   twice(X) cat(X X))";

constexpr std::string_view central_groupoids = R"(a b ;
  m(m(X Y) m(Y Z)) Y   m(X m(m(X Y) Z)) m(X Y)   m(m(X m(Y Z)) Z) m(Y Z))";

constexpr std::string_view combinators = R"(s k i b c u ;
  ap(ap(ap(s X) Y) Z) ap(ap(X Z) ap(Y Z))   ap(ap(k X) Y) X   ap(i X) X
  ap(ap(ap(b X) Y) Z) ap(X ap(Y Z))   ap(ap(ap(c X) Y) Z) ap(ap(X Z) Y))";

Expr term_of_size(Dice& dice, const Sample& sample, std::size_t size) {
  std::vector<SampleSymbol> heads = sample.symbols;
  std::erase_if(heads, [&](const auto& head) { return head.arguments.empty() != (size <= 1); });
  const SampleSymbol head = dice.pick(heads);
  Expr term{head.name};
  const std::size_t first = head.arguments.size() == 2 ? dice.between(1, size - 1) : size - 1;
  if (!head.arguments.empty()) term.arguments.push_back(term_of_size(dice, sample, first));
  if (head.arguments.size() == 2) {
    term.arguments.push_back(dice.chance(15) && first < 8
                                 ? Expr(term.arguments[0])
                                 : term_of_size(dice, sample, size - first));
  }
  return term;
}

/// Puts `variables` in place of most constants.
void open_up(Dice& dice, Expr& term, const std::vector<Expr>& variables) {
  for (Expr& argument : term.arguments) open_up(dice, argument, variables);
  if (term.arguments.empty() && !variables.empty() && dice.chance(75)) term = dice.pick(variables);
}

Expr right_side_for(Dice& dice, const Sample& sample, const Expr& lhs) {
  std::vector<Expr> variables;
  lhs.visit([&](const Expr& part) {
    if (part.is_variable()) variables.push_back(part);
  });
  Expr rhs = term_of_size(dice, sample, dice.chance(50) ? 1 : dice.between(2, 4));
  open_up(dice, rhs, variables);
  return rhs;
}

}  // namespace

Sample confluent_sample(Dice& dice) {
  Sample sample{.ari = dice.chance(20), .confluent = true};
  std::string_view text =
      dice.pick(std::vector{groups, integers, naturals, words, central_groupoids, combinators});
  while (!text.starts_with(';')) take_term(text, sample.symbols);
  text.remove_prefix(text.find_first_not_of("; \n"));
  while (!text.empty())
    sample.rules.push_back({take_term(text, sample.symbols), take_term(text, sample.symbols)});
  dice.shuffle(sample.rules);
  for (int count = 0; count < 40; ++count) {
    sample.terms.push_back(term_of_size(dice, sample, dice.between(3, 30)));
  }
  return sample;
}

Sample mutated_sample(Dice& dice) {
  Sample sample = confluent_sample(dice);
  sample.confluent = false;
  if (dice.chance(50)) sample.rules.resize(dice.between(1, sample.rules.size()));
  if (dice.chance(25)) sample.rules[0].rhs = right_side_for(dice, sample, sample.rules[0].lhs);
  for (std::size_t count = dice.below(3); count > 0; --count) {
    Expr lhs = term_of_size(dice, sample, dice.between(2, 5));
    open_up(dice, lhs, {{"X"}, {"Y"}, {"Z"}});
    sample.rules.push_back({lhs, right_side_for(dice, sample, lhs)});
  }
  dice.shuffle(sample.rules);
  for (Expr& term : sample.terms) term = term_of_size(dice, sample, dice.between(3, 12));
  return sample;
}

Sample driven_sample(Dice& dice) {
  Sample sample = confluent_sample(dice);
  sample.confluent = sample.ari = false;
  const Expr constant{sample.symbols.front().name};
  const auto more = [](const Expr& count) { return Expr{"more", 0, {count}}; };
  sample.symbols.push_back({"more", {0}});
  for (const std::string name : {"first", "second"}) {
    for (std::size_t count = dice.between(2, 4); count > 0; --count) {
      const Expr lhs{name,
                     0,
                     {dice.pick<Expr>({more({"X"}), more({"X"}), {"X"}, constant}),
                      dice.pick<Expr>({{"Y"}, {"Y"}, {"X"}, constant})}};
      const auto side = [&] { return right_side_for(dice, sample, lhs); };
      SampleRule rule{lhs, side()};
      if (lhs.arguments[0].name == "more") {
        const Expr call{name, 0, {dice.chance(90) ? Expr{"X"} : side(), side()}};
        (rule.rhs.arguments.empty() ? rule.rhs : rule.rhs.arguments.back()) = call;
      }
      if (dice.chance(30)) rule.conditions.push_back({side(), side(), dice.chance(50)});
      sample.rules.push_back(rule);
    }
    sample.symbols.push_back({name, {0, 0}});
  }
  for (Expr& term : sample.terms) term = term_of_size(dice, sample, dice.between(3, 14));
  return sample;
}

}  // namespace setjit::test
