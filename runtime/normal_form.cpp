// From the heap to the term table: every thunk in a result is forced, left to right, and each node
// is interned once its arguments are.
//
// An argument is replaced in place by its interned form, so a second visit ends there, and the time
// is linear in the number of distinct nodes. When a node waits only for its last argument, its
// other arguments are copied to the work stack, and the node is held weakly. The cells of a lazy
// list can then die as the walk passes them, so the collector copies none, however long the list
// is.
//
// A frame of the work stack ends in a header, and is one of:
//
//   exponent, (indirection, 0)      the iterated symbol is to be applied so many times
//   (waiting, index)             the node on top of the root stack waits for that argument
//   arguments, (symbol, size)       a node waits for one argument, whose place holds a weak
//                                   reference to the node
//   reference, (indirection, 1)     the same, for the rest of an exponent too large for a word

#include <algorithm>
#include <utility>

#include "runtime/machine.hpp"

namespace setjit::runtime {
namespace {

/// Any head that no frame of arguments has.
constexpr std::uint32_t waiting = forwarded;
constexpr Word exponent_frame = header(indirection, 0);

std::size_t next_unfinished(std::span<const Word> fields, std::size_t index) {
  while (index < fields.size() && is_interned(fields[index])) ++index;
  return index;
}

}  // namespace

Word Machine::normal_form(Word term) {
  if (stopped()) return no_answer;
  Word result = intern_all(term);
  if (!language_.rechecks_results) return result;
  while (!stopped() && !language_.is_normal(result)) {
    const Word copied = copy_in(result);
    if (stopped() || std::exchange(result, intern_all(copied)) == result) break;
  }
  return result;
}

Word Machine::intern_all(Word term) {
  for (;;) {
    if (poll_is_due() && !stopped()) {
      push(term);
      safe_point();
      term = pop();
    }
    if (stopped()) return no_answer;

    if (is_interned(term)) {
      if (work_top_ == work_bottom_) return term;
      term = leave_frame(term);
    } else if (is_thunk(term)) {
      term = force(term);
    } else if (exponent_of(term) != 0) {
      term = enter_iterated(heap_->skip_indirections(term));
    } else if (Node* const node = node_of(term); !node->holds_terms()) {
      term = table_.node(node->head, node->fields(), true);
    } else {
      term = enter_node(heap_->owns(node) ? node : node_of(copy(node->head, node->fields())), 0);
    }
  }
}

inline Word Machine::enter_iterated(Word term) {
  work_stack_.grow_to(work_bytes() + 2 * sizeof(Word));
  if (work_top_ == work_bottom_ || work_top_[-1] != exponent_frame) {
    *work_top_++ = 0;
    *work_top_++ = exponent_frame;
  }
  work_top_[-2] += exponent_of(term);
  const bool overflows =
      has_node(term) && node_of(term)->head == indirection && heap_->owns(node_of(term));
  return overflows ? enter_overflow(node_of(term)) : term & ~exponent_mask;
}

/// For an indirection that holds the rest of an exponent too large for a word. Like any node, it
/// keeps its field's interned form, or each larger term would walk the whole chain again.
Word Machine::enter_overflow(Node* node) {
  const Word rest = *node->data();
  if (is_interned(rest)) return rest;
  work_stack_.grow_to(work_bytes() + 2 * sizeof(Word));
  heap_->hold_weakly(work_top_++, node);
  *work_top_++ = header(indirection, 1);
  return rest;
}

/// Gives the node's next unfinished argument from `index` on, or else the node, interned.
inline Word Machine::enter_node(Node* node, std::size_t index) {
  const std::span<Word> fields = node->fields();
  index = next_unfinished(fields, index);
  if (index == fields.size()) return intern(node->head, fields);

  work_stack_.grow_to(work_bytes() + fields.size_bytes() + sizeof(Word));
  if (next_unfinished(fields, index + 1) < fields.size()) {
    push(word_of(node));
    *work_top_++ = header(waiting, index);
  } else {
    Word* const hole = work_top_ + index;
    for (const Word field : fields) {
      *work_top_++ = field;
      asm("");  // Keeps the loop from becoming a call of memcpy, which is slower here.
    }
    heap_->hold_weakly(hole, node);
    *work_top_++ = header(node->head, fields.size());
  }
  return fields[index];
}

/// Hands an interned term to the newest frame, and gives what to visit next.
inline Word Machine::leave_frame(Word term) {
  const Word mark = *--work_top_;
  const auto head = static_cast<std::uint32_t>(mark);
  const std::size_t count = mark >> 32U;
  if (mark == exponent_frame) {
    const bool is_normal = !language_.rechecks_results || language_.is_normal(term);
    return table_.wrap(term, *--work_top_, is_normal);
  }
  if (head == waiting) {
    Node* const node = node_of(pop());
    node->data()[count] = term;
    return enter_node(node, count + 1);
  }
  const std::span<Word> fields(work_top_ -= count, count);
  const auto hole = std::ranges::find_if(fields, is_thunk);
  if (Node* const node = heap_->release_weak(*hole)) node->data()[hole - fields.begin()] = term;
  *hole = term;
  return head == indirection ? term : intern(head, fields);
}

inline Word Machine::intern(std::uint32_t head, std::span<const Word> fields) {
  return language_.rechecks_results ? language_.apply(table_, Symbol{head}, fields)
                                    : table_.node(head, fields, true);
}

}  // namespace setjit::runtime
