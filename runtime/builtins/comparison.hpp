// Comparing two terms, for conditions, repeated variables and the comparing built-ins. Native code
// and the interpreters all use this one walk.
//
// It goes in reading order, and rewrites no further than the first difference. Two arguments that
// turn out equal are replaced by one of them in both parents, so no pair is compared twice. The
// time is therefore linear in the number of distinct nodes, and neither term need be hashed.
//
// The walk does not force a thunk itself. It pauses with all that it holds on its host's stack, so
// the host may run any code, and move any node, before it resumes the walk.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "runtime/builtins/builtin.hpp"
#include "runtime/term/language.hpp"

namespace setjit::runtime {

enum class Compared : std::uint8_t {
  as_they_stand,
  normal_forms,
  /// The terms of a repeated variable. As `normal_forms`, but two thunks that are equal as they
  /// stand are not forced: the rule matches already, and goes before any step inside it.
  repeats,
};

/// How a comparison races a blocked position. It fills a word, in which native code passes it.
struct RaceRules {
  Compared compared;
  bool forces_first;  ///< Both terms are forced, even where they are one.
  bool favours_blocker = false;
  std::array<std::uint8_t, 5> unused{};
};

/// As the depth down to which a step is seen: that of any step.
inline constexpr std::int32_t any_depth = INT32_MAX / 4;
/// It falls as it is handed down a term, but stays above this, where no pattern reaches.
inline constexpr std::int32_t deeper_than_patterns = any_depth / 2;

/// For two root-stable terms that differ at the root.
Order order_of_heads(const Language& language, Word left, Word right);

/// `Host` has a stack of words, and knows the memory in which the terms are:
///
///   push(word), pop(), depth(), drop_to(depth)
///   symbol_of(thunk)       its symbol, or the head of a closure
///   may_change(node), has_changed(node), is_older(word, other)
///   poll_is_due()
template <class Host>
class Comparison {
public:
  Comparison(Host& host, const Language& language, Compared what)
      : host_(host), language_(language), what_(what), bottom_(host.depth()) {}

  /// Gives nothing where it has paused. The host then forces `wanted()` if that is a thunk, and
  /// otherwise polls, before it calls `resume`.
  std::optional<Order> start(Word left, Word right) {
    for (;; ++visited_) {
      left = resolve(left);
      right = resolve(right);
      if (left != right) {
        if (forces() && (is_thunk(left) || is_thunk(right))) {
          if (!are_equal_thunks(left, right)) return pause_for_thunk(left, right);
        } else if (remove_common_exponent(left, right)) {
          continue;
        } else if (const std::optional<Order> order = compare_roots(left, right)) {
          return conclude(*order);
        } else if (enter_arguments(left, right, 0)) {
          if (!is_nested_ && host_.poll_is_due()) return pause(left, right);
          continue;
        }
      }
      if (!next_arguments(left, right)) return Order::same;
    }
  }
  std::optional<Order> resume() {
    const Word right = host_.pop();
    return start(host_.pop(), right);
  }
  Word wanted() const { return wanted_; }
  /// Whether the host is to take one step in that thunk, at any depth, instead of forcing it.
  bool wants_one_step() const { return wants_one_step_; }
  /// For a host that gives up.
  void abandon() { host_.drop_to(bottom_); }

private:
  static constexpr std::size_t nowhere = SIZE_MAX;
  /// Looking at two thunks as they stand is free up to so many nodes. More is paid off by looking
  /// at fewer of those that follow, or two long lazy lists would take quadratic time.
  static constexpr std::size_t free_look = 64;
  /// A single step costs as much as the depth at which it is taken. Two terms that have not met
  /// after so many are forced whole.
  static constexpr std::size_t most_single_steps = 1024;

  bool forces() const { return what_ != Compared::as_they_stand; }

  std::nullopt_t pause(Word left, Word right, Word wanted = no_answer) {
    host_.push(left);
    host_.push(right);
    wanted_ = wanted;
    return std::nullopt;
  }

  std::nullopt_t pause_for_thunk(Word left, Word right) {
    wants_one_step_ = what_ == Compared::repeats && language_.compares_after_each_step &&
                      is_thunk(left) && is_thunk(right) && single_steps_++ < most_single_steps;
    return pause(left, right, is_thunk(left) ? left : right);
  }

  bool are_equal_thunks(Word left, Word right) {
    if (what_ != Compared::repeats || !is_thunk(left) || !is_thunk(right)) return false;
    debt_ -= std::min(debt_, free_look);
    return debt_ == 0 && host_.symbol_of(left) == host_.symbol_of(right) && look_at(left, right);
  }

