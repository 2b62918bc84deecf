// The checker's second pass: the one reading of each node that its place asks for.
#include <algorithm>
#include <ranges>

#include "mcrl2/sorts/checker.hpp"

namespace setjit::mcrl2 {

bool Checker::takes(NodeId node, const Reading& reading) const {
  const std::span<const NodeId> given = arguments(node);
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!can_be(given[i], parameter(reading, i))) return false;
  }
  return true;
}

bool Checker::is_exact(NodeId node, const Function& function) const {
  return std::ranges::equal(
      expression_->children(node), function.parameters, [&](NodeId argument, Sort parameter) {
        return std::ranges::count(readings(argument), parameter, &Reading::sort) > 0;
      });
}

bool Checker::differ_in_result_only(const Reading& a, const Reading& b) {
  return a.function != nullptr && b.function != nullptr && a.function != b.function &&
         a.function->symbol && b.function->symbol &&
         a.function->parameters == b.function->parameters;
}

/// Among a model's overloads mCRL2 takes the one that needs no widening, or else the first. Among
/// built-in ones the narrowest tells most about the result.
bool Checker::is_as_good(NodeId node, const Reading& a, const Reading& b) const {
  if (a.is_fallback != b.is_fallback) return b.is_fallback;
  if (a.form == Reading::Form::applied && b.form == a.form && a.element != b.element) {
    return table().is_narrower(a.element, b.element);
  }
  if (a.function == nullptr || b.function == nullptr || arguments(node).empty() ||
      differ_in_result_only(a, b)) {
    return table().is_narrower(a.sort, b.sort);
  }
  if (a.function->symbol && b.function->symbol) {
    const bool exact = is_exact(node, *a.function);
    if (exact != is_exact(node, *b.function)) return exact;
    if (!exact) return a.function->symbol < b.function->symbol;
  }
  for (std::size_t i = 0; i < a.function->parameters.size(); ++i) {
    if (!table().is_narrower(parameter(a, i), parameter(b, i))) return false;
  }
  return true;
}

/// Leaves the node one reading: the best of those that fit its place.
void Checker::choose(NodeId node) {
  Slot& slot = slots_[node.index()];
  const auto suits = [&](const Reading& way) {
    return slot.expected == unknown_sort || table().fits(way.sort, slot.expected);
  };
  const auto is_preferred = [&](const Reading& a, const Reading& b) {
    const bool either_is_exact = a.sort == slot.expected || b.sort == slot.expected;
    if (either_is_exact && differ_in_result_only(a, b)) return a.sort == slot.expected;
    return is_as_good(node, a, b);
  };
  const Reading* best = nullptr;
  for (const Reading& way : readings(node)) {
    if (suits(way) && (best == nullptr || is_preferred(way, *best))) best = &way;
  }
  if (best == nullptr) fail(node, mismatch(node, slot.expected));

  const bool is_settled =
      best->sort == slot.expected && (slot.is_ascribed || (slot.is_declared && !scope_.is_term));
  for (const Reading& way : readings(node)) {
    if (&way == best) continue;
    const bool clearly_better = is_preferred(*best, way) && !is_preferred(way, *best);
    if (suits(way) && !clearly_better && !tolerant_) fail(node, ambiguity(node, *best, way));
    if (is_settled || !differ_in_result_only(*best, way)) continue;
    if (suits(way) || table().fits(best->sort, way.sort) || best->function->is_projection) {
      warn(node, ambiguity(node, *best, way) + "; the first is taken");
    }
  }
  slot.first = static_cast<std::uint32_t>(best - readings_.data());
  slot.count = 1;
}

/// Tells the children of a node which sorts its reading asks of them.
void Checker::pass_down(NodeId node) {
  const Slot& slot = slots_[node.index()];
  Reading& way = readings_[slot.first];
  const std::span<const NodeId> children = expression_->children(node);
  const auto expect = [&](NodeId child, Sort sort, bool is_declared = true) {
    slots_[child.index()].expected = sort;
    slots_[child.index()].is_declared = is_declared;
  };
  switch ((*expression_)[node].kind) {
    case Node::Kind::where:
    case Node::Kind::binding:
      return expect(way.alias, slot.expected, slot.is_declared);
    case Node::Kind::ascription:
      slots_[way.alias.index()].is_ascribed = true;
      return expect(way.alias, way.sort);
    case Node::Kind::lambda:
      return expect(children.back(), table().parts(slot.expected).back(), slot.is_declared);
    case Node::Kind::quantifier:
      return expect(children.back(), bool_sort);
    case Node::Kind::comprehension:
      return expect(children.back(), way.sort.is_set() ? bool_sort : nat_sort);
    case Node::Kind::application:
      expect(children.front(), way.element);
      break;
    case Node::Kind::call:
      break;
    default:
      return;
  }

  const bool is_built_in = way.function != nullptr && !way.function->symbol;
  if (is_built_in) {
    Reading wider = way;
    wider.element = table().element_for(way.function->result, slot.expected).value_or(way.element);
    if (takes(node, wider)) way = wider;
  }
  const bool hands_on = is_built_in && slot.is_declared && table().is_generic(way.function->result);
  for (std::size_t i = 0; i < arguments(node).size(); ++i) {
    expect(arguments(node)[i], parameter(way, i), !is_built_in || hands_on);
  }
}

void Checker::resolve(Sort expected) {
  slots_[expression_->root().index()].expected = expected;
  for (const NodeId id : std::views::reverse(order_)) {
    choose(id);
    Slot& slot = slots_[id.index()];
    if (slot.expected == unknown_sort) slot.expected = reading(id).sort;
    pass_down(id);
  }
}

}  // namespace setjit::mcrl2
