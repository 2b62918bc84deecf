#include "explore/random_process.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <functional>
#include <utility>
#include <vector>

#include "engine/dice.hpp"

namespace setjit::test {
namespace {

/// Every value is a small integer here. A `Pair` is twice its colour, plus its flag.
enum class DataSort : std::uint8_t { boolean, colour, number, pair };

constexpr const char* data_part = R"(
sort Colour = struct red | green | blue;
     Pair = struct pair(colour: Colour, flag: Bool);
map  choose: Colour # Bool # Bool # Bool -> Bool;
     choose: Colour # Nat # Nat # Nat -> Nat;
     is_zero: Nat -> Bool;
var  c: Colour; a, b, d: Bool; x, y, z: Nat;
eqn  choose(c, a, a, a) = a; choose(red, a, b, d) = a;
     choose(green, a, b, d) = b; choose(blue, a, b, d) = d;
     choose(c, x, x, x) = x; choose(red, x, y, z) = x;
     choose(green, x, y, z) = y; choose(blue, x, y, z) = z;
     is_zero(0) = true; is_zero(x) = false;
act  plain; with: Bool; with: Colour; with: Nat; with: Pair;
)";

const char* name_of(DataSort sort) {
  return std::array{"Bool", "Colour", "Nat", "Pair"}[static_cast<std::size_t>(sort)];
}

/// No expression gives a number past 3.
int size_of(DataSort sort) { return std::array{2, 3, 4, 6}[static_cast<std::size_t>(sort)]; }

std::string value_text(DataSort sort, int value) {
  switch (sort) {
    case DataSort::boolean:
      return value != 0 ? "true" : "false";
    case DataSort::colour:
      return std::array{"red", "green", "blue"}[value];
    case DataSort::number:
      return std::to_string(value);
    case DataSort::pair:
      break;
  }
  return "pair(" + value_text(DataSort::colour, value / 2) + ", " +
         value_text(DataSort::boolean, value % 2) + ')';
}

std::string joined(const std::vector<std::string>& parts, const std::string& between) {
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : between) + part;
  return text;
}

/// The parameters, and then the variables of a summand.
using Valuation = std::vector<int>;

struct Formula {
  DataSort sort;
  std::string text;
  std::function<int(const Valuation&)> value;
};

/// `parts` stand for the `$`s of `form`, and their values are the arguments of `meaning`.
Formula combine(DataSort sort, std::string form, const std::vector<Formula>& parts,
                const std::function<int(const Valuation&)>& meaning) {
  for (const Formula& part : parts) form.replace(form.find('$'), 1, part.text);
  return {sort, form, [=](const Valuation& valuation) {
            Valuation arguments;
            for (const Formula& part : parts) arguments.push_back(part.value(valuation));
            return meaning(arguments);
          }};
}

struct NaiveSummand {
  std::vector<DataSort> variables;
  std::vector<Formula> conjuncts;
  std::size_t plain_actions = 0;
  std::vector<Formula> action_arguments;
  std::map<std::size_t, Formula> assignments;
};

class ProcessMaker {
public:
  explicit ProcessMaker(std::uint64_t seed) : dice_(seed) {}

  RandomProcess make() {
    // Only a few parameters change. The others are there to give the state's tree its height.
    const std::size_t count = dice_.chance(50) ? dice_.between(1, 4) : dice_.between(5, 22);
    std::vector<std::string> declared;
    for (std::size_t i = 0; i < count; ++i) {
      declared.push_back(declare("p" + std::to_string(i)));
      initial_.push_back(constant(scope_.back().sort).value({}));
    }
    for (std::size_t i = 0; i < 4; ++i) changing_.push_back(dice_.below(count));
    std::vector<std::string> summands(dice_.between(2, 7));
    for (std::string& summand : summands) summand = add_summand();
    return {data_part + ("proc P(" + joined(declared, ", ") + ") =\n    ") +
                joined(summands, "\n  + ") + ";\ninit P(" + show(initial_) + ");\n",
            explore()};
  }

private:
  DataSort any_sort() { return static_cast<DataSort>(dice_.below(4)); }

  std::string declare(const std::string& name) {
    const std::size_t index = scope_.size();
    scope_.push_back({any_sort(), name, [index](const Valuation& all) { return all[index]; }});
    return name + ": " + name_of(scope_.back().sort);
  }

