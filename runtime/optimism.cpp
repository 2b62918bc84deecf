#include "runtime/optimism.hpp"

#include <algorithm>
#include <utility>

#include "runtime/machine.hpp"

namespace setjit::runtime {
namespace {

/// The fuel of one attempt in a round: some 60,000 calls. That covers a row of a large table.
constexpr std::uint32_t polls_per_attempt = 32;
/// An attempt at a poll forces all that a tight loop has piled up since the last: two thousand
/// thunks, each of which may take some hundred calls.
constexpr std::uint32_t polls_per_pile = 256;
/// Looking for black holes among more roots would cost more than the rest of a poll.
constexpr std::ptrdiff_t most_roots_at_each_poll = 256;
/// The same holds for looking through more fields.
constexpr std::size_t widest_record = 64;
/// An attempt that is abandoned wastes as much as hundreds of ordinary ones take. A site is given
/// up after three in a row, as for an endless list.
constexpr std::int32_t price_of_failure = 256;
constexpr std::int32_t lowest_score = -2 * price_of_failure;
/// While rounds pay, the nursery stays this small. All of it survives, so growing it gains nothing.
constexpr std::size_t nursery_while_paying = std::size_t{1} << 20U;
/// Some ten milliseconds. Starting again costs the work so far, and the memory that attempts had
/// saved, so a comparison that is merely large should not cause it.
constexpr std::uint32_t polls_until_stalled = 2048;

Word base_of(Word term) { return is_small(term) ? term : term & ~exponent_mask; }

}  // namespace

void Optimism::end_round(std::size_t before, std::size_t after) {
  has_paid_ = 4 * after < 3 * before;
  due_at_ = has_paid_ ? 2 * after : 4 * std::max(before, after);
  due_at_ = std::max(due_at_, first_round);
}

void Optimism::skip_round(std::size_t alive) { end_round(alive, alive); }

void Optimism::restart() {
  sites_.clear();
  due_at_ = first_round;
  has_paid_ = allows_compared_ = has_touched_compared_ = false;
  pause_ = polls_to_skip_ = open_comparisons_ = 0;
}

bool Optimism::has_stalled(std::uint32_t polls) const {
  return is_suspect() && polls - comparing_since_ > polls_until_stalled;
}

Optimism::Site& Optimism::site(Code& code, std::uint32_t head) {
  auto entry = sites_.find(head);
  if (entry == sites_.end()) entry = sites_.emplace(head, Site{code.facts(FunctionId{head})}).first;
  return entry.value();
}

bool Optimism::is_worth_trying(Code& code, std::uint32_t head) {
  const Site& own = site(code, head);
  if (own.facts.may_be_compared && (!allows_compared_ || is_comparing())) return false;
  return own.facts.may_force_early && own.score >= lowest_score;
}

void Optimism::record(Code& code, std::uint32_t head, bool has_succeeded) {
  auto& [facts, score] = site(code, head);
  score = has_succeeded ? std::min(score + 1, -lowest_score) : score - price_of_failure;
  has_touched_compared_ |= facts.may_be_compared;
}

bool Optimism::is_poll_due() {
  polls_to_skip_ -= std::min(polls_to_skip_, 1U);
  return polls_to_skip_ == 0;
}

// A failure wastes a whole attempt, so each in a row doubles the pause before the next.
void Optimism::record_poll(bool has_succeeded) {
  pause_ = has_succeeded ? pause_ / 2 : std::min(2 * pause_ + 2, 1U << 20U);
  polls_to_skip_ = has_succeeded ? 0 : pause_;
}

/// A thunk that a comparison takes step by step is no black hole, so an attempt could force it.
bool Machine::may_attempt() const {
  return is_optimistic_ && !stopped() && !turns_.is_racing() &&
         !(language_.compares_stepwise && optimism_.is_comparing());
}

/// For a poll in `function` that has just collected. One that is about to force a thunk must still
/// find it a thunk.
bool Machine::wants_optimism(FunctionId function) {
  if (!may_attempt()) return false;
  const bool is_due = stress_ ? polls_ % 7 == 0 && heap_->old_bytes() < (1U << 14U)
                              : optimism_.is_due(heap_->old_bytes());
  // A large heap is not collected just to look for thunks, unless that has paid before.
  const bool is_cheap =
      heap_->is_compact() || optimism_.has_paid() || heap_->old_bytes() < 4 * nursery_while_paying;
  return is_due && is_cheap && !optimism_.facts(*code_, function.index()).forces_a_thunk;
}

void Machine::force_optimistically() {
  Word* const bottom = root_stack_.at<Word>();
  const auto collect_all = [&] {
    heap_->collect_all({bottom, roots});
    clean_ = roots;
    return heap_->old_bytes();
  };
  const std::size_t before = heap_->is_compact() ? heap_->old_bytes() : collect_all();
  Word* const candidates = roots;
  // A round must not be what reaches the memory limit, and live terms may fill nearly half of that.
  const bool has_room = before < byte_limit_ / 5;
  if (!has_room || (!stress_ && !optimism_.is_due(2 * before)) || !push_candidates(before)) {
    roots = candidates;
    if (optimism_.has_paid()) heap_->limit_nursery(byte_limit_ / 8);
    optimism_.skip_round(before);
    return;
  }

  mark_black_holes(candidates);
  // Results that are much larger than their thunks are better left for later.
  const std::size_t most_bytes = std::min(4 * before + nursery_while_paying, byte_limit_ / 3);
  while (roots != candidates && !stopped() && heap_->old_bytes() < most_bytes) {
    if (const Word term = resolve(pop()); is_thunk(term)) {
      const std::uint32_t head = node_of(term)->head;
      if (optimism_.is_worth_trying(*code_, head))
        optimism_.record(*code_, head, attempt(term, heap, polls_per_attempt));
    }
    if (heap_->wants_collection() || poll_is_due()) safe_point();
  }
  clean_ = std::min(clean_, roots = candidates);
  if (stopped()) return;
  const bool had_paid = optimism_.has_paid();
  optimism_.end_round(before, collect_all());
  if (optimism_.has_paid() != had_paid) {
    heap_->limit_nursery(std::min(byte_limit_ / 8, had_paid ? SIZE_MAX : nursery_while_paying));
  }
}

// Once a round has paid, the same thunks are forced at each poll, from the arguments of the running
// loop. They then die in the nursery, which is several times cheaper than a round.
void Machine::force_accumulators(FunctionId function, std::size_t argument_count) {
  Word* const bottom = root_stack_.at<Word>();
  if (roots - bottom > most_roots_at_each_poll || !may_attempt() || !optimism_.is_poll_due() ||
      optimism_.facts(*code_, function.index()).forces_a_thunk) {
    return;
  }
  mark_black_holes(roots);
  const auto try_if_pile = [&](Word term) {
    if (is_thunk(term) && node_of(term)->head != indirection && !is_black_hole(term) &&
        optimism_.has_succeeded(*code_, node_of(term)->head) &&
        optimism_.is_worth_trying(*code_, node_of(term)->head)) {
      optimism_.record_poll(attempt(term, nursery, polls_per_pile));
    }
  };
  for (const Word argument : std::span(roots - argument_count, roots)) {
    try_if_pile(argument);
    // A loop may also carry its accumulators in the fields of a record.
    const bool is_record = (argument & (exponent_mask | tag_mask)) == 0 &&
                           node_of(argument)->holds_terms() && heap_->owns(node_of(argument)) &&
                           node_of(argument)->size <= widest_record;
    if (is_record) std::ranges::for_each(node_of(argument)->fields(), try_if_pile);
  }
}

/// An attempt that comes to a thunk which the rewrite itself is forcing must give up.
void Machine::mark_black_holes(Word* end) {
  for (const Word root : std::span(root_stack_.at<Word>(), end)) {
    if (is_black_hole(root)) node_of(root)->head = code_->black_hole().index();
  }
}

// The collector copies breadth first, so the oldest thunk of a chain is the last, and ends up on
// top.
bool Machine::push_candidates(std::size_t bytes_alive) {
  std::size_t bytes = 0;
  const Extent old = heap_->old();
  for (Word* place = old.begin(); place != old.end();) {
    Node* const node = reinterpret_cast<Node*>(place);
    place += node_words(node->size);
    if (!node->holds_terms()) continue;
    for (const Word field : node->fields()) {
      const Word thunk = field & ~exponent_mask;
      // A thunk is copied when it is first seen, so a second reference to it is to an earlier
      // address.
      if (!has_node(field) || !is_thunk(thunk) || !old.contains(node_of(thunk)) ||
          node_of(thunk)->head == indirection || is_black_hole(thunk) ||
          (bytes != 0 && thunk <= roots[-1]) ||
          !optimism_.is_worth_trying(*code_, node_of(thunk)->head)) {
        continue;
      }
      root_stack_.grow_to(root_bytes() + stack_slack);
      push(thunk);
      bytes += node_words(node_of(thunk)->size) * sizeof(Word);
    }
  }
  return stress_ || 5 * bytes >= bytes_alive;
}

/// Forces a thunk, and those in the nodes of its result from `first_new` on. False where it gave
/// up. Nothing is collected meanwhile, so a black hole still has its arguments.
bool Machine::attempt(Word term, const Word* first_new, std::uint32_t fuel) {
  attempt_bottom_ = roots;
  attempt_fuel_ = stress_ ? 4 * polls_per_attempt : fuel;
  for (push(term); roots != attempt_bottom_ && !stopped();) {
    Word part = base_of(pop());
    while (is_thunk(part) && !stopped()) part = base_of(force(part));
    if (stopped() || !has_node(part) || node_of(part)->data() <= first_new ||
        !heap_->owns(node_of(part)) || !node_of(part)->holds_terms()) {
      continue;
    }
    if (poll_is_due()) spend_fuel();
    for (const Word field : node_of(part)->fields()) {
      if (has_node(field)) push(field);
    }
  }
  clean_ = std::min(clean_, roots = std::exchange(attempt_bottom_, nullptr));
  // If a limit was reached, the rewrite itself will notice.
  return !stopped() || !std::exchange(failure_, nullptr);
}

/// Takes the place of a safe point during an attempt.
void Machine::spend_fuel() {
  counters_.steps += std::exchange(poll_counter, 0) >> step_shift;
  if (--attempt_fuel_ == 0 || heap_->young_bytes() > byte_limit_ / 16 || !make_room())
    abandon_attempt();
}

void Machine::abandon_attempt() {
  failure_ = std::make_exception_ptr(Failure("an attempt was abandoned"));
}

/// Each frame that was forcing a thunk has it on the root stack.
void Machine::undo_black_holes(const Word* first_root) {
  for (const Word root : std::span<const Word>(first_root, roots)) {
    if (!is_black_hole(root) || node_of(root)->head == code_->black_hole().index()) continue;
    Node* const node = node_of(root);
    *reinterpret_cast<Word*>(node) = header(node->head, optimism_.facts(*code_, node->head).fields);
  }
}

}  // namespace setjit::runtime
