#include "formats/mcrl2/term_builder.hpp"

#include <string>
#include <unordered_set>

namespace setjit::mcrl2 {
namespace {

/// The sort at which a built-in equation uses `operation`, whose first argument is `first`.
Sort sort_in_template(const Operation& operation, std::string_view first, Sort element) {
  if (!operation.is_generic()) return operation.sorts.starts_with("Bool") ? bool_sort : int_sort;
  if (operation.role != Operation::Role::comparing) return element;
  if (first == "l" || first == "m") return element.list();
  return first == "x" || first == "y" ? element : int_sort;
}

}  // namespace

TermId TermBuilder::number(std::string_view decimal) {
  return signature_ != nullptr ? pool_.apply(signature_->numeral(decimal)) : pool_.number(decimal);
}

TermId TermBuilder::truth(bool value) { return apply(value ? "true" : "false", bool_sort, {}); }

TermId TermBuilder::build(const Checker& checked, Side side) {
  const Expression& expression = checked.expression();
  std::vector<TermId> terms(expression.size());
  std::vector<TermId> arguments;
  for (const NodeId id : checked.order()) {
    const Node& node = expression[id];
    const Reading& reading = checked.reading(id);
    TermId& term = terms[id.index()];
    if (reading.alias) {
      term = terms[reading.alias.index()];
    } else if (node.kind != Node::Kind::call) {
      const bool negative = node.kind == Node::Kind::negative_number && node.text != "0";
      term = number((negative ? "-" : "") + std::string(node.text));
    } else if (reading.function == nullptr) {
      term = pool_.variable(node.text);
    } else {
      arguments.clear();
      for (const NodeId child : expression.children(id)) arguments.push_back(terms[child.index()]);
      if (reading.function->symbol) {
        term = pool_.apply(reading.function->symbol, arguments);
      } else if (side == Side::value && is_decided_by_right(node.text, arguments)) {
        term = apply(node.text == "&&" ? "&&" : "||", bool_sort, {arguments[1], arguments[0]});
      } else {
        term = apply(Instance(reading), arguments, side);
      }
    }
  }
  return terms[expression.root().index()];
}

// Such a connective is turned round, since the engine starts on the left. To have it look at the
// right side as it runs would cost every function that uses one its strictness.
bool TermBuilder::is_decided_by_right(std::string_view name,
                                      std::span<const TermId> arguments) const {
  if (name != "&&" && name != "||" && name != "=>") return false;
  return pool_.symbol(arguments[1]) ==
         library_.shared(operation(name == "&&" ? "false" : "true", 0));
}

TermId TermBuilder::apply(const Instance& instance, std::span<const TermId> arguments, Side side) {
  const auto [defined, called] = library_.find(instance);
  if (defined) return pool_.apply(side == Side::pattern ? defined : called, arguments);
  if (instance.operation->role == Operation::Role::widening) return arguments.front();

  const Equation& definition = library_.templates(*instance.operation).general.front();
  std::vector<Binding> bindings;
  for (const NodeId parameter : definition.lhs.children(definition.lhs.root())) {
    bindings.push_back({definition.lhs[parameter].text, arguments[bindings.size()]});
  }
  return instantiate(definition.rhs, definition.rhs.root(), instance.first, bindings);
}

TermId TermBuilder::instantiate(const Expression& text, NodeId node, Sort element,
                                std::span<const Binding> bindings) {
  const std::string_view name = text[node].text;
  const std::span<const NodeId> children = text.children(node);
  if (text[node].kind == Node::Kind::number) return number(name);
  if (children.empty() && name.size() == 1) {
    for (const Binding& binding : bindings) {
      if (binding.name == name) return binding.value;
    }
    return pool_.variable(name);
  }
  std::vector<TermId> arguments;
  for (const NodeId child : children) {
    arguments.push_back(instantiate(text, child, element, bindings));
  }
  const Operation& called = operation(name, children.size());
  const std::string_view first = children.empty() ? "" : text[children.front()].text;
  return apply({called, sort_in_template(called, first, element)}, arguments);
}

// The connectives and `==` become the engine's own kinds of condition, so that rules with
// complementary conditions are seen to share one test. `a != b` does not become `unequal`, which
// would hold of two different variables.
std::vector<automaton::Condition> TermBuilder::conditions(TermId condition) {
  const auto compares_identity = [&](const runtime::SymbolInfo& info) {
    // On numbers the built-in is quicker, and on lists it stops at the first difference.
    return info.builtin == &runtime::builtins::equal && library_.equality_is_identity() &&
           !(*signature_)[info.arguments.front()].numeric &&
           info.arguments.front() != (*signature_)[library_.shared(operation("[]", 0))].result;
  };
  const auto equal = automaton::Condition::Kind::equal;
  const TermId yes = truth(true);
  const TermId no = truth(false);
  std::vector<automaton::Condition> found;
  std::unordered_set<TermId> seen{yes};
  for (std::vector<TermId> rest{condition}; !rest.empty();) {
    const TermId part = rest.back();
    rest.pop_back();
    if (!seen.insert(part).second) continue;
    const Symbol head = pool_.symbol(part);
    const std::span<const TermId> arguments = pool_.arguments(part);
    if (head == library_.shared(operation("&&", 2))) {
      rest.insert(rest.end(), {arguments[1], arguments[0]});
    } else if (head == library_.shared(operation("!", 1))) {
      found.push_back({equal, arguments[0], no});
    } else if (head && compares_identity((*signature_)[head])) {
      found.push_back({equal, arguments[0], arguments[1]});
    } else {
      found.push_back({equal, part, yes});
    }
  }
  return found;
}

}  // namespace setjit::mcrl2
