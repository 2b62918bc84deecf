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

  // An attempt may meet black holes. They have lost their arguments, and must not pass for equal.
  std::uint32_t symbol_of(Word thunk) {
    if (!comparer_.tentative_.is_attempting())
      return comparer_.calls.code().thunk_symbols()[node_of(thunk)->head];
    comparer_.halt.abandon();
    return --unlike_any_other_;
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
  std::uint32_t unlike_any_other_ = indirection;
};

Order Comparer::compare(Word left, Word right, Compared what) {
  Host host(*this);
  Comparison comparison(host, language, what);
  if (const std::optional<Order> order = comparison.start(left, right)) return *order;

  if (what != Compared::normal_forms) tentative_.abandon_attempt();
  if (what == Compared::repeats) stall_watch_.begin_comparison(safe_points.count());
  const Order order = finish(comparison, host);
  if (what == Compared::repeats) stall_watch_.end_comparison(halt);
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
    if (halt) break;
    if (const std::optional<Order> order = comparison.resume()) return *order;
  }
  comparison.abandon();
  return Order::different;
}

}  // namespace setjit::runtime
