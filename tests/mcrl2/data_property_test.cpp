// Random expressions, each made together with its value in plain C++.
#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <random>

#include <gtest/gtest.h>

#include "mcrl2/model.hpp"

namespace setjit::test {
namespace {

int data_rounds(int usual) { return test_all() ? 10 * usual : slowed ? usual / 8 : usual; }

/// A set, a bag or a function on Nat, by its values below `points`. No text mentions a larger
/// number, so the last value stands for all further ones.
struct Pointwise {
  static constexpr int points = 13;

  std::string text;
  std::array<int, points> values{};
};

class DataGenerator {
public:
  explicit DataGenerator(unsigned seed) : random_(seed) {}

  int below(int bound) { return static_cast<int>(random_() % bound); }
  int key() { return below(Pointwise::points - 1); }

  Pointwise collection(bool is_bag, int depth) {
    if (depth == 0) return below(4) == 0 ? comprehension(is_bag) : enumeration(is_bag);
    Pointwise made = collection(is_bag, depth - 1);
    if (!is_bag && below(5) == 0) {
      for (int& value : made.values) value = 1 - value;
      return {"!(" + made.text + ")", made.values};
    }
    const Pointwise other = collection(is_bag, below(depth));
    const char operation = "+*-"[below(3)];
    for (int i = 0; i < Pointwise::points; ++i) {
      const int a = made.values[i];
      const int b = other.values[i];
      const int sum = is_bag ? a + b : a | b;
      made.values[i] = operation == '+'   ? sum
                       : operation == '*' ? std::min(a, b)
                                          : std::max(a - b, 0);
    }
    return {"(" + made.text + ") " + operation + " (" + other.text + ")", made.values};
  }

  Pointwise updated(int count) {
    Pointwise made{"parity"};
    for (int i = 0; i < Pointwise::points; ++i) made.values[i] = i % 2;
    while (count-- > 0) {
      const int at = key();
      made.values[at] = below(3);
      made.text += "[" + std::to_string(at) + " -> " + std::to_string(made.values[at]) + "]";
    }
    return made;
  }

  struct Fraction {
    std::string text;
    std::int64_t top, bottom;
  };

  Fraction fraction(int depth) {
    if (depth == 0) {
      const int value = below(19) - 9;
      return {"(" + std::to_string(value) + ")", value, 1};
    }
    const Fraction a = fraction(depth - 1);
    const Fraction b = fraction(below(depth));
    const char operation = "+-*//"[below(b.top == 0 ? 3 : 5)];
    std::int64_t top = a.top * (operation == '*' ? b.top : b.bottom);
    if (operation == '+' || operation == '-') top += (operation == '+' ? 1 : -1) * b.top * a.bottom;
    const std::int64_t bottom = a.bottom * (operation == '/' ? b.top : b.bottom);
    const std::int64_t divisor = std::gcd(top, bottom) * (bottom < 0 ? -1 : 1);
    return {"(" + a.text + " " + operation + " " + b.text + ")", top / divisor, bottom / divisor};
  }

  /// Over the variables v0, v1, ... whose values are in the vector.
  struct Formula {
    std::string text;
    std::function<int(std::vector<int>&)> value;
  };

  Formula quantifier(int variables, int depth) {
    const int sort = below(3);
    const int lowest = std::array{1, 0, -4}[sort];
    const std::string name = "v" + std::to_string(variables);
    const bool is_exists = below(2) == 0;
    const Formula body = formula(variables + 1, depth);
    const std::string range = (sort == 2 ? "-5 < " + name + " && " : "") + name + " < 7";
    return {(is_exists ? "(exists " : "(forall ") + name + ": " +
                std::array{"Pos", "Nat", "Int"}[sort] + ". " + range +
                (is_exists ? " && " : " => ") + body.text + ")",
            [=](std::vector<int>& values) {
              bool found = false;
              values.push_back(lowest);
              for (; values.back() < 7; ++values.back())
                found |= (body.value(values) != 0) == is_exists;
              values.pop_back();
              return found == is_exists;
            }};
  }

private:
  Pointwise enumeration(bool is_bag) {
    Pointwise made;
    for (int count = 1 + below(7); count > 0; --count) {
      const int at = key();
      const int times = is_bag ? below(4) : 1;
      made.values[at] = is_bag ? made.values[at] + times : 1;
      made.text += (made.text.empty() ? "{Int2Nat(" : ", (") + std::to_string(at) + ")" +
                   (is_bag ? ": " + std::to_string(times) : "");
    }
    return {made.text + "}", made.values};
  }

  Pointwise comprehension(bool is_bag) {
    const int bound = key();
    Pointwise made{(is_bag ? "two_below(" : "below(") + std::to_string(bound) + ")"};
    std::fill_n(made.values.begin(), bound, is_bag ? 2 : 1);
    return made;
  }

  static Formula combine(const Formula& a, const std::string& name, const Formula& b,
                         const std::function<int(int, int)>& operation) {
    return {"(" + a.text + " " + name + " " + b.text + ")",
            [=](std::vector<int>& values) { return operation(a.value(values), b.value(values)); }};
  }

  static Formula constant(int value) {
    return {std::to_string(value), [=](const std::vector<int>&) { return value; }};
  }

  Formula number(int variables, int depth) {
    if (depth == 0 && below(3) == 0) return constant(below(11) - 3);
    if (depth == 0) {
      const int index = below(variables);
      return {"v" + std::to_string(index), [=](std::vector<int>& values) { return values[index]; }};
    }
    const Formula a = number(variables, depth - 1);
    const int choice = below(4);
    if (choice == 0) {
      return combine(a, "div", constant(1 + below(3)),
                     [](int x, int y) { return (x - (x % y + y) % y) / y; });
    }
    const Formula b = number(variables, 0);
    if (choice == 1) return combine(a, "*", b, std::multiplies());
    return choice == 2 ? combine(b, "+", a, std::plus()) : combine(b, "-", a, std::minus());
  }

