#include "mcrl2/sorts/declarations.hpp"

#include <algorithm>
#include <utility>

#include "mcrl2/sorts/symbol_attributes.hpp"
#include "mcrl2/syntax/notation.hpp"

namespace setjit::mcrl2 {
namespace {

/// Removes the text up to and with the first `separator` from `rest`, and returns it without.
std::string_view take_until(std::string_view& rest, std::string_view separator) {
  const std::string_view taken = rest.substr(0, rest.find(separator));
  rest.remove_prefix(std::min(rest.size(), taken.size() + separator.size()));
  return taken;
}

Sort built_in_sort(std::string_view name, const SortTable& sorts) {
  if (name == "Bool") return bool_sort;
  if (name == "Pos") return pos_sort;
  if (name == "Nat") return nat_sort;
  if (name == "Int") return int_sort;
  if (name == "Real") return real_sort;
  if (name == "S") return generic_sort;
  if (name == "domain") return {Sort::Kind::domain};
  if (name == "range") return {Sort::Kind::range};
  const auto collection = collection_named(take_until(name, "("));
  return collection ? sorts.compound(*collection, {generic_sort}) : generic_sort.list();
}

}  // namespace

Declarations::Declarations(std::span<const Document> documents,
                           std::span<const SortExpression> further_sorts,
                           runtime::Signature& signature)
    : signature_(&signature), sorts_(documents, signature) {
  for (const Document& document : documents) {
    for (const TypedNames& declared : document.functions) {
      mistakes_.attempt([&] { declare_functions(declared, *document.source); });
    }
    declare_structures();
    for (const EquationGroup& group : document.groups) declare_variables(group, *document.source);
  }
  for (const SortExpression& sort : further_sorts) {
    used_sorts_.insert(sorts_.declare(sort, *documents.front().source, signature));
    declare_structures();
  }
  mistakes_.report();
  declare_operations();
  signature_ = nullptr;
}

void Declarations::declare_functions(const TypedNames& declared, const Source& source) {
  const Sort sort = sorts_.declare(declared.sort, source, *signature_);
  declare_structures();
  std::span<const Sort> parts = sorts_.function_parts(sort);
  if (parts.empty()) parts = {&sort, 1};
  for (const Token& name : declared.names) {
    const Function* function =
        &declare(name, source, {parts.begin(), parts.end() - 1}, parts.back());
    // A constructor that is declared again is not the newest function.
    if (declared.are_constructors &&
        (function == &functions_.back() ||
         std::ranges::count(constructors(parts.back()), function) == 0)) {
      constructors_[parts.back()].push_back(function);
    }
  }
}

Function& Declarations::declare(const Token& name, const Source& source,
                                std::vector<Sort> parameters, Sort result, bool distinct) {
  std::vector<const Function*>& overloads = by_name_[name.text];
  for (const Function* earlier : overloads) {
    if (earlier->parameters != parameters || earlier->result != result) continue;
    if (!distinct) return functions_[earlier->symbol.index()];
    source.fail(name.offset, "constructor " + formats::quote(name.text) + " is declared twice");
  }
  source.check(formats::symbol_limit, functions_.size() + 1, name.offset);
  source.check(formats::arity_limit, parameters.size(), name.offset);
  source.check(formats::argument_limit, signature_->argument_count() + parameters.size(),
               name.offset);

  const auto use = [&](Sort sort) {
    used_sorts_.insert(sort);
    return sorts_.lower(sort);
  };
  runtime::SymbolInfo info{.name = std::string(name.text), .distinct = distinct};
  for (const Sort parameter : parameters) {
    info.arguments.push_back(use(parameter));
    edit_attributes(info).host_arguments.push_back(sorts_.narrow(parameter));
  }
  info.result = use(result);
  info.overload = sorts_.name(parameters) + " -> " + sorts_.name(result);
  functions_.push_back({name.text, std::move(parameters), result, nullptr,
                        signature_->add_symbol(std::move(info)), &source, name.offset});
  overloads.push_back(&functions_.back());
  return functions_.back();
}

void Declarations::declare_structures() {
  // The sort of a field may be one more struct.
  while (structures_.size() < sorts_.structures().size()) {
    const SortTable::Structure structure = sorts_.structures()[structures_.size()];
    std::vector<Constructor>& constructors = structures_[structure.sort];
    for (const Alternative& alternative : structure.expression->alternatives) {
      mistakes_.attempt([&] {
        constructors.push_back(declare_alternative(alternative, structure.sort, *structure.source));
        constructors_[structure.sort].push_back(constructors.back().function);
      });
    }
  }
}

Constructor Declarations::declare_alternative(const Alternative& alternative, Sort sort,
                                              const Source& source) {
  Constructor constructor{};
  std::vector<Sort> parameters;
  for (const auto& [projection, field] : alternative.fields) {
    parameters.push_back(sorts_.declare(field, source, *signature_));
    constructor.projections.emplace_back();
    if (!projection) continue;
    Function& function = declare(*projection, source, {sort}, parameters.back());
    function.is_projection = true;
    constructor.projections.back() = function.symbol;
  }
  constructor.function = &declare(alternative.name, source, std::move(parameters), sort, true);
  if (alternative.recogniser) {
    constructor.recogniser = declare(*alternative.recogniser, source, {sort}, bool_sort).symbol;
  }
  return constructor;
}

void Declarations::declare_variables(const EquationGroup& group, const Source& source) {
  Variables& variables = groups_[&group];
  if (group.inherits_variables) {
    for (const auto& [name, sorts] : variable_sorts_) {
      if (!variable_sorts(name).empty()) variables[name] = sorts.front();
    }
  }
  for (const TypedNames& declared : group.variables) {
    mistakes_.attempt([&] { declare_variable_names(declared, source, variables); });
  }
}

void Declarations::declare_variable_names(const TypedNames& declared, const Source& source,
                                          Variables& variables) {
  const Sort sort = sorts_.declare(declared.sort, source, *signature_);
  declare_structures();
  used_sorts_.insert(sort);
  for (const Token& name : declared.names) {
    if (variables.emplace(name.text, sort).first->second != sort) {
      source.fail(name.offset, "variable " + formats::quote(name.text) + " already has sort " +
                                   sorts_.name(variables[name.text]));
    }
    std::vector<Sort>& sorts = variable_sorts_[name.text];
    std::erase(sorts, sort);
    sorts.insert(sorts.begin(), sort);
  }
}

void Declarations::declare_operations() {
  for (const Operation& operation : operations()) {
    for (std::string_view overloads = operation.sorts; !overloads.empty();) {
      std::string_view words = take_until(overloads, ", ");
      Function& function = functions_.emplace_back(Function{operation.name, {}, {}, &operation});
      while (function.parameters.size() < operation.arity) {
        function.parameters.push_back(built_in_sort(take_until(words, " "), sorts_));
      }
      function.result = built_in_sort(words, sorts_);
      by_name_[operation.name].push_back(&function);
    }
  }
}

std::span<const Function* const> Declarations::functions(std::string_view name) const {
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) return {};
  return found->second;
}

std::span<const Function* const> Declarations::constructors(Sort sort) const {
  const auto found = constructors_.find(sort);
  if (found == constructors_.end()) return {};
  return found->second;
}

std::span<const Sort> Declarations::variable_sorts(std::string_view name) const {
  const auto found = variable_sorts_.find(name);
  const auto is_constant = [](const Function* function) { return function->parameters.empty(); };
  if (found == variable_sorts_.end() || std::ranges::any_of(functions(name), is_constant))
    return {};
  return found->second;
}

void Declarations::suggest(formats::NearestName& nearest, bool variables) const {
  for (const Function& function : functions_) {
    if (find_infix(function.name) == nullptr && !is_prefix(function.name) &&
        function.name.find_first_of("[{") == std::string_view::npos) {
      nearest.consider(function.name);
    }
  }
  if (!variables) return;
  for (const auto& entry : variable_sorts_) nearest.consider(entry.first);
}

}  // namespace setjit::mcrl2