  [[gnu::noinline]] bool look_at(Word left, Word right) {
    Comparison standing(host_, language_, Compared::as_they_stand);
    standing.is_nested_ = true;
    const bool is_same = standing.start(left, right) == Order::same;
    debt_ = is_same ? 0 : standing.visited_;
    return is_same;
  }

  bool remove_common_exponent(Word& left, Word& right) {
    const Word common = std::min(exponent_of(left), exponent_of(right));
    if (common == 0 || mark_of(left) != mark_of(right)) return false;
    note_parent(head_of(left, language_.iterated), false);
    left = lower_exponent(left, common);
    right = lower_exponent(right, common);
    return true;
  }

  /// The order of two different words, where their roots decide it.
  [[gnu::always_inline]] std::optional<Order> compare_roots(Word left, Word right) {
    const bool has_thunk = is_thunk(left) || is_thunk(right);
    const auto head = [&](Word word) {
      return is_thunk(word) ? host_.symbol_of(word) : node_of(word)->head;
    };
    if (((left ^ right) & power_mask) != 0 || !has_node(left) || !has_node(right) ||
        head(left) != head(right)) {
      if (has_thunk) inexact_from_ = host_.depth();
      return forces() ? order_of_heads(language_, left, right) : Order::different;
    }
    Node* const node = node_of(left);
    if (!node->holds_terms()) {
      if (std::ranges::equal(node->fields(), node_of(right)->fields())) return std::nullopt;
      return order_of_heads(language_, left, right);
    }
    if (node->size != 0) note_parent(node->head, has_thunk);
    const bool needs_order = forces() && inexact_from_ == nowhere;
    if (node->interned && node_of(right)->interned && !needs_order) return Order::different;
    return std::nullopt;
  }

  void note_parent(std::uint32_t head, bool is_thunk) {
    if (forces() ? !(*language_.signature)[Symbol{head}].distinct : is_thunk) {
      inexact_from_ = std::min(inexact_from_, host_.depth());
    }
  }

  /// Goes on with the first arguments from `index` on that are different words, if there are any.
  /// A frame on the stack is both parents and that index.
  bool enter_arguments(Word& left, Word& right, std::size_t index) {
    Node* const one = node_of(left);
    Node* const other = node_of(right);
    while (index < one->size && one->data()[index] == other->data()[index]) ++index;
    if (index == one->size) return false;
    host_.push(left);
    host_.push(right);
    host_.push(small(static_cast<std::int64_t>(index)));
    left = one->data()[index];
    right = other->data()[index];
    return true;
  }

  /// After two terms have turned out equal. False where they were the last.
  bool next_arguments(Word& left, Word& right) {
    for (;;) {
      if (inexact_from_ >= host_.depth()) inexact_from_ = nowhere;
      if (host_.depth() == bottom_) return false;
      const auto done = static_cast<std::size_t>(small_value(host_.pop()));
      right = host_.pop();
      left = host_.pop();
      share(node_of(left), node_of(right), done);
      if (enter_arguments(left, right, done + 1)) return true;
    }
  }

  // A parent that cannot be changed decides which argument is kept. Otherwise the older one is, so
  // that three equal terms end up as the same one.
  void share(Node* left, Node* right, std::size_t index) {
    if (left->data()[index] == right->data()[index]) return;
    Word kept = resolve(left->data()[index]);
    const Word other = resolve(right->data()[index]);
    if (host_.may_change(left) && (!host_.may_change(right) || host_.is_older(other, kept)))
      kept = other;
    for (Node* const parent : {left, right}) {
      if (!host_.may_change(parent) || parent->data()[index] == kept) continue;
      parent->data()[index] = kept;
      if (has_node(kept)) host_.has_changed(parent);
    }
  }

  Order conclude(Order order) {
    abandon();
    if (inexact_from_ == nowhere) return forces() ? order : Order::different;
    return forces() ? Order::different : Order::unknown;
  }

  Host& host_;
  const Language& language_;
  Compared what_;
  bool is_nested_ = false;
  std::size_t bottom_;
  /// The depth of the outermost frame of a thunk, or of a symbol that is not `distinct`. A
  /// difference below a thunk may yet vanish, and one below such a symbol gives no order.
  std::size_t inexact_from_ = nowhere;
  Word wanted_ = no_answer;
  bool wants_one_step_ = false;
  std::size_t single_steps_ = 0;
  std::size_t visited_ = 0;
  std::size_t debt_ = 0;
};

}  // namespace setjit::runtime
