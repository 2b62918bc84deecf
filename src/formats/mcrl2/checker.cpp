#include "formats/mcrl2/checker.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace setjit::mcrl2 {

Checker::Checker(const Expression& expression, const Scope& scope)
    : expression_(&expression), scope_(scope), slots_(expression.size()) {
  order_.reserve(expression.size());
  readings_.reserve(expression.size());
  std::vector<std::pair<NodeId, std::uint32_t>> path{{expression.root(), 0}};
  while (!path.empty() && !unsupported_) {
    const auto [id, next] = path.back();
    const Node& node = expression[id];
    if (node.kind == Node::Kind::unsupported) {
      give_up(id, std::string(node.text));
    } else if (node.kind == Node::Kind::set) {
      give_up(id, "Set");
    } else if (node.kind == Node::Kind::application) {
      give_up(id, "a function value");
    } else if (next == node.arity || node.kind == Node::Kind::negative_number) {
      infer(id);
      path.pop_back();
    } else {
      if (node.kind == Node::Kind::where && next + 1 == node.arity) enter_bindings(id);
      ++path.back().second;
      path.emplace_back(expression.children(id)[next], 0);
    }
  }
}

void Checker::give_up(NodeId node, std::string construct) {
  unsupported_ = {std::move(construct), scope_.source, (*expression_)[node].offset};
}

/// The bindings of one `whr` do not see each other.
void Checker::enter_bindings(NodeId where) {
  const std::span<const NodeId> children = expression_->children(where);
  for (const NodeId binding : children.first(children.size() - 1)) {
    const std::string_view name = (*expression_)[binding].text;
    std::vector<NodeId>& bound = bindings_[name];
    if (!bound.empty() &&
        std::ranges::binary_search(children.first(children.size() - 1), bound.back())) {
      fail(binding, formats::quote(name) + " is bound twice");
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
  } else if (node.kind == Node::Kind::binding) {
    choose(children.front());  // All uses must agree, so the value decides on its own.
    readings_.push_back({.sort = reading(children.front()).sort, .alias = children.front()});
  } else if (node.kind == Node::Kind::where) {
    for (const NodeId binding : children.first(children.size() - 1)) {
      bindings_[(*expression_)[binding].text].pop_back();
    }
    for (std::size_t i = 0; i < readings(children.back()).size(); ++i) {
      readings_.push_back({.sort = readings(children.back())[i].sort, .alias = children.back()});
    }
  } else if (!infer_variable(node)) {
    infer_call(id);
  } else if (node.arity > 0) {
    give_up(id, "a function value");
  }
  slot.count = static_cast<std::uint32_t>(readings_.size()) - slot.first;
  order_.push_back(id);
}

/// A variable hides a function of its name, unless it is given arguments that it cannot take.
bool Checker::infer_variable(const Node& node) {
  const std::size_t before = readings_.size();
  const auto add = [&](Sort sort, NodeId alias = {}) {
    if (node.arity == 0 || (sort.depth == 0 && sort.kind >= Sort::Kind::function)) {
      readings_.push_back({.sort = sort, .alias = alias});
    }
  };
  if (const auto bound = bindings_.find(node.text);
      bound != bindings_.end() && !bound->second.empty()) {
    add(reading(bound->second.back()).sort, bound->second.back());
  } else if (const auto own = scope_.variables->find(node.text); own != scope_.variables->end()) {
    add(own->second);
  } else if (scope_.is_term && node.arity == 0) {
    for (const Sort sort : scope_.declarations->variable_sorts(node.text)) add(sort);
    tolerant_ = tolerant_ || readings_.size() > before + 1;
  }
  return readings_.size() > before;
}

void Checker::infer_call(NodeId id) {
  const Node& node = (*expression_)[id];
  const std::size_t first = readings_.size();
  const std::span<const Function* const> functions = scope_.declarations->functions(node.text);
  for (const Function* function : functions) {
    if (function->parameters.size() == node.arity) add_readings(id, *function);
  }
  if (readings_.size() > first) return;
  if (node.arity == 0 && !functions.empty()) {
    readings_.push_back({Sort{Sort::Kind::some_function}});
    return;
  }

  if (const std::string_view sort = unsupported_operation(node.text);
      !sort.empty() && node.arity > 0 && functions.empty()) {
    return give_up(id, std::string(sort));
  }
  if (functions.empty()) fail_unknown(id);
  // A power whose exponent may be negative is a Real. In a term that is more likely a slip.
  const auto is_integer = [&](NodeId argument) { return can_be(argument, int_sort); };
  if (node.text == "exp" && node.arity == 2 && !scope_.is_term &&
      std::ranges::all_of(expression_->children(id), is_integer)) {
    return give_up(id, "Real");
  }
  if (functions.back()->operation != nullptr || !unsupported_operation(node.text).empty()) {
    // Built-in names have more overloads, on the sorts that are not supported.
    for (const NodeId argument : expression_->children(id)) {
      for (const Reading& way : readings(argument)) {
        if (way.sort.depth == 0 &&
            (way.sort == real_sort || way.sort.kind == Sort::Kind::collection)) {
          return give_up(id, scope_.declarations->sorts().construct(way.sort));
        }
      }
    }
  }
  fail_call(id);
}

void Checker::add_readings(NodeId id, const Function& function) {
  const std::span<const NodeId> arguments = expression_->children(id);
  const auto add = [&](Sort element) {
    const Reading added{function.result.with(element), &function, element};
    const auto beats = [&](const Reading& a, const Reading& b) {
      return fits(a.sort, b.sort) && is_as_good(id, a, b);
    };
    const auto rivals = std::span(readings_).subspan(slots_[id.index()].first);
    if (std::ranges::any_of(rivals, [&](const Reading& old) { return beats(old, added); })) return;
    const auto beaten =
        std::ranges::remove_if(rivals, [&](const Reading& old) { return beats(added, old); });
    readings_.resize(readings_.size() - beaten.size());
    readings_.push_back(added);
  };

  bool generic = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Sort parameter = function.parameters[i];
    generic = generic || parameter.kind == Sort::Kind::generic;
    if (parameter.kind != Sort::Kind::generic && !can_be(arguments[i], parameter)) return;
  }
  if (!generic) return add(unknown_sort);

  // S is the join of what the arguments put there, and so it is what one of them puts there.
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (function.parameters[i].kind != Sort::Kind::generic) continue;
    for (std::size_t way = 0; way < readings(arguments[i]).size(); ++way) {
      const auto element = readings(arguments[i])[way].sort.inside(function.parameters[i].depth);
      bool possible = element.has_value();
      for (std::size_t j = 0; possible && j < arguments.size(); ++j) {
        possible = can_be(arguments[j], function.parameters[j].with(*element));
      }
      if (possible) add(*element);
    }
  }
}

