// The checker's first pass: the ways in which each node can be read.
#include "mcrl2/sorts/checker.hpp"

#include <algorithm>
#include <utility>

#include "mcrl2/syntax/parser.hpp"

namespace setjit::mcrl2 {

Checker::Checker(const Expression& expression, const Scope& scope)
    : expression_(&expression), scope_(scope), slots_(expression.size()) {
  order_.reserve(expression.size());
  readings_.reserve(expression.size());
  for (std::vector<std::pair<NodeId, std::uint32_t>> path{{expression.root(), 0}}; !path.empty();) {
    const auto [id, next] = path.back();
    const Node& node = expression[id];
    if (next == node.arity || node.kind == Node::Kind::negative_number) {
      infer(id);
      path.pop_back();
    } else {
      if (node.binds() && next + 1 == node.arity) enter_bindings(id);
      ++path.back().second;
      path.emplace_back(expression.children(id)[next], 0);
    }
  }
}

std::span<const NodeId> Checker::arguments(NodeId node) const {
  return expression_->children(node).subspan(
      (*expression_)[node].kind == Node::Kind::application ? 1 : 0);
}

Sort Checker::parameter(const Reading& reading, std::size_t index) const {
  if (reading.function != nullptr) {
    return table().with(reading.function->parameters[index], reading.element);
  }
  return reading.element == unknown_sort ? unknown_sort : table().parts(reading.element)[index];
}

std::optional<Sort> Checker::declared_variable(std::string_view name) const {
  if (const auto own = scope_.variables->find(name); own != scope_.variables->end()) {
    return own->second;
  }
  return scope_.further_variables ? scope_.further_variables(name) : std::nullopt;
}

bool Checker::can_be(NodeId node, Sort sort) const {
  return std::ranges::any_of(readings(node),
                             [&](const Reading& way) { return table().fits(way.sort, sort); });
}

bool Checker::is_variable(NodeId node) const {
  const Reading& way = reading(node);
  return (*expression_)[node].kind == Node::Kind::call && way.function == nullptr && !way.alias;
}

std::vector<Sort> Checker::sorts() const {
  std::vector<Sort> sorts;
  for (const Reading& way : readings(expression_->root())) {
    if (!way.is_fallback) sorts.push_back(way.sort);
  }
  return sorts;
}

/// The bindings of one `whr` do not see each other.
void Checker::enter_bindings(NodeId binder) {
  const std::span<const NodeId> children = expression_->children(binder);
  for (const NodeId binding : children.first(children.size() - 1)) {
    const std::string_view name = (*expression_)[binding].text;
    std::vector<NodeId>& bound = bindings_[name];
    if (!bound.empty() &&
        std::ranges::binary_search(children.first(children.size() - 1), bound.back())) {
      fail(binding, formats::quote(name) + " is bound twice");
    }
    const auto hidden = scope_.variables->find(name);
    if (!scope_.is_term && hidden != scope_.variables->end() &&
        hidden->second != reading(binding).sort) {
      warn(binding, formats::quote(name) + " has sort " + found(binding) +
                        " here, and hides the variable of sort " + table().name(hidden->second));
    }
    bound.push_back(binding);
  }
}

void Checker::infer(NodeId id) {
  const Node& node = (*expression_)[id];
  const std::span<const NodeId> children = expression_->children(id);
  Slot& slot = slots_[id.index()];
  slot.first = static_cast<std::uint32_t>(readings_.size());
  if (node.kind == Node::Kind::number) {
    readings_.push_back({node.text == "0" ? nat_sort : pos_sort});
  } else if (node.kind == Node::Kind::negative_number) {
    readings_.push_back({int_sort});
  } else if (node.kind == Node::Kind::variable || node.kind == Node::Kind::ascription) {
    readings_.push_back({.sort = table().resolve(expression_->sort_of(id), *scope_.source),
                         .alias = children.empty() ? NodeId{} : children.front()});
  } else if (node.kind == Node::Kind::binding) {
    choose(children.front());  // All uses must agree, so the value decides on its own.
    readings_.push_back({.sort = reading(children.front()).sort, .alias = children.front()});
  } else if (node.binds()) {
    infer_binder(id);
  } else if (node.kind == Node::Kind::application) {
    for (std::size_t i = 0; i < readings(children.front()).size(); ++i) {
      infer_applied(id, readings(children.front())[i].sort, {});
    }
    if (readings_.size() == slot.first) fail_application(id, found(children.front()));
  } else if (!infer_variable(id)) {
    infer_call(id);
  }
  slot.count = static_cast<std::uint32_t>(readings_.size()) - slot.first;
  scope_.source->check(sort_depth_limit, table().height(reading(id).sort), node.offset);
  order_.push_back(id);
}

void Checker::infer_binder(NodeId id) {
  const Node::Kind kind = (*expression_)[id].kind;
  const std::span<const NodeId> children = expression_->children(id);
  const NodeId body = children.back();
  std::vector<Sort> parts;
  for (const NodeId binding : children.first(children.size() - 1)) {
    bindings_[(*expression_)[binding].text].pop_back();
    parts.push_back(reading(binding).sort);
  }
  if (kind == Node::Kind::quantifier) return readings_.push_back({bool_sort});
  if (kind == Node::Kind::comprehension) {
    const bool is_set = can_be(body, bool_sort);
    if (!is_set && !can_be(body, nat_sort)) {
      fail(body, "expected Bool for a set or Nat for a bag, found " + found(body));
    }
    return readings_.push_back(
        {table().compound(is_set ? Sort::Kind::set : Sort::Kind::bag, parts)});
  }
  parts.emplace_back();
  for (std::size_t i = 0; i < readings(body).size(); ++i) {
    const Reading way = readings(body)[i];
    parts.back() = way.sort;
    const bool is_where = kind == Node::Kind::where;
    readings_.push_back(
        {.sort = is_where ? way.sort : table().compound(Sort::Kind::function, parts),
         .alias = is_where ? body : NodeId{},
         .is_fallback = way.is_fallback});
  }
}

/// A variable hides a function of its name, unless it is given arguments that it cannot take.
bool Checker::infer_variable(NodeId id) {
  const Node& node = (*expression_)[id];
  const std::size_t before = readings_.size();
  const bool names_function = !scope_.declarations->functions(node.text).empty();
  std::optional<Sort> callee;
  const auto add = [&](Sort sort, NodeId alias = {}) {
    if (node.arity == 0) return readings_.push_back({.sort = sort, .alias = alias});
    if (sort.is_function()) callee = sort;
    if (sort.is_function() || !names_function) infer_applied(id, sort, alias);
  };
  if (const auto bound = bindings_.find(node.text);
      bound != bindings_.end() && !bound->second.empty()) {
    add(reading(bound->second.back()).sort, bound->second.back());
  } else if (const std::optional<Sort> own = declared_variable(node.text)) {
    add(*own);
  } else if (scope_.is_term && (node.arity == 0 || !names_function)) {
    for (const Sort sort : scope_.declarations->variable_sorts(node.text)) add(sort);
    tolerant_ = tolerant_ || readings_.size() > before + 1;
  }
  if (readings_.size() > before) return true;
  if (callee && !names_function) fail_application(id, table().name(*callee));
  return false;
}

/// A callee of unknown sort, such as a parameter, takes any arguments.
void Checker::infer_applied(NodeId id, Sort callee, NodeId alias) {
  const std::span<const Sort> parts = table().function_parts(callee);
  const Reading way{.sort = parts.empty() ? unknown_sort : parts.back(),
                    .element = callee,
                    .alias = alias,
                    .form = Reading::Form::applied};
  if (callee == unknown_sort || (parts.size() == arguments(id).size() + 1 && takes(id, way))) {
    readings_.push_back(way);
  }
}

void Checker::infer_call(NodeId id) {
  const Node& node = (*expression_)[id];
  const std::size_t first = readings_.size();
  const std::span<const Function* const> functions = scope_.declarations->functions(node.text);
  if (functions.empty()) fail_unknown(id);
  for (const Function* function : functions) {
    if (function->parameters.size() == node.arity) add_readings(id, *function);
  }
  if (node.arity == 0) infer_values(id);
  if (readings_.size() == first) fail_call(id);
}

void Checker::infer_values(NodeId id) {
  const bool has_constant = readings_.size() > slots_[id.index()].first;
  bool has_own = false;
  for (const Function* function : scope_.declarations->functions((*expression_)[id].text)) {
    has_own = has_own || function->symbol;
    if (function->parameters.empty()) continue;
    if (!function->symbol && (has_own || function->operation->is_generic())) continue;
    std::vector<Sort> parts = function->parameters;
    parts.push_back(function->result);
    readings_.push_back({.sort = table().compound(Sort::Kind::function, std::move(parts)),
                         .function = function,
                         .form = Reading::Form::value,
                         .is_fallback = has_constant});
  }
}

void Checker::add_readings(NodeId id, const Function& function) {
  if (function.symbol || function.parameters.empty() || !function.operation->is_generic()) {
    return add_reading(id, {table().with(function.result, unknown_sort), &function});
  }
  // Where nothing shows that `x + y` is about sets, it is about numbers.
  const std::span<const NodeId> given = arguments(id);
  bool takes_collection = false;
  bool has_collection = false;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!function.parameters[i].is_collection()) continue;
    takes_collection = true;
    has_collection = has_collection || std::ranges::any_of(readings(given[i]), [](const auto& way) {
                       return way.sort.is_collection();
                     });
  }
  if (!takes_collection || has_collection || readings_.size() == slots_[id.index()].first) {
    add_generic_readings(id, function);
  }
}

