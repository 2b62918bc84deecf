// From the heap to the table: forcing every pending node of a result, left to right, and interning
// each node once its arguments are.
//
// An argument is replaced by its interned form in place, so a second visit ends there, and the walk
// takes time in proportion to the shared size. A node that waits for its last argument is held only
// weakly, with its other arguments copied to the trail. The cells of a lazy list thus die as they
// are passed, and the collector has nothing to copy, however long the list.
//
// A frame of the trail ends in a header, and is one of:
//
//   layers, (indirection, 0)        a run
//   (black_hole, index)             the node on top of the root stack waits for that argument
//   arguments, (symbol, size)       one of them is a weak word of the node, for the last to come

#include <algorithm>
#include <utility>

#include "runtime/machine.hpp"

namespace setjit::runtime {
namespace {

constexpr Word run_frame = header(indirection, 0);
/// The new nodes that `intern_few` takes on. It recurses, and does not poll.
constexpr unsigned few_nodes = 32;

bool is_finished(Word word) {
  return !has_node(word) || (!is_pending(word) && node_of(word)->interned);
}

std::size_t next_unfinished(std::span<const Word> fields, std::size_t index) {
  while (index < fields.size() && is_finished(fields[index])) ++index;
  return index;
}

}  // namespace

Word Machine::normal_form(Word term) {
  if (stopped()) return no_answer;
  if (!language_.needs_second_look) {
    if (is_finished(term)) return term;
    unsigned nodes = few_nodes;
    const Word result = intern_few(term, nodes);
    return result != no_answer ? result : intern_all(term);
  }
  Word result = intern_all(term);
  while (!stopped() && !language_.is_normal(result)) {
    const Word thawed = thaw(result);
    if (stopped() || std::exchange(result, intern_all(thawed)) == result) break;
  }
  return result;
}

/// The short way for the result of a short call. Gives `no_answer` at a pending node.
Word Machine::intern_few(Word term, unsigned& nodes) {
  Node* const node = node_of(term);
  if ((term & pending_tag) != 0 || nodes == 0 || !heap_->owns(node) || !node->holds_terms()) {
    return no_answer;
  }
  --nodes;
  for (Word& field : node->fields()) {
    if (is_finished(field)) continue;
    const Word interned = intern_few(field, nodes);
    if (interned == no_answer) return no_answer;
    field = interned;
  }
  return table_.node(node->head, node->fields(), true) | (term & run_mask);
}

Word Machine::intern_all(Word term) {
  for (;;) {
    if (poll_is_due() && !stopped()) {
      push(term);
      safe_point();
      term = pop();
    }
    if (stopped()) return no_answer;

    if (is_finished(term)) {
      if (trail_top_ == trail_.at<Word>()) return term;
      term = leave_frame(term);
    } else if (is_pending(term)) {
      term = force(term);
    } else if (run_of(term) != 0) {
      term = enter_run(heap_->skip_indirections(term));
    } else if (Node* const node = node_of(term); !node->holds_terms()) {
      term = table_.node(node->head, node->fields(), true);
    } else {
      term = enter_node(heap_->owns(node) ? node : node_of(copy(node->head, node->fields())), 0);
    }
  }
}

inline Word Machine::enter_run(Word term) {
  if (trail_top_ == trail_.at<Word>() || trail_top_[-1] != run_frame) {
    *trail_top_++ = 0;
    *trail_top_++ = run_frame;
  }
  trail_top_[-2] += run_of(term);
  return term & ~run_mask;
}

/// Gives the node's next unfinished argument from `index` on, or else the node, interned.
inline Word Machine::enter_node(Node* node, std::size_t index) {
  const std::span<Word> fields = node->fields();
  index = next_unfinished(fields, index);
  if (index == fields.size()) return intern(node->head, fields);

  if (next_unfinished(fields, index + 1) < fields.size()) {
    push(word_of(node));
    *trail_top_++ = header(black_hole, index);
  } else {
    Word* const hole = trail_top_ + index;
    for (const Word field : fields) {
      *trail_top_++ = field;
      asm("");  // Too few for a call of memcpy.
    }
    heap_->hold_weakly(hole, node);
    *trail_top_++ = header(node->head, fields.size());
  }
  return fields[index];
}

/// Hands an interned term to the newest frame, and gives what to visit next.
inline Word Machine::leave_frame(Word term) {
  const Word mark = *--trail_top_;
  const auto head = static_cast<std::uint32_t>(mark);
  const std::size_t count = mark >> 32U;
  if (head == indirection) {
    const bool is_normal = !language_.needs_second_look || language_.is_normal(term);
    return table_.wrap(term, *--trail_top_, is_normal);
  }
  if (head == black_hole) {
    Node* const node = node_of(pop());
    node->data()[count] = term;
    return enter_node(node, count + 1);
  }
  const std::span<Word> fields(trail_top_ -= count, count);
  const auto hole = std::ranges::find_if(fields, is_pending);
  if (Node* const node = heap_->release_weak(*hole)) node->data()[hole - fields.begin()] = term;
  *hole = term;
  return intern(head, fields);
}

inline Word Machine::intern(std::uint32_t head, std::span<const Word> fields) {
  return language_.needs_second_look ? language_.apply(table_, Symbol{head}, fields)
                                     : table_.node(head, fields, true);
}

}  // namespace setjit::runtime
