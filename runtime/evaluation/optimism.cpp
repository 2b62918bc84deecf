#include "runtime/evaluation/optimism.hpp"

#include <algorithm>
#include <span>

namespace setjit::runtime {
namespace {

/// The fuel of one attempt in a round: some 60,000 calls. That covers a row of a large table.
constexpr std::uint32_t polls_per_attempt = 32;
/// An attempt at a poll forces all that a tight loop has piled up since the last: two thousand
/// thunks, each of which may take some hundred calls.
constexpr std::uint32_t polls_per_pile = 256;
/// Looking for black holes among more roots would cost more than the rest of a poll.
constexpr std::size_t most_roots_at_each_poll = 256;
/// The same holds for looking through more fields.
constexpr std::size_t widest_record = 64;
/// While rounds pay, the nursery stays this small. All of it survives, so growing it gains nothing.
constexpr std::size_t nursery_while_paying = std::size_t{1} << 20U;

Word base_of(Word term) { return is_small(term) ? term : term & ~power_mask; }

}  // namespace

void Optimism::restart() {
  if (policy_.has_paid()) heap.limit_nursery(footprint_.limit / 8);
  policy_ = {};
}

// A function that is about to force a thunk relies on its still being one when the poll returns.
// And a thunk that a comparison takes step by step is no black hole, so an attempt could force it.
bool Optimism::may_attempt_in(FunctionId function) {
  return is_enabled_ && !halt && !tentative_.turns().is_racing() &&
         !(language.compares_after_each_step && stall_watch_.is_comparing()) &&
         !calls.facts(function.index()).forces_a_thunk;
}

bool Optimism::is_worth_trying(std::uint32_t head) {
  const ThunkFacts facts = calls.facts(head);
  return facts.may_force_early && (!facts.may_be_compared || stall_watch_.may_touch()) &&
         !policy_.is_given_up(head);
}

void Optimism::after_collection(FunctionId function) {
  const bool is_due = safe_points.is_stressed()
                          ? safe_points.count() % 7 == 0 && heap.old_bytes() < (1U << 14U)
                          : policy_.is_due(heap.old_bytes());
  // A large heap is not collected just to look for thunks, unless that has paid before.
  const bool is_cheap =
      heap.is_compact() || policy_.has_paid() || heap.old_bytes() < 4 * nursery_while_paying;
  if (is_due && is_cheap && may_attempt_in(function)) run_round();
}

void Optimism::run_round() {
  const std::size_t limit = footprint_.limit;
  if (!heap.is_compact()) safe_points.collect_all();
  const std::size_t before = heap.old_bytes();
  Word* const candidates = stacks.top();
  // A round must not be what reaches the memory limit, and live terms may fill nearly half of that.
  const bool is_wanted =
      before < limit / 5 && (safe_points.is_stressed() || policy_.is_due(2 * before));
  if (!is_wanted || !push_candidates(before)) {
    stacks.drop_to(candidates);
    if (policy_.has_paid()) heap.limit_nursery(limit / 8);
    policy_.end_round(before, before);
    return;
  }

  tentative_.guard_black_holes(candidates);
  // Results that are much larger than their thunks are better left for later.
  const std::size_t most_bytes = std::min(4 * before + nursery_while_paying, limit / 3);
  while (stacks.top() != candidates && !halt && heap.old_bytes() < most_bytes) {
    const Word term = resolve(stacks.pop());
    if (is_thunk(term) && is_worth_trying(node_of(term)->head)) {
      const std::uint32_t head = node_of(term)->head;
      policy_.record(head, attempt(term, heap.young().end(), polls_per_attempt));
      if (calls.facts(head).may_be_compared) stall_watch_.note_touch();
    }
    if (heap.wants_collection() || safe_points.is_due_in_walk()) safe_points.reach();
  }
  stacks.drop_to(candidates);
  if (halt) return;
  const bool had_paid = policy_.has_paid();
  safe_points.collect_all();
  policy_.end_round(before, heap.old_bytes());
  if (policy_.has_paid() != had_paid)
    heap.limit_nursery(std::min(limit / 8, had_paid ? SIZE_MAX : nursery_while_paying));
}

// Once a round has paid, the same thunks are forced at each poll, from the arguments of the running
// loop. They then die in the nursery, which is several times cheaper than a round.
void Optimism::force_accumulators(FunctionId function, std::size_t argument_count) {
  if (stacks.roots().size() > most_roots_at_each_poll || !policy_.is_poll_due() ||
      !may_attempt_in(function)) {
    return;
  }
  tentative_.guard_black_holes(stacks.top());
  const auto try_if_pile = [&](Word term) {
    if (is_thunk(term) && node_of(term)->head != indirection && !is_black_hole(term) &&
        policy_.has_succeeded(node_of(term)->head) && is_worth_trying(node_of(term)->head)) {
      policy_.record_poll(attempt(term, heap.young().begin(), polls_per_pile));
    }
  };
  for (const Word argument : stacks.roots().last(argument_count)) {
    try_if_pile(argument);
    // A loop may also carry its accumulators in the fields of a record.
    const bool is_record = (argument & (power_mask | tag_mask)) == 0 &&
                           node_of(argument)->holds_terms() && heap.owns(node_of(argument)) &&
                           node_of(argument)->size <= widest_record;
    if (is_record) std::ranges::for_each(node_of(argument)->fields(), try_if_pile);
  }
}

// The collector copies breadth first, so the oldest thunk of a chain is the last, and ends up on
// top.
bool Optimism::push_candidates(std::size_t bytes_alive) {
  std::size_t bytes = 0;
  const Extent old = heap.old();
  for (Word* place = old.begin(); place != old.end();) {
    Node* const node = reinterpret_cast<Node*>(place);
    place += node_words(node->size);
    if (!node->holds_terms()) continue;
    for (const Word field : node->fields()) {
      const Word thunk = field & ~power_mask;
      // A thunk is copied when it is first seen, so a second reference to it is to an earlier
      // address.
      if (!has_node(field) || !is_thunk(thunk) || !old.contains(node_of(thunk)) ||
          node_of(thunk)->head == indirection || is_black_hole(thunk) ||
          (bytes != 0 && thunk <= stacks.roots().back()) ||
          !is_worth_trying(node_of(thunk)->head)) {
        continue;
      }
      stacks.push_growing(thunk);
      bytes += node_words(node_of(thunk)->size) * sizeof(Word);
    }
  }
  return safe_points.is_stressed() || 5 * bytes >= bytes_alive;
}

/// Forces a thunk, and those in the nodes of its result from `first_new` on. False where it gave
/// up.
bool Optimism::attempt(Word term, const Word* first_new, std::uint32_t fuel) {
  const Word* const bottom = stacks.top();
  tentative_.begin_attempt(safe_points.is_stressed() ? 4 * polls_per_attempt : fuel);
  for (stacks.push(term); stacks.top() != bottom && !halt;) {
    Word part = base_of(stacks.pop());
    while (is_thunk(part) && !halt) part = base_of(calls.force(part));
    if (halt || !has_node(part) || node_of(part)->data() <= first_new ||
        !heap.owns(node_of(part)) || !node_of(part)->holds_terms()) {
      continue;
    }
    if (safe_points.is_due_in_walk()) safe_points.reach();
    for (const Word field : node_of(part)->fields()) {
      if (has_node(field)) stacks.push(field);
    }
  }
  return tentative_.end_attempt();
}

}  // namespace setjit::runtime
