#include "formats/plain/prelude.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include "automaton/analysis/order_sensitivity.hpp"
#include "runtime/builtins/numbers.hpp"
#include "runtime/builtins/strings.hpp"
#include "runtime/builtins/table.hpp"
#include "runtime/builtins/values.hpp"

namespace setjit::formats {
namespace {

namespace builtins = runtime::builtins;
namespace numbers = runtime::numbers;
namespace strings = runtime::strings;
namespace values = runtime::values;

struct Predefined {
  std::string_view name;
  std::size_t arity;
  const runtime::Builtin* builtin = nullptr;
};

constexpr auto predefined_from_the_start =
    std::to_array<Predefined>({{"true", 0},
                               {"false", 0},
                               {"||", 2},
                               {"&&", 2},
                               {"!", 1},
                               {"==", 2, &builtins::equal},
                               {"!=", 2, &builtins::unequal},
                               {"<", 2, &values::less},
                               {"<=", 2, &values::less_equal},
                               {">", 2, &values::greater},
                               {">=", 2, &values::greater_equal},
                               {"++", 2, &strings::join},
                               {"+", 2, &numbers::add},
                               {"-", 2, &numbers::subtract},
                               {"-", 1, &numbers::negate},
                               {"*", 2, &numbers::multiply},
                               {"/", 2, &numbers::divide},
                               {"div", 2, &builtins::divide},
                               {"mod", 2, &builtins::modulo},
                               {"^", 2, &numbers::power}});

constexpr auto predefined_functions =
    std::to_array<Predefined>({{"min", 2, &values::minimum},
                               {"max", 2, &values::maximum},
                               {"abs", 1, &numbers::absolute},
                               {"gcd", 2, &builtins::greatest_common_divisor},
                               {"numerator", 1, &numbers::numerator},
                               {"denominator", 1, &numbers::denominator},
                               {"floor", 1, &numbers::floor},
                               {"ceil", 1, &numbers::ceiling},
                               {"round", 1, &numbers::round},
                               {"sqrt", 1, &numbers::square_root},
                               {"exp", 1, &numbers::exponential},
                               {"log", 1, &numbers::logarithm},
                               {"sin", 1, &numbers::sine},
                               {"cos", 1, &numbers::cosine},
                               {"bit_and", 2, &builtins::bit_and},
                               {"bit_or", 2, &builtins::bit_or},
                               {"bit_xor", 2, &builtins::bit_xor},
                               {"bit_not", 1, &builtins::bit_not},
                               {"shift_left", 2, &builtins::shift_left},
                               {"shift_right", 2, &builtins::shift_right},
                               {"length", 1, &strings::length},
                               {"substring", 3, &strings::substring},
                               {"index_of", 2, &strings::find},
                               {"ord", 1, &strings::code},
                               {"chr", 1, &strings::character},
                               {"to_int", 1, &values::to_integer},
                               {"to_float", 1, &values::to_float},
                               {"to_string", 1, &values::to_string}});

// No text can call these, since no name has a colon.
constexpr std::string_view type_test_mark = "is:";
constexpr auto type_tests = std::to_array<Predefined>({{"is:Int", 1, &values::is_integer},
                                                       {"is:Rat", 1, &values::is_exact},
                                                       {"is:Float", 1, &values::is_float},
                                                       {"is:Number", 1, &values::is_any_number},
                                                       {"is:String", 1, &values::is_string},
                                                       {"is:Bool", 1, &values::is_truth_value}});

const Predefined* find_predefined(std::span<const Predefined> table, std::string_view name,
                                  std::size_t arity) {
  const auto found = std::ranges::find_if(
      table, [&](const Predefined& one) { return one.name == name && one.arity == arity; });
  return found == table.end() ? nullptr : &*found;
}

runtime::SymbolInfo info_of(const Predefined& symbol, bool is_predefined = true) {
  return {.name = std::string(symbol.name),
          .arguments = std::vector(symbol.arity, runtime::any_sort),
          .builtin = symbol.builtin,
          .predefined = is_predefined};
}

}  // namespace

runtime::Signature prelude_signature() {
  runtime::Signature signature;
  signature.add_sort({.name = "Int", .numeric = true});
  signature.add_sort({.name = "Rat", .type = &runtime::fractions});
  signature.add_sort({.name = "Float", .type = &runtime::floats});
  signature.add_sort({.name = "String", .type = &runtime::string_type});
  for (const Predefined& symbol : predefined_from_the_start) signature.add_symbol(info_of(symbol));
  signature.set_truth_values(find_symbol(signature, "true", 0), find_symbol(signature, "false", 0));
  return signature;
}

runtime::Symbol find_symbol(const runtime::Signature& signature, std::string_view name,
                            std::size_t arity) {
  for (const runtime::Symbol symbol : signature.named(name)) {
    if (signature[symbol].arity() == arity) return symbol;
  }
  return {};
}

runtime::SymbolInfo symbol_named(std::string_view name, std::size_t arity, bool wanted) {
  const Predefined* const function = find_predefined(predefined_functions, name, arity);
  return wanted && function != nullptr ? info_of(*function) : info_of({name, arity}, false);
}

bool is_function(std::string_view name, std::size_t arity) {
  return find_predefined(predefined_functions, name, arity) != nullptr;
}

runtime::Symbol type_test(runtime::Signature& signature, const Name& type) {
  const std::string name = std::string(type_test_mark).append(type.text);
  const Predefined* const test = find_predefined(type_tests, name, 1);
  if (test == nullptr) {
    type.fail("unknown type " + quote(type.text) +
              "; the types are Int, Rat, Float, Number, String and Bool");
  }
  const runtime::Symbol known = find_symbol(signature, name, 1);
  return known ? known : signature.add_symbol(info_of(*test));
}

std::string_view tested_type(const runtime::SymbolInfo& symbol) {
  const std::string_view name = symbol.name;
  return symbol.predefined && name.starts_with(type_test_mark) ? name.substr(type_test_mark.size())
                                                               : "";
}

void add_logic(automaton::RuleSet& rules, bool keeps_rule_order) {
  using automaton::TermId;
  automaton::TermPool& pool = rules.pool;
  const auto apply = [&](std::string_view name, std::initializer_list<TermId> arguments) {
    return pool.apply(find_symbol(rules.signature, name, arguments.size()), arguments);
  };
  const TermId yes = apply("true", {});
  const TermId no = apply("false", {});
  const TermId x = pool.variable("x");
  const TermId y = pool.variable("y");
  const TermId equal = apply("==", {x, y});
  const bool has_own_equality = std::ranges::any_of(rules.rules, [&](const automaton::Rule& rule) {
    return pool.symbol(rule.lhs) == pool.symbol(equal);
  });
  // The comparisons answer by themselves where two terms are the same, or differ as literals. The
  // rest comes here, once the user's own rules have been ruled out.
  const std::pair<TermId, TermId> logic[] = {
      {apply("&&", {yes, x}), x},
      {apply("&&", {no, x}), no},
      {apply("||", {yes, x}), yes},
      {apply("||", {no, x}), x},
      {apply("!", {yes}), no},
      {apply("!", {no}), yes},
      {equal, no},
      {apply("!=", {x, y}), has_own_equality ? apply("!", {equal}) : yes}};
  for (const auto& [lhs, rhs] : logic) {
    rules.rules.push_back({.lhs = lhs, .rhs = rhs, .built_in = true});
  }
  if (keeps_rule_order) return;
  // SABRE would fire these two at once, before the comparison has had its turn.
  for (automaton::Rule& rule : std::span(rules.rules).last(2)) {
    rule.conditions.push_back({automaton::Condition::Kind::unequal, x, y});
  }
  rules.signature.edit(pool.symbol(equal)).needs_rule_order = has_own_equality;
}

void normalise_subjects(automaton::RuleSet& rules) {
  std::vector<automaton::TermId*> subjects;
  for (automaton::Rule& rule : rules.rules) {
    for (automaton::Condition& condition : rule.conditions) {
      if (condition.kind == automaton::Condition::Kind::matches)
        subjects.push_back(&condition.left);
    }
  }
  if (subjects.empty() ||
      !automaton::OrderSensitivity(automaton::RuleBook(rules)).has_single_step_sorts()) {
    return;
  }
  const runtime::Symbol normal =
      rules.signature.add_hidden_symbol(info_of({"#normal", 1, &builtins::normal_form}));
  for (automaton::TermId* subject : subjects) *subject = rules.pool.apply(normal, {*subject});
  // This rule never fires. It tells a trace what to show for the call.
  const automaton::TermId x = rules.pool.variable("x");
  rules.rules.push_back({.lhs = rules.pool.apply(normal, {x}), .rhs = x, .built_in = true});
}

}  // namespace setjit::formats
