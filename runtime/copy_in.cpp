// From the term table to the heap. Interned terms never change, so a rewrite first copies the parts
// of its input that are not known to be normal. A shared subterm is copied once.

#include <algorithm>
#include <utility>
#include <vector>

#include <tsl/robin_map.h>

#include "runtime/machine.hpp"

namespace setjit::runtime {

/// Copies a term to the heap, with a thunk for each symbol that has rules.
Word Machine::copy_in(Word interned) {
  Word* const bottom = roots;
  tsl::robin_map<Word, Word> copies;
  // In an innermost rewrite each thunk is also pushed, to be forced below, unless it stands in a
  // branch of a choice.
  std::size_t choices_above = 0;
  const auto make = [&](std::uint32_t head, std::span<const Word> fields) {
    const bool is_call = head != indirection && language_.defined[head];
    const Word word = copy(head, fields) | (is_call || head == indirection ? thunk_tag : 0);
    if (is_call && language_.innermost && choices_above == 0) {
      root_stack_.grow_to(root_bytes() + stack_slack);
      push(word);
    }
    return word;
  };

  std::vector<std::pair<Word, std::size_t>> path;
  std::vector<Word> done;
  const auto visit = [&](Word term) {
    const Word base = term & ~exponent_mask;
    if (language_.is_normal(term)) {
      done.push_back(term);
    } else if (const auto known = copies.find(base); known != copies.end()) {
      done.push_back(known->second | (term & exponent_mask));
    } else {
      path.emplace_back(term, 0);
    }
  };
  for (visit(interned); !path.empty();) {
    const auto [term, next] = path.back();
    const Word base = term & ~exponent_mask;
    const std::size_t size = has_node(term) ? node_of(term)->size : 0;
    if (language_.innermost && language_.is_choice(head_of(base, {}))) {
      choices_above += next == 1 ? 1 : 0;
      choices_above -= next == size ? 1 : 0;
    }
    if (next < size) {
      ++path.back().second;
      visit(node_of(term)->data()[next]);
      continue;
    }
    path.pop_back();
    const Word word = copies[base] = make(head_of(base, {}), std::span(done).last(size));
    done.resize(done.size() - size);
    done.push_back(word | (term & exponent_mask));
    if (heap_->bytes() > byte_limit_) throw OutOfBounds(OutOfBounds::Bound::bytes);
  }

  push(done.back());
  std::reverse(bottom, roots);
  while (roots > bottom + 1 && !stopped()) force(pop());
  return pop();
}

void Machine::copy_in_arguments(std::span<const Word> terms) {
  for (const Word term : terms) push(language_.is_normal(term) ? term : copy_in(term));
  for (std::size_t i = terms.size(); i-- > 0;) argument(i) = pop();
}

}  // namespace setjit::runtime
