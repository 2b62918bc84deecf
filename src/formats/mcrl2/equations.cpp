#include "formats/mcrl2/equations.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>
#include <utility>

#include "formats/mcrl2/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

/// Where the left-hand side is overloaded on its result alone, the right-hand side decides.
Sort sort_of_both(const Checker& lhs, const Checker& rhs) {
  std::vector<Sort> sorts = lhs.sorts();
  if (sorts.size() == 1 || rhs.unsupported()) return unknown_sort;
  const std::vector<Sort> values = rhs.sorts();
  std::erase_if(sorts, [&](Sort sort) {
    return std::ranges::none_of(values, [&](Sort value) { return fits(value, sort); });
  });
  return sorts.size() == 1 ? sorts.front() : unknown_sort;
}

void check_head(const Checker& lhs) {
  const Expression& expression = lhs.expression();
  const Node& head = expression[expression.root()];
  const Function* function = lhs.reading(expression.root()).function;
  const Source& source = *lhs.scope().source;
  if (function == nullptr) {
    source.fail(head.offset,
                "a left-hand side must be a function or an operator with its "
                "arguments, not a variable, a number or 'whr'");
  }
  if (const Operation* built_in = function->operation;
      built_in != nullptr && (built_in->role == Operation::Role::constructor ||
                              built_in->role == Operation::Role::widening)) {
    source.fail(head.offset, "the built-in " + formats::quote(head.text) + " takes no equations");
  }
}

void check_variables(const Checker& lhs, const std::optional<Checker>& user) {
  if (!user || user->unsupported()) return;
  std::unordered_set<std::string_view> bound;
  for (const NodeId id : lhs.order()) {
    if (lhs.is_variable(id)) bound.insert(lhs.expression()[id].text);
  }
  for (const NodeId id : user->order()) {
    const Node& node = user->expression()[id];
    if (user->is_variable(id) && !bound.contains(node.text)) {
      lhs.scope().source->fail(node.offset, "variable " + formats::quote(node.text) +
                                                " does not occur in the left-hand side");
    }
  }
}

Equations::Checked check_equation(const Equation& equation, const Scope& scope) {
  Equations::Checked checked{&equation, Checker(equation.lhs, scope)};
  Checker& lhs = checked.lhs;
  if (lhs.unsupported()) return checked;
  for (const NodeId id : lhs.order()) {
    if (equation.lhs[id].kind == Node::Kind::where) {
      scope.source->fail(equation.lhs[id].offset, "'whr' cannot stand in a left-hand side");
    }
  }
  if (equation.condition) checked.condition.emplace(*equation.condition, scope).resolve(bool_sort);
  Checker& rhs = checked.rhs.emplace(equation.rhs, scope);
  lhs.resolve(sort_of_both(lhs, rhs));
  if (lhs.unsupported()) return checked;
  check_head(lhs);
  rhs.resolve(lhs.reading(equation.lhs.root()).sort);
  check_variables(lhs, checked.condition);
  check_variables(lhs, checked.rhs);
  return checked;
}

/// A variable of Pos or Nat that stands where wider numbers can must not match them.
std::vector<TermId> range_guards(const Checker& lhs, TermBuilder& builder,
                                 automaton::TermPool& pool) {
  const Expression& expression = lhs.expression();
  std::vector<TermId> guards;
  for (const NodeId parent : lhs.order()) {
    const Function* function = lhs.reading(parent).function;
    const bool widened = function != nullptr && function->operation != nullptr &&
                         function->operation->role == Operation::Role::widening;
    for (const NodeId id : expression.children(parent)) {
      const Sort sort = lhs.reading(id).sort;
      if (!lhs.is_variable(id) || !sort.integral() || (sort == lhs.expected(id) && !widened)) {
        continue;
      }
      if (sort.depth > 0) {
        const SortTable& sorts = lhs.scope().declarations->sorts();
        lhs.scope().source->fail(expression[id].offset, "expected " + sorts.name(lhs.expected(id)) +
                                                            ", found " + sorts.name(sort));
      }
      guards.push_back(builder.apply(sort == pos_sort ? "<" : "<=", int_sort,
                                     {builder.number("0"), pool.variable(expression[id].text)}));
    }
  }
  return guards;
}

