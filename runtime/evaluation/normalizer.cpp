#include "runtime/evaluation/normalizer.hpp"

#include <algorithm>
#include <utility>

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

Word Normalizer::normal_form(Word term) {
  if (halt) return no_answer;
  Word result = intern_all(term);
  if (!language.rechecks_results) return result;
  while (!halt && !language.is_normal(result)) {
    const Word copied = copier_.copy_in(result);
    if (halt || std::exchange(result, intern_all(copied)) == result) break;
  }
  return result;
}

Word Normalizer::intern_all(Word term) {
  const Word* const work_bottom = work_top_;
  for (;;) {
    if (safe_points.is_due_in_walk() && !halt) {
      stacks.push(term);
      safe_points.reach();
      term = stacks.pop();
    }
    if (halt) return no_answer;

    if (is_interned(term)) {
      if (work_top_ == work_bottom) return term;
      term = leave_frame(term);
    } else if (is_thunk(term)) {
      term = calls.force(term);
    } else if (exponent_of(term) != 0) {
      term = enter_iterated(heap.skip_indirections(term), work_bottom);
    } else if (Node* const node = node_of(term); !node->holds_terms()) {
      term = table_.node(node->head, node->fields(), true);
    } else {
      term = enter_node(heap.owns(node) ? node : node_of(heap.copy(node->head, node->fields())), 0);
    }
  }
}

inline Word Normalizer::enter_iterated(Word term, const Word* work_bottom) {
  stacks.grow_work_by(2);
  if (work_top_ == work_bottom || work_top_[-1] != exponent_frame ||
      mark_of(work_top_[-2]) != mark_of(term)) {
    *work_top_++ = mark_of(term);
    *work_top_++ = exponent_frame;
  }
  work_top_[-2] += exponent_of(term);
  const bool overflows =
      has_node(term) && node_of(term)->head == indirection && heap.owns(node_of(term));
  return overflows ? enter_overflow(node_of(term)) : term & ~power_mask;
}

/// For an indirection whose word has no room for the power around it. Like any node, it
/// keeps its field's interned form, or each larger term would walk the whole chain again.
Word Normalizer::enter_overflow(Node* node) {
  const Word rest = *node->data();
  if (is_interned(rest)) return rest;
  stacks.grow_work_by(2);
  heap.hold_weakly(work_top_++, node);
  *work_top_++ = header(indirection, 1);
  return rest;
}

/// Gives the node's next unfinished argument from `index` on, or else the node, interned.
inline Word Normalizer::enter_node(Node* node, std::size_t index) {
  const std::span<Word> fields = node->fields();
  index = next_unfinished(fields, index);
  if (index == fields.size()) return intern(node->head, fields);

  stacks.grow_work_by(fields.size() + 1);
  if (next_unfinished(fields, index + 1) < fields.size()) {
    stacks.push(word_of(node));
    *work_top_++ = header(waiting, index);
  } else {
    Word* const hole = work_top_ + index;
    for (const Word field : fields) {
      *work_top_++ = field;
      asm("");  // Keeps the loop from becoming a call of memcpy, which is slower here.
    }
    heap.hold_weakly(hole, node);
    *work_top_++ = header(node->head, fields.size());
  }
  return fields[index];
}

/// Hands an interned term to the newest frame, and gives what to visit next.
inline Word Normalizer::leave_frame(Word term) {
  const Word mark = *--work_top_;
  const auto head = static_cast<std::uint32_t>(mark);
  const std::size_t count = mark >> 32U;
  if (mark == exponent_frame) {
    const bool is_normal = !language.rechecks_results || language.is_normal(term);
    const Word run = *--work_top_;
    return table_.wrap(term, run & ~mark_mask, is_normal, mark_of(run));
  }
  if (head == waiting) {
    Node* const node = node_of(stacks.pop());
    node->data()[count] = term;
    return enter_node(node, count + 1);
  }
  const std::span<Word> fields(work_top_ -= count, count);
  const auto hole = std::ranges::find_if(fields, is_thunk);
  if (Node* const node = heap.release_weak(*hole)) node->data()[hole - fields.begin()] = term;
  *hole = term;
  return head == indirection ? term : intern(head, fields);
}

inline Word Normalizer::intern(std::uint32_t head, std::span<const Word> fields) {
  return language.rechecks_results ? language.apply(table_, Symbol{head}, fields)
                                   : table_.node(head, fields, true);
}

}  // namespace setjit::runtime
