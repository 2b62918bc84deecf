#include "runtime/machine.hpp"

#include <algorithm>
#include <new>
#include <utility>

namespace setjit::runtime {
namespace {

constexpr std::size_t mib = std::size_t{1} << 20U;
/// Room in each space for what happens between two polls, and on the native stack for LLVM.
constexpr std::size_t slack = 128 * mib;
constexpr std::size_t largest_capacity = mib << 20U;

}  // namespace

Machine::Machine(Code& code, TermTable& table, const Bounds& bounds)
    : code_(code), language_(code.language()), table_(table) {
  Registers::code = code.table();
  runtime = reinterpret_cast<const void*>(&setjit_leave);
  set_bounds(bounds);
}

void Machine::set_bounds(const Bounds& bounds) {
  bounds_ = bounds;
  const std::size_t wanted = std::min(bounds.bytes, largest_capacity);
  if (!heap_ || wanted > capacity_) reserve(wanted);
  byte_limit_ = std::min(wanted, capacity_);
  heap_->limit_nursery(byte_limit_ / 8);
}

// Where addresses are rationed, as under `ulimit -v`, the bound on memory shrinks to fit.
void Machine::reserve(std::size_t bytes) {
  if (heap_) counters_.collections += heap_->collections();
  for (capacity_ = (bytes + mib - 1) / mib * mib;; capacity_ = capacity_ / 2 / mib * mib) {
    heap_.reset();
    native_stack_ = {};
    root_stack_ = {};
    work_stack_ = {};
    try {
      const Region left_for_the_host(2 * slack);
      native_stack_ = Region(capacity_ + slack);
      root_stack_ = Region(capacity_ + slack);
      work_stack_ = Region(capacity_ + slack);
      heap_.emplace(static_cast<Registers&>(*this), capacity_ + slack);
      break;
    } catch (const std::bad_alloc&) {
      if (capacity_ <= mib) throw;
    }
  }
  stack_top = native_stack_.at<char>(native_stack_.size());
  roots = watermark_ = clean_ = root_stack_.at<Word>();
  work_top_ = work_stack_.at<Word>();
  Region::prefer_large_pages(native_stack_.at<char>(),
                             native_stack_.at<char>(native_stack_.size() - mib));
  for (const Region* stack : {&root_stack_, &work_stack_})
    Region::prefer_large_pages(stack->at<char>(mib), stack->at<char>(stack->size()));
}

void Machine::finish_slowly() {
  counters_ = counters();
  counters_.collections -= heap_->collections();
  started_.reset();
  roots = watermark_ = clean_ = root_stack_.at<Word>();
  work_top_ = work_stack_.at<Word>();
  if (std::exchange(deepest_, 0) > mib) {
    Region::release(native_stack_.at<char>(), native_stack_.at<char>(native_stack_.size() - mib));
    for (const Region* stack : {&root_stack_, &work_stack_})
      Region::release(stack->at<char>(mib), stack->at<char>(stack->size()));
  }
  heap_->clear();
  if (!stopped()) return;

  try {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  } catch (const std::bad_alloc&) {
    throw OutOfBounds(OutOfBounds::Bound::bytes);
  }
}

void Machine::stop(OutOfBounds::Bound bound) {
  if (!stopped()) failure_ = std::make_exception_ptr(OutOfBounds(bound));
}

Word Machine::normalize(Word term) {
  begin();
  if (language_.is_normal(term)) return term;
  start_clock();
  return finish([&] { return normal_form(copy_in(term)); });
}

Word Machine::apply(FunctionId function, std::span<const Word> terms) {
  begin();
  return finish([&] {
    copy_in_arguments(terms);
    return stopped() ? no_answer : normal_result_of(function);
  });
}

void Machine::start_clock() {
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
