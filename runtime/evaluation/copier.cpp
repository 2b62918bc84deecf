#include "runtime/evaluation/copier.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include <tsl/robin_map.h>

namespace setjit::runtime {

Word Copier::copy_in(Word interned) {
  struct Visit {
    Word term;
    bool is_eager;  ///< It is rewritten before the calls around it.
    std::uint32_t next = 0;
  };
  Word* const bottom = stacks.top();
  tsl::robin_map<Word, Word> copies;
  std::vector<Visit> path;
  std::vector<Word> done;
  const auto visit = [&](Word term, bool is_eager) {
    if (language.is_normal(term)) {
      done.push_back(term);
    } else if (const auto known = copies.find(term & ~power_mask); known != copies.end()) {
      done.push_back(known->second | (term & power_mask));
    } else {
      path.push_back({term, is_eager});
    }
  };
  for (visit(interned, language.order.rewrites_arguments_first()); !path.empty();) {
    const auto [term, is_eager, next] = path.back();
    const Word base = term & ~power_mask;
    const std::uint32_t head = head_of(base, {});
    const std::uint32_t size = has_node(term) ? node_of(term)->size : 0;
    if (next < size) {
      ++path.back().next;
      visit(node_of(term)->data()[next], is_eager && language.is_eager(head, next));
      continue;
    }
    path.pop_back();
    const bool is_call = head != indirection && language.defined[head];
    const Word word = copies[base] = heap.copy(head, std::span(done).last(size)) |
                                     (is_call || head == indirection ? thunk_tag : 0);
    if (is_call && is_eager) stacks.push_growing(word);
    done.resize(done.size() - size);
    done.push_back(word | (term & power_mask));
    if (heap.bytes() > footprint_.limit) throw OutOfBounds(OutOfBounds::Bound::bytes);
  }

  stacks.push(done.back());
  std::reverse(bottom, stacks.top());
  while (stacks.top() > bottom + 1 && !halt) calls.force(stacks.pop());
  return stacks.pop();
}

void Copier::pass(std::span<const Word> terms) {
  for (const Word term : terms) stacks.push(language.is_normal(term) ? term : copy_in(term));
  for (std::size_t i = terms.size(); i-- > 0;) calls.argument(i) = stacks.pop();
}

}  // namespace setjit::runtime
