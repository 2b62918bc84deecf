#include "mcrl2/translation/equations.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>
#include <utility>

#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

/// Where the left-hand side is overloaded on its result alone, the right-hand side decides.
Sort sort_of_both(const Checker& lhs, const Checker& rhs) {
  std::vector<Sort> sorts = lhs.sorts();
  if (sorts.size() == 1) return unknown_sort;
  const std::vector<Sort> values = rhs.sorts();
  std::erase_if(sorts, [&](Sort sort) {
    return std::ranges::none_of(
        values, [&](Sort value) { return lhs.scope().declarations->sorts().fits(value, sort); });
  });
  return sorts.size() == 1 ? sorts.front() : unknown_sort;
}

/// The function whose equation this is, and the applications around it: `f(x)` in `f(x)(y)`.
std::vector<NodeId> spine(const Checker& lhs) {
  std::vector<NodeId> nodes{lhs.expression().root()};
  for (;;) {
    const Node::Kind kind = lhs.expression()[nodes.back()].kind;
    if (kind != Node::Kind::application && kind != Node::Kind::ascription) return nodes;
    nodes.push_back(lhs.expression().children(nodes.back()).front());
  }
}

void check_head(const Checker& lhs) {
  const Expression& expression = lhs.expression();
  const std::vector<NodeId> heads = spine(lhs);
  const NodeId root = heads.back();
  const bool is_applied = std::ranges::any_of(
      heads, [&](NodeId id) { return lhs.reading(id).form == Reading::Form::applied; });
  const Node& head = expression[root];
  const Function* function = lhs.reading(root).function;
  if (is_applied && (function == nullptr || !function->symbol)) return;
  const Source& source = *lhs.scope().source;
  if (function == nullptr) {
    source.fail(head.offset,
                "a left-hand side must be a function or an operator with its "
                "arguments, not a variable, a number or a binder");
  }
  if (const Operation* built_in = function->operation;
      built_in != nullptr && (built_in->role == Operation::Role::constructor ||
                              built_in->role == Operation::Role::notation ||
                              lhs.reading(root).form == Reading::Form::value ||
                              built_in->role == Operation::Role::widening)) {
    source.fail(head.offset, "the built-in " + formats::quote(head.text) + " takes no equations");
  }
}

void check_variables(const Checker& lhs, const std::optional<Checker>& user) {
  if (!user) return;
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
  for (const NodeId id : lhs.order()) {
    if (equation.lhs[id].kind == Node::Kind::where) {
      scope.source->fail(equation.lhs[id].offset, "'whr' cannot stand in a left-hand side");
    }
  }
  if (equation.condition) checked.condition.emplace(*equation.condition, scope).resolve(bool_sort);
  Checker& rhs = checked.rhs.emplace(equation.rhs, scope);
  lhs.resolve(sort_of_both(lhs, rhs));
  check_head(lhs);
  rhs.resolve(lhs.reading(equation.lhs.root()).sort);
  check_variables(lhs, checked.condition);
  check_variables(lhs, checked.rhs);
  return checked;
}

/// A variable that stands where the values of a wider sort can must not match them.
std::vector<TermId> range_guards(const Checker& lhs, TermBuilder& builder,
                                 automaton::TermPool& pool) {
  const Expression& expression = lhs.expression();
  std::vector<TermId> guards;
  for (const NodeId parent : lhs.order()) {
    const Function* function = lhs.reading(parent).function;
    const bool widened = function != nullptr && function->operation != nullptr
                             ? function->operation->role == Operation::Role::widening
                             : expression[parent].kind == Node::Kind::ascription;
    for (const NodeId id : expression.children(parent)) {
      const Sort sort = lhs.reading(id).sort;
      if (!lhs.is_variable(id) || expression[id].arity > 0 ||
          (!sort.integral() && !sort.is_finite_collection()) ||
          (sort == lhs.expected(id) && !widened)) {
        continue;
      }
      if (sort.depth > 0) {
        const SortTable& sorts = lhs.scope().declarations->sorts();
        lhs.scope().source->fail(expression[id].offset, "expected " + sorts.name(lhs.expected(id)) +
                                                            ", found " + sorts.name(sort));
      }
      guards.push_back(builder.helper("_within", {pool.variable(expression[id].text)}, sort));
    }
  }
  return guards;
}

