#include "runtime/evaluation/comparer.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace setjit::runtime {

/// The frames of a comparison are on the root stack, where the collector finds them. They lie past
/// its top until the comparison pauses, which most never do.
class Comparer::Host {
public:
  explicit Host(Comparer& comparer) : comparer_(comparer) {}

  void push(Word word) { *top_++ = word; }
  Word pop() {
    lowest_ = std::min(lowest_, --top_);
    return *top_;
  }
  std::size_t depth() const { return top_ - bottom_; }
  void drop_to(std::size_t depth) { lowest_ = std::min(lowest_, top_ = bottom_ + depth); }
  /// Lets the root stack know of the frames.
  void publish() {
    comparer_.stacks.drop_to(std::exchange(lowest_, top_));
    comparer_.stacks.raise_to(top_);
  }

  std::uint32_t symbol_of(Word thunk) const {
    return comparer_.calls.code().thunk_symbols()[node_of(thunk)->head];
  }
  bool may_change(const Node* node) const { return comparer_.heap.owns(node); }
  void has_changed(Node* node) { comparer_.heap.remember(node); }
  static bool is_older(Word word, Word other) {
    return (word & ~power_mask) < (other & ~power_mask);
  }
  bool poll_is_due() { return comparer_.safe_points.is_due_in_walk(); }

private:
  Comparer& comparer_;
  Word* bottom_ = comparer_.stacks.top();
  Word* top_ = bottom_;
  Word* lowest_ = bottom_;  ///< The top at its lowest, since the frames were last published.
};

Order Comparer::compare(Word left, Word right, Compared what) {
  // A term that is ever equal to a normal form has one itself.
  const bool may_stall = what == Compared::repeats && !is_interned(left) && !is_interned(right);
  Host host(*this);
  Comparison comparison(host, language, what);
  if (const std::optional<Order> order = comparison.start(left, right)) return *order;

  if (may_stall) stall_watch_.begin_comparison();
  const Order order = finish(comparison, host);
  if (may_stall) stall_watch_.end_comparison();
  host.publish();
  return order;
}

Order Comparer::finish(Comparison<Host>& comparison, Host& host) {
  while (!halt) {
    host.publish();
    if (is_thunk(comparison.wanted())) {
      calls.advance(comparison.wanted(), comparison.wants_one_step() ? any_depth : -1);
      // Frames that return allocate without polling, and comparisons may be nested to any depth.
      if (heap.wants_collection() && !halt) safe_points.reach();
    } else {
      safe_points.reach();
    }
    tentative_.check_deadline();
    if (halt) break;
    if (const std::optional<Order> order = comparison.resume()) return *order;
  }
  comparison.abandon();
  return Order::different;
}

}  // namespace setjit::runtime