bool Checker::can_be(NodeId node, Sort sort) const {
  return std::ranges::any_of(readings(node),
                             [&](const Reading& way) { return fits(way.sort, sort); });
}

bool Checker::is_variable(NodeId node) const {
  const Reading& way = reading(node);
  return (*expression_)[node].kind == Node::Kind::call && way.function == nullptr && !way.alias;
}

bool Checker::is_exact(NodeId node, const Function& function) const {
  return std::ranges::equal(
      expression_->children(node), function.parameters, [&](NodeId argument, Sort parameter) {
        return std::ranges::count(readings(argument), parameter, &Reading::sort) > 0;
      });
}

/// Among a model's overloads mCRL2 takes the one that needs no widening, or else the first. Among
/// built-in ones the narrowest tells most about the result.
bool Checker::is_as_good(NodeId node, const Reading& a, const Reading& b) const {
  if (a.function == nullptr || b.function == nullptr || a.function->parameters.empty()) {
    return fits(a.sort, b.sort);
  }
  if (a.function->symbol && b.function->symbol) {
    if (a.function->parameters == b.function->parameters) return fits(a.sort, b.sort);
    const bool exact = is_exact(node, *a.function);
    if (exact != is_exact(node, *b.function)) return exact;
    if (!exact) return a.function->symbol < b.function->symbol;
  }
  for (std::size_t i = 0; i < a.function->parameters.size(); ++i) {
    if (!fits(a.parameter(i), b.parameter(i))) return false;
  }
  return true;
}

std::vector<Sort> Checker::sorts() const {
  std::vector<Sort> sorts;
  for (const Reading& way : readings(expression_->root())) sorts.push_back(way.sort);
  return sorts;
}

/// Leaves the node one reading: the best of those that fit its place.
void Checker::choose(NodeId node) {
  Slot& slot = slots_[node.index()];
  const auto suits = [&](const Reading& way) {
    return slot.expected == unknown_sort || fits(way.sort, slot.expected);
  };
  const Reading* best = nullptr;
  for (const Reading& way : readings(node)) {
    if (suits(way) && (best == nullptr || is_as_good(node, way, *best))) best = &way;
  }
  if (best == nullptr) fail(node, mismatch(node, slot.expected));
  for (const Reading& way : readings(node)) {
    const bool clearly_better = is_as_good(node, *best, way) && !is_as_good(node, way, *best);
    if (&way != best && suits(way) && !clearly_better && !tolerant_) {
      fail_ambiguous(node, *best, way);
    }
  }
  slot.first = static_cast<std::uint32_t>(best - readings_.data());
  slot.count = 1;
}

void Checker::resolve(Sort expected) {
  if (unsupported_) return;
  slots_[expression_->root().index()].expected = expected;
  for (const NodeId id : std::views::reverse(order_)) {
    choose(id);
    Slot& slot = slots_[id.index()];
    Reading& way = readings_[slot.first];
    if (way.sort.kind == Sort::Kind::some_function) return give_up(id, "a function value");
    if (way.sort.integral() && slot.expected.kind == Sort::Kind::real) return give_up(id, "Real");
    if (slot.expected == unknown_sort) slot.expected = way.sort;

    const std::span<const NodeId> children = expression_->children(id);
    if (way.function == nullptr) {
      if (way.alias && !children.empty()) slots_[way.alias.index()].expected = slot.expected;
      continue;
    }
    if (way.function->result.kind == Sort::Kind::generic) {
      way.element = slot.expected.inside(way.function->result.depth).value_or(way.element);
    }
    for (std::size_t i = 0; i < children.size(); ++i) {
      slots_[children[i].index()].expected = way.parameter(i);
    }
  }
}

}  // namespace setjit::mcrl2
