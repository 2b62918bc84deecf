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
//   mark and count, (indirection, 0)  an iterated symbol is to be applied so many times
//   (waiting, index)             the node on top of the root stack waits for that argument
//   arguments, (symbol, size)       a node waits for one argument, whose place holds a weak
//                                   reference to the node
//   reference, (indirection, 1)     the same, for an indirection under a power
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "runtime/evaluation/copier.hpp"

namespace setjit::runtime {

/// If the work halts, each function gives `no_answer`.
class Normalizer : Execution {
public:
  Normalizer(const Execution& execution, TermTable& table, Copier& copier)
      : Execution(execution), table_(table), copier_(copier), work_top_(stacks.work_top()) {}

  /// The normal form of a term on the heap, interned. It may be asked for another meanwhile.
  Word normal_form(Word term);
  /// The same for what a call has returned, which is mostly small.
  [[gnu::always_inline]] Word normal_result(Word result) {
    if (language.rechecks_results || halt) return normal_form(result);
    if (is_interned(result)) return result;
    const Word interned = table_.intern_small(result, heap.young());
    return interned != no_answer ? interned : intern_all(result);
  }

private:
  Word intern_all(Word term);
  Word enter_iterated(Word term, const Word* work_bottom);
  Word enter_overflow(Node* node);
  Word enter_node(Node* node, std::size_t index);
  Word leave_frame(Word term);
  Word intern(std::uint32_t head, std::span<const Word> fields);

  TermTable& table_;
  Copier& copier_;
  Word*& work_top_;
};

}  // namespace setjit::runtime
