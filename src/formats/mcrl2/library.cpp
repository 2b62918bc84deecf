#include "formats/mcrl2/library.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "formats/mcrl2/parser.hpp"

namespace setjit::mcrl2 {
namespace {

Symbol add_instance(const Instance& instance, const Declarations& declarations,
                    runtime::Signature& signature) {
  const Operation& operation = *instance.operation;
  runtime::SymbolInfo info{.name = std::string(operation.name),
                           .builtin = operation.builtin,
                           .distinct = operation.role == Operation::Role::constructor};
  // One symbol serves all overloads, and the last of them is the widest.
  const std::span<const Function* const> overloads = declarations.functions(operation.name);
  const Function& widest =
      **std::ranges::find(overloads.rbegin(), overloads.rend(), &operation, &Function::operation);
  const SortTable& sorts = declarations.sorts();
  for (const Sort parameter : widest.parameters) {
    info.arguments.push_back(sorts.lower(parameter.with(instance.first)));
    info.narrowed.push_back(sorts.narrow(parameter.with(instance.first.widest())));
  }
  info.result = sorts.lower(widest.result.with(instance.first));
  info.overload = sorts.name(std::array{instance.first, instance.last});
  return signature.add_symbol(std::move(info));
}

/// The sorts whose values, or whose lists' elements, need comparisons of their own.
std::set<Sort> compared_sorts(const Declarations& declarations,
                              const std::set<Instance>& in_patterns) {
  std::set<Sort> sorts{bool_sort, int_sort};
  for (const auto& [sort, constructors] : declarations.structures()) {
    if (std::ranges::any_of(constructors, [](const Constructor& constructor) {
          return !constructor.projections.empty();
        })) {
      sorts.insert(sort);
    }
  }
  for (const Instance& instance : in_patterns) {
    if (instance.operation->role == Operation::Role::comparing) sorts.insert(instance.first.list());
  }
  for (Sort sort : declarations.used_sorts()) {
    for (; sort.depth > 0; --sort.depth) sorts.insert(sort.widest());
  }
  return sorts;
}

}  // namespace

Instance::Instance(const Reading& reading)
    : Instance(*reading.function->operation, reading.element) {
  if (operation->is_generic() || operation->arity == 0) return;
  first = reading.function->parameters.front();
  last = reading.function->parameters.back();
}

Library::Library(const Declarations& declarations, const std::set<Instance>& in_patterns,
                 runtime::Signature& signature) {
  using Role = Operation::Role;
  const auto add = [&](const Instance& instance) {
    return add_instance(instance, declarations, signature);
  };
  for (const Operation& operation : operations()) {
    const bool expanded = operation.role == Role::abbreviation || operation.role == Role::widening;
    shared_.push_back(expanded ? Symbol{} : add({operation, generic_sort}));
    templates_.push_back({parse(operation.equations), parse(operation.bool_equations),
                          parse(operation.list_equations)});
  }
  signature.set_truth_values(shared(operation("true", 0)), shared(operation("false", 0)));

  const auto specialise = [&](const Instance& instance) {
    if (specialised_.contains(instance)) return;
    const Symbol defined = add(instance);
    specialised_[instance] = {defined,
                              instance.operation->role == Role::lazy ? add(instance) : defined};
  };
  for (const Instance& instance : in_patterns) {
    const Operation& operation = *instance.operation;
    if (operation.role != Role::constructor && operation.role != Role::widening) {
      specialise(instance);
    }
    if (operation.builtin == &runtime::builtins::equal) equality_is_identity_ = false;
  }
  for (const Sort sort : compared_sorts(declarations, in_patterns)) {
    for (const std::string_view name : {"==", "<", "<="}) specialise({operation(name, 2), sort});
    if (sort.depth > 0) specialise({operation("in", 2), *sort.inside(1)});
  }
}

std::vector<Equation> Library::parse(std::string_view equations) {
  std::vector<Equation> parsed;
  if (equations.empty()) return parsed;
  sources_.push_back(std::make_unique<Source>(std::string(equations), "<built-in>"));
  for (Lexer lexer(*sources_.back()); !lexer.at(Token::Kind::end); lexer.expect(";")) {
    parsed.push_back(parse_equation(lexer));
  }
  return parsed;
}

Library::Symbols Library::find(Instance instance) const {
  auto found = specialised_.find(instance);
  if (found == specialised_.end()) {
    instance.first = instance.first.widest();
    instance.last = instance.last.widest();
    found = specialised_.find(instance);
  }
  if (found != specialised_.end()) return found->second;
  return {shared(*instance.operation), shared(*instance.operation)};
}

}  // namespace setjit::mcrl2
