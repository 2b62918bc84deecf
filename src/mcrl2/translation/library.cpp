#include "mcrl2/translation/library.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <string>
#include <utility>

#include "mcrl2/prelude/prelude.hpp"
#include "mcrl2/sorts/symbol_attributes.hpp"
#include "mcrl2/translation/closures.hpp"
#include "mcrl2/translation/definitions.hpp"
#include "mcrl2/translation/symbolic/symbolic_copies.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

bool is_expanded(const Operation& operation) {
  using enum Operation::Role;
  return operation.role == abbreviation || operation.role == notation || operation.role == widening;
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
                 automaton::RuleSet& rules, AtTheLimit at_the_limit)
    : declarations_(declarations),
      rules_(rules),
      at_the_limit_(at_the_limit),
      closures_(std::make_unique<Closures>(*this)),
      symbolic_copies_(std::make_unique<SymbolicCopies>(*this)) {
  using Role = Operation::Role;
  for (const Operation& operation : operations()) {
    const Instance instance(operation, generic_sort);
    const bool is_shared = !is_expanded(operation) && !operation.is_on_demand();
    const Symbol symbol =
        shared_.emplace_back(is_shared ? add_instance(instance, false) : Symbol{});
    if (symbol) define_later([=, this] { define_operation(*this, instance, {symbol, symbol}); });
  }
  rules.signature.set_truth_values(shared(operation("true", 0)), shared(operation("false", 0)));

  for (const Instance& instance : in_patterns) {
    const Role role = instance.operation->role;
    if (role != Role::constructor && role != Role::widening && role != Role::notation) {
      specialise(instance, instance.operation->is_on_demand());
    }
    if (instance.operation->builtin == &runtime::builtins::equal) equality_is_identity_ = false;
  }
  for (const Sort sort : compared_sorts(declarations, in_patterns)) {
    for (const std::string_view name : {"==", "<", "<="}) {
      specialise({operation(name, 2), sort}, false);
    }
    if (sort.depth > 0) specialise({operation("in", 2), *sort.inside(1)}, false);
  }
  qlimit_ = add_symbol("@qlimit", 0);
  define_later([this] { define_structures(*this); });
}

Library::~Library() = default;

Symbol Library::add_instance(const Instance& instance, bool is_internal) {
  const Operation& operation = *instance.operation;
  runtime::SymbolInfo info{.name = std::string(operation.name),
                           .builtin = operation.builtin,
                           .distinct = operation.role == Operation::Role::constructor,
                           .internal = is_internal,
                           .needs_rule_order = operation.is_on_demand()};
  // One symbol serves all overloads, and the last of them is the widest.
  const std::span<const Function* const> overloads = declarations_.functions(operation.name);
  const Function& widest =
      **std::ranges::find(overloads.rbegin(), overloads.rend(), &operation, &Function::operation);
  for (const Sort parameter : widest.parameters) {
    info.arguments.push_back(sorts().lower(sorts().with(parameter, instance.first)));
    edit_attributes(info).host_arguments.push_back(
        sorts().narrow(sorts().with(parameter, instance.first.widest())));
  }
  if (operation.name == "pick")
    info.arguments = edit_attributes(info).host_arguments = {runtime::any_sort};
  info.result = sorts().lower(sorts().with(widest.result, instance.first));
  info.overload = sorts().name(std::array{instance.first, instance.last});
  const Symbol symbol = rules_.signature.add_symbol(std::move(info));
  instances_.emplace(symbol, instance);
  return symbol;
}

Library::Symbols Library::specialise(const Instance& instance, bool is_internal) {
  const auto [entry, added] = specialised_.try_emplace(instance);
  if (added) {
    const Symbol defined = add_instance(instance, is_internal);
    const bool is_lazy = instance.operation->role == Operation::Role::lazy;
    const Symbols symbols{defined, is_lazy ? add_instance(instance, is_internal) : defined};
    entry->second = symbols;
    define_later([=, this] { define_operation(*this, instance, symbols); });
  }
  return entry->second;
}

