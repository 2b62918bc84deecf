// Between the table and the heap: a rewrite thaws what is not normal in its input, and interns its
// result. Both take time in proportion to the shared size.

#include <algorithm>
#include <utility>
#include <vector>

#include <tsl/robin_map.h>

#include "runtime/machine.hpp"

namespace setjit::runtime {

/// Copies a term to the heap, with a pending node for each symbol that has rules.
Word Machine::thaw(Word interned) {
  Word* const bottom = roots;
  tsl::robin_map<Word, Word> copies;
  // In an innermost rewrite every pending node is also pushed, to be forced below.
  const auto make = [&](std::uint32_t head, std::span<const Word> fields) {
    const bool is_call = head != indirection && language_.defined[head];
    const Word word = copy(head, fields) | (is_call || head == indirection ? pending_tag : 0);
    if (is_call && language_.innermost) push(word);
    return word;
  };

  std::vector<std::pair<Word, std::size_t>> path;
  std::vector<Word> done;
  const auto visit = [&](Word term) {
    const Word base = term & ~run_mask;
    if (language_.is_normal(term)) {
      done.push_back(term);
    } else if (const auto known = copies.find(base); known != copies.end()) {
      done.push_back(known->second | (term & run_mask));
    } else {
      path.emplace_back(term, 0);
    }
  };
  for (visit(interned); !path.empty();) {
    const auto [term, next] = path.back();
    const Word base = term & ~run_mask;
    const std::size_t size = has_node(term) ? node_of(term)->size : 0;
    if (next < size) {
      ++path.back().second;
      visit(node_of(term)->data()[next]);
      continue;
    }
    path.pop_back();
    const Word word = copies[base] = make(head_of(base, {}), std::span(done).last(size));
    done.resize(done.size() - size);
    done.push_back(word | (term & run_mask));
    if (heap_->bytes() > byte_limit_) throw OutOfBounds(OutOfBounds::Bound::bytes);
  }

  push(done.back());
  std::reverse(bottom, roots);
  while (roots > bottom + 1 && !stopped()) force(pop());
  return pop();
}

void Machine::thaw_arguments(std::span<const Word> terms) {
  for (const Word term : terms) push(language_.is_normal(term) ? term : thaw(term));
  for (std::size_t i = terms.size(); i-- > 0;) argument(i) = pop();
}

Word Machine::normal_form(Word term) {
  Word result = intern_all(term);
  while (language_.needs_second_look && !stopped() && !language_.is_normal(result)) {
    const Word thawed = thaw(result);
    if (stopped() || std::exchange(result, intern_all(thawed)) == result) break;
  }
  return result;
}

/// Forces every pending node, left to right, and interns each node once its arguments are. An
/// argument is replaced by its interned form in place, so a second visit ends there.
Word Machine::intern_all(Word term) {
  // A frame is a node and the index of the argument being visited, or a run's length and this.
  constexpr Word run_frame = small(-1);
  const bool trusted = !language_.needs_second_look;
  const auto is_finished = [](Word word) {
    return !has_node(word) || (!is_pending(word) && node_of(word)->interned);
  };
  // Descends to a node's next unfinished argument, or interns the node.
  const auto go_on = [&](Node* node, std::size_t next) {
    const std::span<Word> fields = node->fields();
    while (next < fields.size() && is_finished(fields[next])) ++next;
    if (next < fields.size()) {
      push(word_of(node));
      push(small(static_cast<std::int64_t>(next)));
      term = fields[next];
      return;
    }
    term = trusted ? table_.node(node->head, fields, true)
                   : language_.apply(table_, Symbol{node->head}, fields);
  };

  for (const Word* const bottom = roots;;) {
    if (poll_is_due() && !stopped()) {
      push(term);
      safe_point();
      term = pop();
    }
    if (stopped()) return no_answer;

    if (is_finished(term)) {
      if (roots == bottom) return term;
      const Word mark = pop();
      if (mark == run_frame) {
        term = table_.wrap(term, small_value(pop()), trusted || language_.is_normal(term));
      } else {
        Node* const node = node_of(pop());
        node->data()[small_value(mark)] = term;
        go_on(node, small_value(mark) + 1);
      }
    } else if (is_pending(term)) {
      term = force(term);
    } else if (run_of(term) != 0) {
      term = heap_->skip_indirections(term);
      auto layers = static_cast<std::int64_t>(run_of(term));
      if (roots != bottom && roots[-1] == run_frame) {
        pop();
        layers += small_value(pop());
      }
      push(small(layers));
      push(run_frame);
      term &= ~run_mask;
    } else if (Node* const node = node_of(term); !node->holds_terms()) {
      term = table_.node(node->head, node->fields(), true);
    } else {
      go_on(heap_->owns(node) ? node : node_of(copy(node->head, node->fields())), 0);
    }
  }
}

}  // namespace setjit::runtime
