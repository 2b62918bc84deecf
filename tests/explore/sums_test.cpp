// Sums and quantifiers whose bounds must be found out, against loops in C++.

#include <algorithm>
#include <array>
#include <functional>
#include <set>
#include <string>

#include <gmock/gmock.h>

#include <setjit/setjit.hpp>

#include "engine/dice.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

std::set<std::string> first_labels(const std::string& text) {
  LinearProcess process = LinearProcess::from_text(text);
  process.engine().set_limits({.max_steps = 20'000'000});
  std::set<std::string> labels;
  for (const auto& transition : process.successors(process.initial_state()))
    labels.insert(transition.label);
  return labels;
}

/// An expression over `p(x): Nat` and `q(x): Int`, both as text and as a function.
struct OverFields {
  std::string text;
  std::function<long(long, long)> value;
};

OverFields combined(const std::string& before, const OverFields& left, const std::string& between,
                    const OverFields& right, long (*operation)(long, long)) {
  return {before + '(' + left.text + between + right.text + ')',
          [=](long p, long q) { return operation(left.value(p, q), right.value(p, q)); }};
}

OverFields constant_over_fields(long value) {
  return {'(' + std::to_string(value) + ')', [=](long, long) { return value; }};
}

OverFields random_number(Dice& dice, int depth) {
  if (depth == 0 || dice.chance(20)) {
    if (dice.chance(30)) return constant_over_fields(static_cast<long>(dice.below(13)) - 4);
    if (dice.chance(50)) return {"p(x)", [](long p, long) { return p; }};
    return {"q(x)", [](long, long q) { return q; }};
  }
  const OverFields left = random_number(dice, depth - 1);
  const OverFields right = random_number(dice, depth - 1);
  switch (dice.below(6)) {
    case 0:
      return combined("", left, " + ", right, [](long a, long b) { return a + b; });
    case 1:
      return combined("", left, " - ", right, [](long a, long b) { return a - b; });
    case 2:
      return combined("", left, " * ", right, [](long a, long b) { return a * b; });
    case 3:
      return combined("max", left, ", ", right, [](long a, long b) { return std::max(a, b); });
    case 4:
      return combined("min", left, ", ", right, [](long a, long b) { return std::min(a, b); });
    default:
      return combined("", left, " div ",
                      constant_over_fields(static_cast<long>(dice.between(1, 4))),
                      [](long a, long b) { return (a - (a % b + b) % b) / b; });
  }
}

OverFields random_test(Dice& dice, int depth) {
  const bool is_atom = depth == 0 || dice.chance(40);
  const OverFields left = is_atom ? random_number(dice, 2) : random_test(dice, depth - 1);
  const OverFields right = is_atom ? random_number(dice, 2) : random_test(dice, depth - 1);
  using Operator = std::pair<const char*, long (*)(long, long)>;
  const std::array<Operator, 7> operators{
      {{" < ", [](long a, long b) -> long { return a < b ? 1 : 0; }},
       {" <= ", [](long a, long b) -> long { return a <= b ? 1 : 0; }},
       {" == ", [](long a, long b) -> long { return a == b ? 1 : 0; }},
       {" != ", [](long a, long b) -> long { return a != b ? 1 : 0; }},
       {" && ", [](long a, long b) { return a & b; }},
       {" || ", [](long a, long b) { return a | b; }},
       {" => ", [](long a, long b) { return (1 - a) | b; }}}};
  const auto& [name, operation] = operators.at(is_atom ? dice.below(4) : dice.between(4, 6));
  return combined("", left, name, right, operation);
}

