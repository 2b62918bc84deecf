#include "runtime/comparison.hpp"

#include "runtime/builtins/integer.hpp"
#include "runtime/machine.hpp"

namespace setjit::runtime {
namespace {

/// Most comparisons end within a few root-stable nodes, which takes no stack and no sharing.
template <bool needs_order>
class Glance {
public:
  explicit Glance(const Language& language) : language_(language) {}

  /// As `Comparison`. Gives `unknown` at a thunk or a large integer, and past a few dozen nodes.
  Order compare(Word left, Word right) {
    for (;;) {
      left = resolve(left);
      right = resolve(right);
      if (left == right) return Order::same;
      if (((left | right) & thunk_tag) != 0) return Order::unknown;
      if (!has_node(left | right) || exponent_of(left) != exponent_of(right) ||
          node_of(left)->head != node_of(right)->head) {
        return difference(left, right);
      }
      Node* const one = node_of(left);
      Node* const other = node_of(right);
      if (!one->holds_terms() || nodes_left_-- == 0) return Order::unknown;
      if (needs_order &&
          (exponent_of(left) != 0 || !(*language_.signature)[Symbol{one->head}].distinct)) {
        return Order::unknown;
      }
      const std::size_t last = one->size - 1;
      for (std::size_t i = 0; i < last; ++i) {
        const Word first = one->data()[i];
        const Word second = other->data()[i];
        if (first == second) continue;
        const bool are_leaves = !has_node(first) && !has_node(second);
        const Order order = are_leaves ? difference(first, second) : compare(first, second);
        if (order != Order::same) return order;
      }
      left = one->data()[last];
      right = other->data()[last];
    }
  }

private:
  Order difference(Word left, Word right) const {
    if (!needs_order) return Order::different;
    if (exponent_of(left) != 0 || exponent_of(right) != 0) return Order::unknown;
    return order_of_heads(language_, left, right);
  }

  const Language& language_;
  unsigned nodes_left_ = 32;
};

}  // namespace

Order order_of_heads(const Language& language, Word left, Word right) {
  if (is_small(left) && is_small(right))
    return small_value(left) < small_value(right) ? Order::less : Order::greater;
  if (Integer::is(left) || Integer::is(right)) {
    if (!Integer::is(left) || !Integer::is(right)) return Order::different;
    return Integer::compare(left, right) < 0 ? Order::less : Order::greater;
  }
  const std::uint32_t left_head = head_of(left, language.iterated);
  const std::uint32_t right_head = head_of(right, language.iterated);
  for (const std::uint32_t head : {left_head, right_head}) {
    if (head == variable || !(*language.signature)[Symbol{head}].distinct) return Order::different;
  }
  return left_head < right_head ? Order::less : Order::greater;
}

/// The frames of a comparison are on the root stack, where the collector finds them.
class Machine::ComparisonHost {
public:
  explicit ComparisonHost(Machine& machine) : machine_(machine) {}

  void push(Word word) { machine_.push(word); }
  Word pop() { return machine_.pop(); }
  std::size_t depth() const { return machine_.roots - bottom_; }
  void drop_to(std::size_t depth) {
    machine_.clean_ = std::min(machine_.clean_, machine_.roots = bottom_ + depth);
  }
  std::uint32_t symbol_of(Word thunk) const {
    return machine_.code_->thunk_symbols()[node_of(thunk)->head];
  }
  bool may_change(const Node* node) const { return machine_.heap_->owns(node); }
  void has_changed(Node* node) { machine_.heap_->remember(node); }
  static bool is_older(Word word, Word other) {
    return (word & ~exponent_mask) < (other & ~exponent_mask);
  }
  bool poll_is_due() { return machine_.poll_is_due(); }

private:
  Machine& machine_;
  Word* bottom_ = machine_.roots;
};

Order Machine::compare(Word left, Word right, Compared what) {
  const bool needs_order = what == Compared::normal_forms && language_.signature->truth_value(true);
  const Order seen = needs_order ? Glance<true>(language_).compare(left, right)
                                 : Glance<false>(language_).compare(left, right);
  if (seen != Order::unknown) return seen;

  // Black holes have lost their arguments, so two of them could pass for equal.
  if (is_attempting() && what != Compared::normal_forms) abandon_attempt();
  if (what != Compared::repeats) return compare_in_full(left, right, what);
  optimism_.begin_comparison(polls_);
  const Order order = compare_in_full(left, right, what);
  optimism_.end_comparison();
  return order;
}

Order Machine::compare_in_full(Word left, Word right, Compared what) {
  ComparisonHost host(*this);
  Comparison comparison(host, language_, what, left, right);
  while (!stopped()) {
    if (const std::optional<Order> order = comparison.resume()) return *order;
    const Word thunk = comparison.wanted();
    if (!is_thunk(thunk)) {
      safe_point();
    } else {
      advance(thunk, small(comparison.wants_one_step() ? any_depth : -1));
    }
    // Frames that return allocate without polling, and comparisons may be nested to any depth.
    if (heap_->wants_collection() && !stopped()) safe_point();
  }
  comparison.abandon();
  return Order::different;
}

}  // namespace setjit::runtime
