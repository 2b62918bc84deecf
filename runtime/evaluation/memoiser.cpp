#include "runtime/evaluation/memoiser.hpp"

#include <utility>

namespace setjit::runtime {

Word Memoiser::call(FunctionId function, std::size_t count) {
  // The interning of an argument cannot be undone.
  for (std::size_t i = 0; i < count && tentative_.is_attempting(); ++i) {
    if (has_node(resolve(calls.argument(i)))) tentative_.abandon_attempt();
  }
  if (halt) return no_answer;
  // A rewrite with a clock is tidied up at its end, which forgets the results on the heap.
  limits_.start_clock();
  // Interned terms are not freed during a rewrite, so past this share no more keys are made.
  const Interner* const shared = footprint_.table.interner();
  if ((shared != nullptr ? shared->bytes() : footprint_.table.bytes()) > footprint_.limit / 2)
    return calls.call(function);

  Word* const first = stacks.top();
  for (std::size_t i = 0; i < count; ++i) stacks.push(calls.argument(i));
  MemoTable::Key key{small(function.index())};
  for (std::size_t i = 0; i < count; ++i) key.push_back(normal_form_in_truce(first[i]));
  stacks.drop_to(first);
  if (halt) return no_answer;
  if (const Word known = memo_.find(key); known != no_answer) return known;

  for (std::size_t i = 0; i < count; ++i) calls.argument(i) = key[i + 1];
  const Word result = calls.call(function);
  tentative_.check_deadline();
  if (halt) return no_answer;
  if (memo_.bytes() > footprint_.limit / 4) forget_all();
  memo_.insert(std::move(key), result);
  return result;
}

Word Memoiser::normal_form(Word term) {
  if (!has_node(term)) return term;
  tentative_.abandon_attempt();
  if (halt) return no_answer;
  limits_.start_clock();
  return normal_form_in_truce(term);
}

Word Memoiser::normal_form_in_truce(Word term) {
  {
    const Turns::Truce truce(tentative_.turns());
    tentative_.follow_turns();
    term = normalizer_.normal_form(term);
  }
  tentative_.follow_turns();
  return term;
}

void Memoiser::restart() {
  if (limits_.bounds_steps() && memo_.bytes() != 0) forget_all();
  memo_.forget_heap_results();
}

void Memoiser::forget_all() {
  memo_.clear();
  heap.set_extra_roots(&memo_.heap_results());
}

}  // namespace setjit::runtime
