// Built-in equations, from their text to terms at given sorts. See prelude.hpp for the notation.
#include <algorithm>
#include <utility>

#include "mcrl2/prelude/prelude.hpp"
#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/translation/closures.hpp"
#include "mcrl2/translation/sort_values.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

bool is_template_variable(std::string_view name) {
  return name.size() == 1 && name.front() >= 'a' && name.front() <= 'z';
}

/// The operation that a node of a built-in equation calls, going by the names of its operands.
Instance instance_in_template(const Expression& text, NodeId node, Sort element) {
  const std::span<const NodeId> children = text.children(node);
  const bool has_real = std::ranges::any_of(
      children, [&](NodeId child) { return text[child].text == "r" || text[child].text == "s"; });
  const Operation& called = operation(text[node].text, children.size());
  if (!called.is_generic()) {
    if (has_real) return {operation(called.name, called.arity, "Real"), real_sort};
    return {called, called.sorts.starts_with("Bool") ? bool_sort : int_sort};
  }
  if (called.role != Operation::Role::comparing && called.role != Operation::Role::abbreviation) {
    return {called, element};
  }
  const std::string_view first = text[children.front()].text;
  if (first == "l" || first == "m") return {called, element.list()};
  return {called, first == "x" || first == "y" ? element : has_real ? real_sort : int_sort};
}

}  // namespace

TermId TermBuilder::expand(const Instance& abbreviation, std::span<const TermId> arguments) {
  const Equation& definition = templates(*abbreviation.operation).general.front();
  std::vector<Binding> bindings;
  for (const NodeId parameter : definition.lhs.children(definition.lhs.root())) {
    bindings.push_back({definition.lhs[parameter].text, arguments[bindings.size()]});
  }
  return instantiate(definition.rhs, definition.rhs.root(), {abbreviation.first}, bindings);
}

TermId TermBuilder::instantiate(const Expression& text, NodeId node, TemplateSorts sorts,
                                std::span<const Binding> bindings) {
  const std::string_view name = text[node].text;
  if (text[node].kind == Node::Kind::number) return number(name);
  std::vector<TermId> arguments;
  for (const NodeId child : text.children(node)) {
    arguments.push_back(instantiate(text, child, sorts, bindings));
  }
  if (text[node].binds()) {
    const Binder binder{name, {{"z", sorts.element, arguments.front()}}, arguments.back()};
    return library_.closures().lift(pool_, binder, Capture::invariants);
  }
  if (name.starts_with('_')) return call_helper(name, arguments, sorts);
  if (!is_template_variable(name)) {
    return apply(instance_in_template(text, node, sorts.element), arguments);
  }
  const auto bound = std::ranges::find(bindings, name, &Binding::name);
  const TermId variable = bound != bindings.end() ? bound->value : pool_.variable(name);
  return arguments.empty() ? variable : helper("_at", {variable, arguments.front()}, sorts.element);
}

TermId TermBuilder::call_helper(std::string_view name, std::span<const TermId> arguments,
                                TemplateSorts sorts) {
  constexpr std::string_view sure = "_sure_";
  constexpr std::string_view of_value = "_value";
  if (name.starts_with(sure)) {
    demands_.push_back(
        call_helper("_is_" + std::string(name.substr(sure.size())), arguments, sorts));
    return arguments.front();
  }
  if (name.ends_with(of_value) && name != of_value) {
    return call_helper(name.substr(0, name.size() - of_value.size()), arguments, {sorts.value});
  }
  const Sort element = sorts.element;
  const auto call = [&](std::string_view called, std::string_view about = {}) {
    return apply({operation(called, arguments.size(), about), element}, arguments);
  };
  if (name == "_same") return call("==");
  if (name == "_at_most") return call("<=");
  if (name == "_before" && (element == real_sort || library_.is_plain(element))) return call("<");
  if (name == "_in") return call("in", "Set");
  if (name == "_count") return call("count");
  if (name == "_insert") return call(set_insertion_name);
  if (name == "_update") return call(update_name);
  if (name == "_at") return pool_.apply(library_.closures().application(1, element), arguments);
  if (name == "_comprehension" && !SortValues(library_).is_tabulated(element)) {
    return helper("_collection", {arguments.front()});
  }
  if (name == "_within") return SortValues(library_).within(element, arguments.front());
  return pool_.apply(library_.helper(name, arguments.size(), element), arguments);
}

void TermBuilder::add_rules(std::span<const Equation> equations, Symbol head, TemplateSorts sorts) {
  for (const Equation& equation : equations) {
    std::vector<TermId> patterns;
    for (const NodeId argument : equation.lhs.children(equation.lhs.root())) {
      patterns.push_back(instantiate(equation.lhs, argument, sorts));
    }
    if (equation.condition) {
      demands_.push_back(instantiate(*equation.condition, equation.condition->root(), sorts));
    }
    const TermId rhs = instantiate(equation.rhs, equation.rhs.root(), sorts);
    library_.add_rule(pool_.apply(head, patterns), rhs, std::exchange(demands_, {}));
  }
}

}  // namespace setjit::mcrl2
