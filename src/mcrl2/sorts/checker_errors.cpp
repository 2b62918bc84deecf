// What the sort checker says when it finds no reading, or too many.
#include <set>

#include "mcrl2/sorts/checker.hpp"
#include "mcrl2/syntax/notation.hpp"

namespace setjit::mcrl2 {
namespace {

/// `a, b or c`.
std::string one_of(const std::vector<std::string>& choices) {
  constexpr std::size_t most = 10;
  std::string text;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i == most) return text + " or others";
    if (i > 0) text += i + 1 == choices.size() ? " or " : ", ";
    text += choices[i];
  }
  return text;
}

}  // namespace

void Checker::fail(NodeId node, const std::string& cause) const {
  scope_.source->fail((*expression_)[node].offset, cause);
}

void Checker::warn(NodeId node, const std::string& cause) {
  warnings_.push_back(scope_.source->warning((*expression_)[node].offset, cause));
}

std::string Checker::found(NodeId node) const {
  std::vector<std::string> names;
  for (const Reading& way : readings(node)) {
    names.push_back(scope_.declarations->sorts().name(way.sort));
  }
  return one_of(names);
}

std::string Checker::mismatch(NodeId node, Sort expected) const {
  const std::string wanted = scope_.declarations->sorts().name(expected);
  std::string cause = "expected " + wanted + ", found " + found(node);
  const Sort sort = reading(node).sort;
  if (readings(node).size() == 1 && sort.depth == 0 && expected.depth == 0 && sort.numeric() &&
      expected.numeric()) {
    cause += "; " + found(node) + "2" + wanted + " converts it";
  }
  return cause;
}

void Checker::fail_unknown(NodeId node) const {
  const std::string_view name = (*expression_)[node].text;
  if (declared_variable(name)) {
    fail(node, "variable " + formats::quote(name) + " takes no arguments");
  }
  formats::NearestName nearest(name);
  scope_.declarations->suggest(nearest, scope_.is_term);
  for (const auto& entry : *scope_.variables) nearest.consider(entry.first);
  fail(node, "unknown name " + formats::quote(name) + nearest.hint());
}

void Checker::fail_call(NodeId node) const {
  const std::span<const NodeId> arguments = expression_->children(node);
  const std::string_view text = (*expression_)[node].text;
  if (text == update_name) {
    fail(node, "an update takes a function of one parameter, an argument and a result; found " +
                   found_arguments(node));
  }
  if (text == set_insertion_name || text == bag_insertion_name) {
    const bool is_count = text == bag_insertion_name && !can_be(arguments[1], nat_sort);
    if (is_count) fail(arguments[1], mismatch(arguments[1], nat_sort));
    fail(node, "an element of sort " + found(arguments.front()) + " does not go with the " +
                   found(arguments.back()) + " after it");
  }
  const std::string name = formats::quote(text);
  std::vector<const Function*> candidates;
  std::set<std::size_t> arities;
  for (const Function* function : scope_.declarations->functions((*expression_)[node].text)) {
    arities.insert(function->parameters.size());
    if (function->parameters.size() == arguments.size()) candidates.push_back(function);
  }

  std::vector<std::string> wanted;
  if (candidates.empty()) {
    for (const std::size_t arity : arities) wanted.push_back(std::to_string(arity));
    fail(node, name + " takes " + one_of(wanted) +
                   (wanted.back() == "1" ? " argument" : " arguments") + ", found " +
                   std::to_string(arguments.size()));
  }
  for (std::size_t i = 0; candidates.size() == 1 && i < arguments.size(); ++i) {
    const Sort parameter = candidates.front()->parameters[i];
    if (!table().is_generic(parameter) && !can_be(arguments[i], parameter)) {
      fail(arguments[i], "argument " + std::to_string(i + 1) + " of " + name + ": " +
                             mismatch(arguments[i], parameter));
    }
  }
  for (const Function* function : candidates) {
    wanted.push_back(scope_.declarations->sorts().name(function->parameters));
  }
  fail(node, "arguments of " + name + ": expected " + one_of(wanted) + ", found " +
                 found_arguments(node));
}

std::string Checker::found_arguments(NodeId node) const {
  std::string given;
  for (const NodeId argument : arguments(node)) {
    if (!given.empty()) given += " # ";
    given += readings(argument).size() == 1 ? found(argument) : "(" + found(argument) + ")";
  }
  return given;
}

void Checker::fail_application(NodeId node, const std::string& callee) const {
  fail(node, "a value of sort " + callee + " cannot be applied to " + found_arguments(node));
}

std::string Checker::ambiguity(NodeId node, const Reading& a, const Reading& b) const {
  const SortTable& sorts = scope_.declarations->sorts();
  const auto describe = [&](const Reading& way) {
    if (way.form == Reading::Form::value) return sorts.name(way.sort);
    std::vector<Sort> parameters;
    for (std::size_t i = 0; way.function != nullptr && i < way.function->parameters.size(); ++i) {
      parameters.push_back(parameter(way, i));
    }
    return (parameters.empty() ? "" : sorts.name(parameters) + " -> ") + sorts.name(way.sort);
  };
  const Node& written = (*expression_)[node];
  return formats::quote(written.kind == Node::Kind::where ? "whr" : written.text) +
         " is ambiguous: its sort may be " + describe(a) + " or " + describe(b);
}

}  // namespace setjit::mcrl2