  Formula constant(DataSort sort) {
    const int value = static_cast<int>(dice_.below(size_of(sort)));
    return {sort, value_text(sort, value), [value](const Valuation&) { return value; }};
  }

  Formula leaf(DataSort sort) {
    std::vector<Formula> choices{constant(sort)};
    for (std::size_t i = 0; i < scope_.size(); ++i) {
      const bool varies = i >= initial_.size() || std::ranges::count(changing_, i) != 0;
      if (scope_[i].sort == sort && (varies || dice_.chance(10)))
        choices.insert(choices.end(), 2, scope_[i]);
    }
    return dice_.pick(choices);
  }

  Formula formula(DataSort sort, int depth) {
    using enum DataSort;
    using V = const Valuation&;
    if (depth == 0 || dice_.chance(25)) return leaf(sort);
    const auto of = [&](DataSort part) { return formula(part, depth - 1); };
    if (dice_.chance(20)) {
      return combine(sort, "if($, $, $)", {of(boolean), of(sort), of(sort)},
                     [](V v) { return v[0] != 0 ? v[1] : v[2]; });
    }
    if ((sort == boolean || sort == number) && dice_.chance(25)) {
      return combine(sort, "choose($, $, $, $)", {of(colour), of(sort), of(sort), of(sort)},
                     [](V v) { return v[1 + v[0]]; });
    }
    if (sort == boolean) return predicate(depth - 1);
    if (sort == colour) return combine(sort, "colour($)", {of(pair)}, [](V v) { return v[0] / 2; });
    if (sort == pair) {
      return combine(sort, "pair($, $)", {of(colour), of(boolean)},
                     [](V v) { return 2 * v[0] + v[1]; });
    }
    return combine(sort, "(($ + $ + 1) mod 4)", {of(number), of(number)},
                   [](V v) { return (v[0] + v[1] + 1) % 4; });
  }

  Formula predicate(int depth) {
    using enum DataSort;
    using V = const Valuation&;
    const auto of = [&](DataSort part) { return formula(part, depth); };
    const DataSort sort = any_sort();
    switch (dice_.below(6)) {
      case 0:
        return combine(boolean, "!$", {of(boolean)}, [](V v) { return 1 - v[0]; });
      case 1:
        return combine(boolean, "($ && $)", {of(boolean), of(boolean)},
                       [](V v) { return v[0] & v[1]; });
      case 2:
        return combine(boolean, "($ || $)", {of(boolean), of(boolean)},
                       [](V v) { return v[0] | v[1]; });
      case 3:
        return combine(boolean, "is_zero($)", {of(number)}, [](V v) { return v[0] == 0; });
      case 4:
        return combine(boolean, "($ <= $)", {of(sort), of(sort)}, [](V v) { return v[0] <= v[1]; });
      default:
        return comparison(of(sort), of(sort));
    }
  }

  Formula comparison(const Formula& left, const Formula& right) {
    const bool equal = dice_.chance(50);
    return combine(DataSort::boolean, equal ? "($ == $)" : "($ != $)", {left, right},
                   [equal](const Valuation& v) { return (v[0] == v[1]) == equal; });
  }

  /// Declares a `sum` variable. A number is bounded by what is in scope before it.
  std::string add_variable(NaiveSummand& summand) {
    const Formula bound = formula(DataSort::number, 1);
    std::string declared = declare("v" + std::to_string(summand.variables.size()));
    summand.variables.push_back(scope_.back().sort);
    if (scope_.back().sort != DataSort::number) return declared;
    const bool is_exact = dice_.chance(30);
    summand.conjuncts.push_back(
        combine(DataSort::boolean, is_exact ? "$ == $" : "$ <= $", {scope_.back(), bound},
                [is_exact](const Valuation& v) { return is_exact ? v[0] == v[1] : v[0] <= v[1]; }));
    return declared;
  }