/// Values are made of constructors. In a sort that has none, any call may stand for a value, and so
/// may a map without equations, which models use for an error or a default.
bool is_in_no_value(const Checker& lhs, NodeId id, const std::set<const Function*>& defined) {
  const Node::Kind kind = lhs.expression()[id].kind;
  if (kind == Node::Kind::quantifier || kind == Node::Kind::comprehension) return true;
  const Reading& reading = lhs.reading(id);
  const Function* function = reading.function;
  if (function == nullptr || reading.form != Reading::Form::plain) return false;
  if (function->operation != nullptr) {
    using enum Operation::Role;
    const Operation::Role role = function->operation->role;
    return role != constructor && role != notation && role != widening;
  }
  const auto constructors = lhs.scope().declarations->constructors(function->result);
  if (function->result.is_function() || std::ranges::count(constructors, function) > 0 ||
      (function->result.is(Sort::Kind::declared) && constructors.empty())) {
    return false;
  }
  const auto recognises = [&](const auto& structure) {
    return std::ranges::count(structure.second, function->symbol, &Constructor::recogniser) > 0;
  };
  return function->is_projection || defined.contains(function) ||
         std::ranges::any_of(lhs.scope().declarations->structures(), recognises);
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
    needed = needed || sorts.empty() || sorts.front() != lhs.variable_sort(id);
    text += std::string(name) + ": " + declarations.sorts().name(lhs.variable_sort(id)) + "; ";
  }
  return needed ? "var " + text + "eqn " : "";
}

}  // namespace

Equations::Equations(std::span<const Document> documents, const Declarations& declarations) {
  Mistakes mistakes;
  for (const Document& document : documents) {
    for (const EquationGroup& group : document.groups) {
      const Scope scope{&declarations, document.source, &declarations.variables(group)};
      for (const Equation& equation : group.equations) {
        document.source->check(formats::rule_limit, equations_.size() + 1, equation.offset);
        mistakes.attempt([&] { equations_.push_back(check_equation(equation, scope)); });
      }
    }
  }
  mistakes.report();
}

std::set<Instance> Equations::in_patterns() const {
  std::set<Instance> instances;
  for (const Checked& checked : equations_) {
    for (const NodeId id : checked.lhs.order()) {
      const Reading& reading = checked.lhs.reading(id);
      if (reading.function != nullptr && !reading.function->symbol &&
          reading.form == Reading::Form::plain) {
        instances.emplace(reading);
      }
    }
  }
  return instances;
}

std::vector<std::string> Equations::warnings() const {
  std::vector<std::string> all;
  const auto add = [&](const Checker& checker) {
    all.insert(all.end(), checker.warnings().begin(), checker.warnings().end());
  };
  for (const Checked& checked : equations_) {
    if (checked.condition) add(*checked.condition);
    add(checked.lhs);
    if (checked.rhs) add(*checked.rhs);
  }
  return all;
}

std::vector<std::string> Equations::unmatchable_patterns() const {
  std::set<const Function*> defined;
  for (const Checked& checked : equations_)
    defined.insert(checked.lhs.reading(spine(checked.lhs).back()).function);
  std::vector<std::string> all;
  for (const Checked& checked : equations_) {
    const Checker& lhs = checked.lhs;
    const std::vector<NodeId> heads = spine(lhs);
    const auto outermost = std::find_if(lhs.order().rbegin(), lhs.order().rend(), [&](NodeId id) {
      return std::ranges::count(heads, id) == 0 && is_in_no_value(lhs, id, defined);
    });
    if (outermost == lhs.order().rend()) continue;
    const Node& node = lhs.expression()[*outermost];
    const std::string what = node.text == update_name ? "an update"
                             : node.kind == Node::Kind::comprehension || node.text.starts_with('{')
                                 ? "a set or a bag with elements"
                                 : formats::quote(node.text);
    all.push_back(lhs.scope().source->warning(
        node.offset, "this pattern can match no value, since " + what +
                         " is no constructor; use a variable and a condition"));
  }
  return all;
}

Preambles Equations::add_rules(Library& library) const {
  automaton::RuleSet& rules = library.rules();
  TermBuilder builder(library);
  Preambles preambles;
  for (const Checked& checked : equations_) {
    automaton::Rule rule{.place = checked.lhs.scope().source->place(checked.equation->offset)};
    rule.rhs = builder.build(*checked.rhs);
    rule.lhs = builder.build(checked.lhs, Side::pattern);
    std::vector<TermId> demands = range_guards(checked.lhs, builder, rules.pool);
    if (checked.condition) demands.push_back(builder.build(*checked.condition));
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