/// The most general patterns of the functions that an unreadable left-hand side may define.
std::vector<TermId> possible_heads(const Checker& lhs, automaton::TermPool& pool) {
  const Expression& expression = lhs.expression();
  NodeId root = expression.root();
  while (expression[root].kind == Node::Kind::application) root = expression.children(root).front();
  const Node& head = expression[root];
  if (head.kind != Node::Kind::call) return {};

  std::vector<const Function*> functions;
  for (const Function* function : lhs.scope().declarations->functions(head.text)) {
    if (function->symbol && (head.arity == 0 || head.arity == function->parameters.size())) {
      functions.push_back(function);
    }
  }
  const auto first_order = [](const Function* function) {
    return function->result.supported() &&
           std::ranges::all_of(function->parameters, &Sort::supported);
  };
  if (head.arity > 0 && !std::ranges::all_of(functions, first_order))
    std::erase_if(functions, first_order);

  std::vector<TermId> patterns;
  for (const Function* function : functions) {
    std::vector<TermId> arguments;
    while (arguments.size() < function->parameters.size()) {
      arguments.push_back(pool.variable("x" + std::to_string(arguments.size() + 1)));
    }
    patterns.push_back(pool.apply(function->symbol, arguments));
  }
  return patterns;
}

TermId failure(const Unsupported& unsupported, automaton::RuleSet& rules) {
  const automaton::Place place = unsupported.source->place(unsupported.offset);
  const std::string message = unsupported.cause() + ", at " + place.file + ":" +
                              std::to_string(place.line) + ":" + std::to_string(place.column);
  return rules.pool.apply(rules.signature.add_symbol({.name = "<" + unsupported.construct + ">",
                                                      .builtin = &runtime::builtins::fail,
                                                      .message = message}));
}

std::string preamble(const Checker& lhs) {
  const Declarations& declarations = *lhs.scope().declarations;
  std::unordered_set<std::string_view> seen;
  std::string text;
  bool needed = false;
  for (const NodeId id : lhs.order()) {
    const std::string_view name = lhs.expression()[id].text;
    if (!lhs.is_variable(id) || !seen.insert(name).second) continue;
    const std::span<const Sort> sorts = declarations.variable_sorts(name);
    needed = needed || sorts.empty() || sorts.front() != lhs.reading(id).sort;
    text += std::string(name) + ": " + declarations.sorts().name(lhs.reading(id).sort) + "; ";
  }
  return needed ? "var " + text + "eqn " : "";
}

}  // namespace

const Unsupported* Equations::Checked::unsupported() const {
  if (lhs.unsupported()) return &*lhs.unsupported();
  if (condition && condition->unsupported()) return &*condition->unsupported();
  return rhs->unsupported() ? &*rhs->unsupported() : nullptr;
}

Equations::Equations(std::span<const Document> documents, const Declarations& declarations) {
  for (const Document& document : documents) {
    for (const EquationGroup& group : document.groups) {
      const Scope scope{&declarations, document.source, &declarations.variables(group)};
      for (const Equation& equation : group.equations) {
        document.source->check(formats::rule_limit, equations_.size() + 1, equation.offset);
        equations_.push_back(check_equation(equation, scope));
      }
    }
  }
}

std::set<Instance> Equations::in_patterns() const {
  std::set<Instance> instances;
  for (const Checked& checked : equations_) {
    if (checked.lhs.unsupported()) continue;
    for (const NodeId id : checked.lhs.order()) {
      const Reading& reading = checked.lhs.reading(id);
      if (reading.function != nullptr && !reading.function->symbol) instances.emplace(reading);
    }
  }
  return instances;
}

std::vector<Unsupported> Equations::unsupported() const {
  std::vector<Unsupported> all;
  for (const Checked& checked : equations_) {
    if (const Unsupported* first = checked.unsupported()) all.push_back(*first);
  }
  return all;
}

Preambles Equations::add_rules(const Library& library, automaton::RuleSet& rules) const {
  TermBuilder builder(library, rules);
  Preambles preambles;
  for (const Checked& checked : equations_) {
    automaton::Rule rule{.place = checked.lhs.scope().source->place(checked.equation->offset)};
    const Unsupported* unsupported = checked.unsupported();
    rule.rhs = unsupported != nullptr ? failure(*unsupported, rules) : builder.build(*checked.rhs);
    if (checked.lhs.unsupported()) {
      for (const TermId pattern : possible_heads(checked.lhs, rules.pool)) {
        rule.lhs = pattern;
        rules.rules.push_back(rule);
      }
      continue;
    }

    rule.lhs = builder.build(checked.lhs, Side::pattern);
    std::vector<TermId> demands = range_guards(checked.lhs, builder, rules.pool);
    if (checked.condition && !checked.condition->unsupported()) {
      demands.push_back(builder.build(*checked.condition));
    }
    for (const TermId demand : demands) {
      std::ranges::copy(builder.conditions(demand), std::back_inserter(rule.conditions));
    }
    if (std::string text = preamble(checked.lhs); !text.empty()) {
      preambles.emplace(rule.lhs, std::move(text));
    }
    rules.rules.push_back(std::move(rule));
  }
  return preambles;
}

}  // namespace setjit::mcrl2