TEST(Sums, OverBoundedFieldsAgreeWithLoops) {
  constexpr long bound = 24;
  const int rounds = test_all() ? 1000 : slowed ? 1 : 12;
  for (int seed = 0; seed < rounds; ++seed) {
    Dice dice(seed);
    const OverFields test = random_test(dice, 2);
    std::set<std::string> expected;
    for (long p = 0; p < bound; ++p) {
      for (long q = 1 - bound; q < bound; ++q) {
        if (test.value(p, q) == 0) continue;
        expected.insert({"a(m(" + std::to_string(p) + ", " + std::to_string(q) + "))", "some"});
      }
    }
    const std::string condition = "p(x) < 24 && -24 < q(x) && q(x) < 24 && " + test.text;
    EXPECT_EQ(first_labels("sort M = struct m(p: Nat, q: Int); act a: M; some;"
                           "proc P = sum x: M. (" +
                           condition + ") -> a(x) . P + (exists x: M. " + condition +
                           ") -> some . P; init P;"),
              expected)
        << test.text;
  }
}

std::size_t solutions(const std::string& data, const std::string& sort, const std::string& test) {
  return first_labels(data + " act a: " + sort + "; proc P = sum x: " + sort + ". (" + test +
                      ") -> a(x) . P; init P;")
      .size();
}

TEST(Sums, FindTheirBoundsThroughFunctions) {
  const std::string data = R"(
    sort T = struct leaf | fork(l: T, r: T); V = struct none | one(v: Pos) ? is_one;
    map has: Int # List(Int) -> Bool; size: T -> Pos; near: Int -> Bool;
    var i, j: Int; js: List(Int); s, t: T;
    eqn has(i, []) = false; has(i, j |> js) = i == j || has(i, js);
        size(leaf) = 1; size(fork(s, t)) = size(s) + size(t);
        near(i) = -3 <= i && i <= 3;)";
  EXPECT_EQ(solutions(data, "Int", "has(x, [-7000, 12, 900000])"), 3U);
  EXPECT_EQ(solutions(data, "Int", "near(x - 5000) || near(x + 5000)"), 14U);
  EXPECT_EQ(solutions(data, "T", "size(x) <= 4"), 9U);
  EXPECT_EQ(solutions(data, "V", "is_one(x) && v(x) <= 1500"), 1500U);
  EXPECT_EQ(solutions(data, "(Bool # Bool -> Bool)", "x(true, false) && !x(false, true)"), 4U);
  EXPECT_EQ(solutions(data, "(Bool # Bool # Bool -> Bool)", "x(true, true, true)"), 128U);
}

TEST(Sums, WithoutBoundsAreAnErrorAndNeverCutShort) {
  for (const char* test : {"x mod 2 == 0", "x < 5", "x < 5 && x > 0 || x > 100000"})
    EXPECT_THROW(solutions("", "Int", test), InputError) << test;
}

TEST(Sums, AWideQuantifierIsTakenApart) {
  std::string variables = "y0";
  std::string chain = "true";
  std::string some = "false";
  for (int i = 1; i < 14; ++i) {
    const std::string name = 'y' + std::to_string(i);
    variables += ", " + name;
    chain += " && " + name + " != y" + std::to_string(i - 1);
    some += " || " + name + " == x";
  }
  const std::string data = "sort E = struct e1 | e2 | e3 | e4 | e5;";
  EXPECT_EQ(solutions(data, "E", "exists " + variables + ": E. y0 == x && " + chain), 5U);
  EXPECT_EQ(solutions(data, "E", "forall " + variables + ": E. " + some), 0U);
  EXPECT_EQ(solutions(data, "E", "forall " + variables + ": E. y7 == e2 => x != e2 || " + some),
            5U);
}

TEST(Sums, AnUpdateGivesAnEmptyLambdaItsSort) {
  for (const auto& [sort, value] :
       {std::pair{"List(Nat)", "(lambda b: Bool. [])[true -> [1]]"},
        {"FSet(Nat)", "(lambda b: Bool. {})[true -> {1}]"},
        {"List(List(Int))", "(lambda b: Bool. [[]])[false -> []][true -> [[-1]]]"}}) {
    EXPECT_EQ(solutions(std::string("map f: Bool -> ") + sort + "; eqn f = " + value + ';', "Bool",
                        "f(x) == f(true)"),
              1U);
  }
}

}  // namespace
}  // namespace setjit::test