// S is the join of what the arguments put there. A Set or a Bag cannot widen later, so `!{1}` is
// read at each wider sort as well.
void Checker::add_generic_readings(NodeId id, const Function& function) {
  const bool is_read_wider =
      function.result.is(Sort::Kind::set) || function.result.is(Sort::Kind::bag);
  const auto add = [&](Sort element) {
    add_reading(id, {table().with(function.result, element), &function, element});
  };
  for (const Sort element : elements_put(id, function)) {
    add(element);
    if (const Sort base = element.base(); base.is_finite_collection()) {
      const Sort any = table().compound(base.is_set() ? Sort::Kind::set : Sort::Kind::bag,
                                        {table().parts(base).front()});
      add({any.kind, any.index, element.depth});
    }
    if (!is_read_wider) continue;
    for (const Sort wider : table().widenings(element)) add(wider);
  }
}

/// What each argument puts in the place of S, and its join with what the earlier ones put there.
std::vector<Sort> Checker::elements_put(NodeId id, const Function& function) const {
  std::vector<Sort> found;
  const auto add = [&](std::optional<Sort> element) {
    if (element && std::ranges::count(found, *element) == 0) found.push_back(*element);
  };
  const std::span<const NodeId> given = arguments(id);
  for (std::size_t i = 0; i < given.size(); ++i) {
    const std::size_t earlier = found.size();
    for (const Reading& way : readings(given[i])) {
      if (way.is_fallback) continue;
      const std::optional<Sort> own = table().element_for(function.parameters[i], way.sort);
      add(own);
      for (std::size_t other = 0; other < earlier; ++other) {
        if (own) add(table().join(found[other], *own));
        // The new value of an update says what the function's results are.
        const std::span<const Sort> parts = table().function_parts(found[other]);
        if (!function.parameters[i].is(Sort::Kind::range) || parts.size() != 2) continue;
        if (const std::optional<Sort> result = table().join(parts.back(), way.sort))
          add(table().compound(Sort::Kind::function, {parts.front(), *result}));
      }
    }
  }
  return found;
}

/// Keeps only readings that take the node's arguments, and that no other beats.
void Checker::add_reading(NodeId id, const Reading& added) {
  if (!takes(id, added)) return;
  const auto beats = [&](const Reading& a, const Reading& b) {
    return table().fits(a.sort, b.sort) && !differ_in_result_only(a, b) && is_as_good(id, a, b);
  };
  const auto rivals = std::span(readings_).subspan(slots_[id.index()].first);
  if (std::ranges::any_of(rivals, [&](const Reading& old) { return beats(old, added); })) return;
  const auto beaten =
      std::ranges::remove_if(rivals, [&](const Reading& old) { return beats(added, old); });
  readings_.resize(readings_.size() - beaten.size());
  readings_.push_back(added);
}

}  // namespace setjit::mcrl2
