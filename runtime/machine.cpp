#include "runtime/machine.hpp"

#include <algorithm>
#include <utility>

#include <pthread.h>

#include "runtime/system_memory.hpp"

namespace setjit::runtime {
namespace {

/// So much of each stack keeps its pages between rewrites.
constexpr std::size_t kept_stack = std::size_t{2} << 20U;

}  // namespace

Machine::Machine(Code& code, TermTable& table, const Bounds& bounds)
    : code_(&code), language_(code.language()), table_(table) {
  if (arch::has_shadow_stack()) throw Failure("native code cannot run with a shadow stack (CET)");
  Registers::code = code.table();
  runtime = reinterpret_cast<const void*>(&setjit_leave);
  set_bounds(bounds);
}

void Machine::set_bounds(const Bounds& bounds) {
  const std::size_t wanted = std::min(bounds.bytes, installed_memory());
  if (!heap_ || wanted > capacity_) reserve(wanted);
  bounds_ = bounds;
  byte_limit_ = wanted;
  heap_->limit_nursery(byte_limit_ / 8);
}

// Changes nothing if it throws.
void Machine::reserve(std::size_t bytes) {
  const std::size_t most = bytes + 2 * stack_slack;
  GrowingRegion native_stack(most, GrowingRegion::Direction::down);
  GrowingRegion root_stack(most);
  GrowingRegion work_stack(most);
  native_stack.grow_to(stack_slack);
  root_stack.grow_to(stack_slack);
  const std::uint64_t collections = heap_ ? heap_->collections() : 0;
  heap_ = std::make_unique<Heap>(static_cast<Registers&>(*this), bytes);

  heap_->set_hash_consing(hash_consing_);
  heap_->set_extra_roots(&memo_.heap_results());
  counters_.collections += collections;
  capacity_ = bytes;
  native_stack_ = std::move(native_stack);
  root_stack_ = std::move(root_stack);
  work_stack_ = std::move(work_stack);
  stack_top = native_stack_.at<char>();
  roots = watermark_ = clean_ = root_stack_.at<Word>();
  work_bottom_ = work_top_ = work_stack_.at<Word>();
}

void Machine::finish_slowly() {
  counters_ = counters();
  counters_.collections -= heap_->collections();
  if (std::exchange(started_, std::nullopt)) pthread_setcancelstate(host_cancel_state_, nullptr);
  drop_work();
  if (stopped()) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Machine::drop_work() {
  roots = watermark_ = clean_ = root_stack_.at<Word>();
  work_bottom_ = work_top_ = work_stack_.at<Word>();
  if (std::exchange(deepest_, 0) > kept_stack) {
    work_stack_.shrink_to(kept_stack);
    for (GrowingRegion* stack : {&native_stack_, &root_stack_}) {
      stack->shrink_to(kept_stack + stack_slack);
      stack->release_past(kept_stack);
    }
  }
  if (bounds_.steps != UINT64_MAX && memo_.bytes() != 0) forget_memo();
  memo_.forget_heap_results();
  if (optimism_.has_paid()) heap_->limit_nursery(byte_limit_ / 8);
  optimism_.restart();
  single_steps_won_ = 0;
  heap_->clear();
}

void Machine::stop(OutOfBounds::Bound bound) {
  if (stopped()) return;
  failure_ = std::make_exception_ptr(OutOfBounds(bound));
  must_restart_ = optimism_.is_suspect() &&
                  (bound == OutOfBounds::Bound::steps || bound == OutOfBounds::Bound::bytes);
}

template <class Rewrite>
Word Machine::finish_restartable(const Rewrite& rewrite) {
  const Word result = finish([&] {
    optimism_.allow_compared(true);
    must_restart_ = false;
    const Word first = rewrite();
    if (!must_restart_ || !stopped()) return first;
    count_steps();
    first_step_ = counters_.steps;
    failure_ = nullptr;
    drop_work();
    return rewrite();
  });
  optimism_.allow_compared(false);
  return result;
}

Word Machine::normalize(Word term) {
  begin();
  if (language_.is_normal(term)) return term;
  start_clock();
  return finish_restartable([&] { return normal_form(copy_in(term)); });
}

Word Machine::apply(FunctionId function, std::span<const Word> terms) {
  begin();
  return finish_restartable([&] {
    copy_in_arguments(terms);
    return stopped() ? no_answer : normal_result_of(function);
  });
}

// `pthread_cancel` unwinds the stack, which native frames do not allow. So it is put off from here
// on, before anything is called that could be a cancellation point.
void Machine::start_clock() {
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &host_cancel_state_);
  reported_ = *(started_ = Clock::now());
  compiling_before_ = counters_.compiling;
}

Counters Machine::counters() const {
  Counters now = counters_;
  now.collections += heap_->collections();
  now.bytes = heap_->bytes() + bytes_beside_heap();
  now.peak_bytes = std::max(now.peak_bytes, now.bytes);
  if (started_) now.rewriting += Clock::now() - *started_ - (now.compiling - compiling_before_);
  return now;
}

}  // namespace setjit::runtime