Library::Symbols Library::find(Instance instance) {
  const Operation& operation = *instance.operation;
  if (const auto own = specialised_.find(instance); own != specialised_.end()) return own->second;
  if (operation.is_on_demand() && !is_expanded(operation)) {
    if (operation.is_generic()) return specialise(instance, true);
    const Sort last = operation.name == "exp" ? int_sort : real_sort;
    instance.first = real_sort;
    instance.last = last;
    return specialise(instance, true);
  }
  instance.first = instance.first.widest();
  instance.last = instance.last.widest();
  if (const auto own = specialised_.find(instance); own != specialised_.end()) return own->second;
  if (operation.role == Operation::Role::comparing && !is_plain(instance.first)) {
    return specialise(instance, true);
  }
  return {shared(operation), shared(operation)};
}

const Instance* Library::instance_of(Symbol symbol) const {
  const auto found = instances_.find(symbol);
  return found == instances_.end() ? nullptr : &found->second;
}

Symbol Library::helper(std::string_view name, std::size_t arity, Sort element) {
  if (name == "_qlimit") return qlimit_;
  if (!depends_on_sort(name)) element = unknown_sort;
  const auto [entry, added] = helpers_.try_emplace({std::string(name), arity, element});
  if (added) {
    entry->second = add_symbol('@' + std::string(name.substr(1)), arity, helper_builtin(name));
    rules_.signature.edit(entry->second).needs_rule_order = true;
    define_later([this, &made = *entry, element] {
      define_helper(*this, std::get<0>(made.first), element, made.second);
    });
  }
  return entry->second;
}

Symbol Library::add_symbol(std::string name, std::size_t arity, const runtime::Builtin* builtin) {
  return add_symbol({.name = std::move(name),
                     .arguments = std::vector(arity, runtime::any_sort),
                     .builtin = builtin});
}

Symbol Library::add_symbol(runtime::SymbolInfo info) {
  info.internal = true;
  return rules_.signature.add_symbol(std::move(info));
}

void Library::add_rule(TermId lhs, TermId rhs, std::span<const TermId> conditions) {
  automaton::Rule rule{.lhs = lhs, .rhs = rhs, .place = {"<built-in>"}, .built_in = true};
  for (const TermId condition : conditions) {
    std::ranges::copy(TermBuilder(*this).conditions(condition),
                      std::back_inserter(rule.conditions));
  }
  rules_.rules.push_back(std::move(rule));
}

std::vector<std::size_t> Library::rules_of(Symbol head) {
  for (; indexed_rules_ < rules_.rules.size(); ++indexed_rules_) {
    by_head_[pool().symbol(rules_.rules[indexed_rules_].lhs)].push_back(indexed_rules_);
  }
  const auto found = by_head_.find(head);
  return found == by_head_.end() ? std::vector<std::size_t>() : found->second;
}

bool Library::is_plain(Sort sort) {
  sort = sort.base();
  if (sort.kind != Sort::Kind::declared) return sort.kind < Sort::Kind::real;
  const auto [entry, added] = plain_.try_emplace(sort, true);
  std::set<Sort> seen{sort};
  for (std::vector<Sort> open{sort}; added && !open.empty();) {
    const Sort part = open.back();
    open.pop_back();
    if (part.kind >= Sort::Kind::real && part.kind != Sort::Kind::declared) entry->second = false;
    for (const Function* constructor : declarations_.constructors(part)) {
      for (const Sort field : constructor->parameters) {
        if (seen.insert(field.base()).second) open.push_back(field.base());
      }
    }
  }
  return entry->second;
}

void Library::define_pending() {
  while (!pending_.empty()) {
    const std::function<void()> definition = std::move(pending_.front());
    pending_.pop_front();
    definition();
  }
}

void Library::complete() {
  do {
    define_pending();
  } while (closures_->define_next_quantifier() || symbolic_copies_->define_next());
}

}  // namespace setjit::mcrl2