  std::string add_summand() {
    NaiveSummand& summand = summands_.emplace_back();
    std::string text;
    for (std::size_t i = dice_.below(4); i > 0; --i) text += "sum " + add_variable(summand) + " . ";
    for (std::size_t i = dice_.below(3); i > 0; --i) {
      const Formula& tested = scope_[dice_.pick(changing_)];
      summand.conjuncts.push_back(dice_.chance(50) ? comparison(tested, constant(tested.sort))
                                                   : formula(DataSort::boolean, 3));
    }
    dice_.shuffle(summand.conjuncts);
    std::vector<std::string> conjuncts;
    conjuncts.reserve(summand.conjuncts.size());
    for (const Formula& conjunct : summand.conjuncts) conjuncts.push_back(conjunct.text);
    if (!conjuncts.empty()) text += '(' + joined(conjuncts, " && ") + ") -> ";
    text += add_actions(summand);
    text += " . " + add_call(summand);
    scope_.resize(initial_.size());
    return text;
  }

  std::string add_actions(NaiveSummand& summand) {
    std::vector<std::string> actions;
    for (std::size_t i = dice_.below(3); i > 0; --i) {
      if (dice_.chance(30)) {
        ++summand.plain_actions;
        actions.emplace_back("plain");
      } else {
        summand.action_arguments.push_back(formula(any_sort(), 2));
        actions.push_back("with(" + summand.action_arguments.back().text + ')');
      }
    }
    return actions.empty() ? "tau" : joined(actions, "|");
  }

  std::string add_call(NaiveSummand& summand) {
    for (std::size_t i = dice_.between(1, 3); i > 0; --i) {
      const std::size_t parameter = dice_.pick(changing_);
      summand.assignments.emplace(parameter, formula(scope_[parameter].sort, 2));
    }
    const bool assigns = dice_.chance(70);
    std::vector<std::string> arguments;
    for (std::size_t i = 0; i < initial_.size(); ++i) {
      if (const auto assigned = summand.assignments.find(i);
          assigned != summand.assignments.end()) {
        arguments.push_back((assigns ? scope_[i].text + " = " : "") + assigned->second.text);
      } else if (!assigns) {
        arguments.push_back(scope_[i].text);
      }
    }
    if (assigns) dice_.shuffle(arguments);
    return "P(" + joined(arguments, ", ") + ')';
  }

  std::string show(const Valuation& state) const {
    std::vector<std::string> values;
    values.reserve(initial_.size());
    for (std::size_t i = 0; i < initial_.size(); ++i)
      values.push_back(value_text(scope_[i].sort, state[i]));
    return joined(values, ", ");
  }

  using Steps = std::vector<std::pair<std::string, Valuation>>;

  /// Tries every value of each variable that `valuation` does not have yet.
  void add_steps(const NaiveSummand& summand, const Valuation& valuation, Steps& steps) const {
    if (const std::size_t bound = valuation.size() - initial_.size();
        bound < summand.variables.size()) {
      Valuation longer = valuation;
      for (longer.push_back(0); longer.back() < size_of(summand.variables[bound]); ++longer.back())
        add_steps(summand, longer, steps);
      return;
    }
    for (const Formula& conjunct : summand.conjuncts) {
      if (conjunct.value(valuation) == 0) return;
    }
    std::vector<std::string> actions(summand.plain_actions, "plain");
    for (const Formula& argument : summand.action_arguments)
      actions.push_back("with(" + value_text(argument.sort, argument.value(valuation)) + ')');
    std::ranges::sort(actions);
    Valuation target = valuation;
    target.resize(initial_.size());
    for (const auto& [parameter, next] : summand.assignments)
      target[parameter] = next.value(valuation);
    steps.emplace_back(actions.empty() ? "tau" : joined(actions, "|"), target);
  }

  NaiveStateSpace explore() const {
    NaiveStateSpace space{show(initial_), {{show(initial_), 0}}};
    for (std::deque<Valuation> queue{initial_}; !queue.empty(); queue.pop_front()) {
      const std::string source = show(queue.front());
      Steps steps;
      for (const NaiveSummand& summand : summands_) add_steps(summand, queue.front(), steps);
      if (steps.empty()) space.deadlocks.insert(source);
      for (const auto& [label, target] : steps) {
        space.transitions.emplace(source, label, show(target));
        if (space.distances.emplace(show(target), space.distances[source] + 1).second)
          queue.push_back(target);
      }
    }
    return space;
  }

  Dice dice_;
  std::vector<Formula> scope_;
  Valuation initial_;
  std::vector<std::size_t> changing_;
  std::vector<NaiveSummand> summands_;
};

}  // namespace

RandomProcess random_process(std::uint64_t seed) { return ProcessMaker(seed).make(); }

}  // namespace setjit::test
