// Comparing two terms, for conditions, repeated variables and the comparing built-ins.
//
// The walk goes in reading order, and rewrites no further than the first difference. Two arguments
// that turn out equal are replaced by one of them in both parents, so no pair is compared twice.
// The time is therefore linear in the number of distinct nodes, and neither term need be hashed.

#include <algorithm>

#include "runtime/builtins/integer.hpp"
#include "runtime/machine.hpp"

namespace setjit::runtime {
namespace {

/// The first field from `index` on in which two nodes of one size hold different words.
std::size_t next_unequal(Node* left, Node* right, std::size_t index) {
  while (index < left->size && left->data()[index] == right->data()[index]) ++index;
  return index;
}

}  // namespace

Order Machine::compare(Word left, Word right, bool rewrite) {
  // A frame on the root stack is three words: both nodes, and the argument being compared.
  Word* const bottom = roots;
  // `inexact_from` is the outermost frame of a thunk, or of a symbol that is not `distinct`. A
  // difference below a thunk may yet vanish, and one below such a symbol gives no order.
  const Word* const nowhere = root_stack_.at<Word>(root_stack_.size());
  const Word* inexact_from = nowhere;
  const auto enter = [&](std::uint32_t head, bool thunk) {
    if (rewrite ? !(*language_.signature)[Symbol{head}].distinct : thunk) {
      inexact_from = std::min<const Word*>(inexact_from, roots);
    }
  };
  const auto differ = [&](Order order) {
    clean_ = std::min(clean_, roots = bottom);
    if (rewrite) return inexact_from == nowhere ? order : Order::different;
    return inexact_from == nowhere ? Order::different : Order::unknown;
  };

  for (;;) {
    if (poll_is_due() && !stopped()) {
      push(left);
      push(right);
      safe_point();
      right = pop();
      left = pop();
    }
    if (stopped()) return differ(Order::different);
    left = resolve(left);
    right = resolve(right);
    if (left != right) {
      if (rewrite && (is_thunk(left) || is_thunk(right))) {
        Word& thunk = is_thunk(left) ? left : right;
        Word& other = is_thunk(left) ? right : left;
        push(other);
        thunk = force(thunk);
        other = pop();
        continue;
      }
      if (const Word common = std::min(exponent_of(left), exponent_of(right)); common != 0) {
        enter(language_.iterated.index(), false);
        left -= common * exponent_one;
        right -= common * exponent_one;
        continue;
      }

      const bool thunk = is_thunk(left) || is_thunk(right);
      const bool same_head = exponent_of(left) == exponent_of(right) && has_node(left) &&
                             has_node(right) && node_of(left)->head == node_of(right)->head;
      if (!same_head) {
        if (thunk) inexact_from = roots;
        return differ(rewrite ? order_of_heads(left, right) : Order::different);
      }
      Node* const node = node_of(left);
      if (!node->holds_terms()) {
        if (!std::ranges::equal(node->fields(), node_of(right)->fields())) {
          return differ(order_of_heads(left, right));
        }
      } else if (node->size != 0) {
        enter(node->head, thunk);
        const bool needs_order = rewrite && inexact_from == nowhere;
        if (node->interned && node_of(right)->interned && !needs_order) {
          return differ(Order::different);
        }
        if (const std::size_t first = next_unequal(node, node_of(right), 0); first < node->size) {
          push(left);
          push(right);
          push(small(static_cast<std::int64_t>(first)));
          left = node->data()[first];
          right = node_of(right)->data()[first];
          continue;
        }
      }
    }

    for (;;) {
      if (inexact_from >= roots) inexact_from = nowhere;
      if (roots == bottom) return Order::same;
      const auto done = static_cast<std::size_t>(small_value(pop()));
      Node* const left_parent = node_of(roots[-2]);
      Node* const right_parent = node_of(roots[-1]);
      share(left_parent, right_parent, done);
      const std::size_t next = next_unequal(left_parent, right_parent, done + 1);
      if (next < left_parent->size) {
        push(small(static_cast<std::int64_t>(next)));
        left = left_parent->data()[next];
        right = right_parent->data()[next];
        break;
      }
      pop();
      pop();
    }
  }
}

/// For two root-stable terms that differ at the root.
Order Machine::order_of_heads(Word left, Word right) const {
  if (is_small(left) && is_small(right))
    return small_value(left) < small_value(right) ? Order::less : Order::greater;
  if (Integer::is(left) || Integer::is(right)) {
    if (!Integer::is(left) || !Integer::is(right)) return Order::different;
    return Integer::compare(left, right) < 0 ? Order::less : Order::greater;
  }
  const std::uint32_t left_head = head_of(left, language_.iterated);
  const std::uint32_t right_head = head_of(right, language_.iterated);
  for (const std::uint32_t head : {left_head, right_head}) {
    if (head == variable || !(*language_.signature)[Symbol{head}].distinct) return Order::different;
  }
  return left_head < right_head ? Order::less : Order::greater;
}

void Machine::share(Node* left, Node* right, std::size_t index) {
  Word& left_field = left->data()[index];
  Word& right_field = right->data()[index];
  if (left_field == right_field) return;

  // A parent outside the heap cannot be changed, so its argument is the one kept. Otherwise the one
  // at the lower address is, which is the older, so that three equal terms end up as the same one.
  Word kept = resolve(left_field);
  const Word other = resolve(right_field);
  if (heap_->owns(left) &&
      (!heap_->owns(right) || (other & ~exponent_mask) < (kept & ~exponent_mask))) {
    kept = other;
  }
  for (Node* const parent : {left, right}) {
    if (!heap_->owns(parent) || parent->data()[index] == kept) continue;
    parent->data()[index] = kept;
    if (has_node(kept)) heap_->remember(parent);
  }
}

}  // namespace setjit::runtime