  Formula formula(int variables, int depth) {
    const int choice = below(depth == 0 ? 4 : 9);
    if (choice == 8) return quantifier(variables, depth - 1);
    const auto operand = [&] {
      return choice < 4 ? number(variables, below(3)) : formula(variables, depth - 1);
    };
    const Formula a = operand();
    const Formula b = operand();
    const std::array<std::function<int(int, int)>, 8> operations{
        std::less(),        std::greater_equal(), std::equal_to(),   std::not_equal_to(),
        std::logical_and(), std::logical_and(),   std::logical_or(), std::less_equal()};
    return combine(a, std::array{"<", ">=", "==", "!=", "&&", "&&", "||", "=>"}[choice], b,
                   operations[choice]);
  }

  std::mt19937 random_;
};

Engine pointwise_engine() {
  return Engine::load(model(R"(
    map below: Nat -> Set(Nat); two_below: Nat -> Bag(Nat); parity: Nat -> Nat; var n: Nat;
    eqn below(n) = { k: Nat | k < n }; two_below(n) = { k: Nat | if(k < n, 2, 0) };
        parity(n) = n mod 2;)"));
}

std::string truth_text(bool value) { return value ? "true" : "false"; }

void check_collections(bool is_bag) {
  Engine engine = pointwise_engine();
  DataGenerator generator(is_bag ? 1 : 2);
  for (int round = 0; round < data_rounds(160); ++round) {
    const Pointwise a = generator.collection(is_bag, 3);
    const Pointwise b = generator.collection(is_bag, 1);
    SCOPED_TRACE(a.text + " and " + b.text);
    const int at = generator.below(Pointwise::points);
    const std::string point = std::to_string(at);
    EXPECT_EQ(value_of(engine, is_bag ? "count(" + point + ", " + a.text + ")"
                                      : "if(" + point + " in " + a.text + ", 1, 0)"),
              std::to_string(a.values[at]));
    EXPECT_EQ(value_of(engine, a.text + " == " + b.text), truth_text(a.values == b.values));
    EXPECT_EQ(value_of(engine, a.text + " <= " + b.text),
              truth_text(std::ranges::equal(a.values, b.values, std::less_equal())));

    // Cut down to a finite collection, it is the very term that its enumeration gives.
    std::string all;
    std::string members;
    for (int i = 0; i < Pointwise::points; ++i) {
      all += (i == 0 ? "" : ", ") + std::to_string(i) + (is_bag ? ": 999" : "");
      if (a.values[i] == 0) continue;
      members += (members.empty() ? "" : ", ") + std::to_string(i) +
                 (is_bag ? ": " + std::to_string(a.values[i]) : "");
    }
    members = "{" + (members.empty() && is_bag ? ":" : members) + "}";
    const Term finite = engine.normalize(engine.parse("{" + all + "} * (" + a.text + ")"));
    EXPECT_EQ(finite.to_string(), members);
    EXPECT_EQ(finite, engine.normalize(engine.parse(members)));
  }
}

TEST(Mcrl2Properties, SetsAgreeWithTheirMembers) { check_collections(false); }

TEST(Mcrl2Properties, BagsAgreeWithTheirCounts) { check_collections(true); }

TEST(Mcrl2Properties, UpdatesAgreeWithAnArrayAndHaveOneForm) {
  Engine engine = pointwise_engine();
  DataGenerator generator(3);
  for (int round = 0; round < data_rounds(400); ++round) {
    const Pointwise function = generator.updated(generator.below(40));
    std::string shortest = "parity";
    for (int i = 0; i < Pointwise::points; ++i) {
      if (function.values[i] == i % 2) continue;
      shortest += "[" + std::to_string(i) + " -> " + std::to_string(function.values[i]) + "]";
    }
    const Term value = engine.normalize(engine.parse(function.text));
    EXPECT_EQ(value.to_string(), shortest) << function.text;
    EXPECT_EQ(value, engine.normalize(engine.parse(shortest))) << function.text;
    const int at = generator.key();
    EXPECT_EQ(value_of(engine, function.text + "(" + std::to_string(at) + ")"),
              std::to_string(function.values[at]));
  }
}

TEST(Mcrl2Properties, RealsAgreeWithFractions) {
  Engine engine = Engine::load(model(""));
  DataGenerator generator(4);
  for (int round = 0; round < data_rounds(400); ++round) {
    const auto [text, top, bottom] = generator.fraction(3);
    const DataGenerator::Fraction other = generator.fraction(2);
    EXPECT_EQ(value_of(engine, text),
              std::to_string(top) + (bottom == 1 ? "" : " / " + std::to_string(bottom)))
        << text;
    EXPECT_EQ(value_of(engine, "floor(" + text + ")"),
              std::to_string((top - (top % bottom + bottom) % bottom) / bottom))
        << text;
    EXPECT_EQ(value_of(engine, text + " < " + other.text),
              truth_text(top * other.bottom < other.top * bottom))
        << text;
  }
}

TEST(Mcrl2Properties, QuantifiersAgreeWithLoops) {
  Engine engine = Engine::load(model(""), {.qlimit = 1});
  DataGenerator generator(5);
  for (int round = 0; round < data_rounds(80); ++round) {
    const DataGenerator::Formula formula = generator.quantifier(0, 3);
    std::vector<int> values;
    EXPECT_EQ(value_of(engine, formula.text), truth_text(formula.value(values) != 0))
        << formula.text;
  }
}

}  // namespace
}  // namespace setjit::test
