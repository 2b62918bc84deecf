#include "runtime/machine.hpp"

#include <algorithm>
#include <bit>

#include "runtime/memory/system_memory.hpp"

namespace setjit::runtime {
namespace {

std::size_t usable_bytes(const Bounds& bounds) {
  return std::min(bounds.bytes, installed_memory());
}

}  // namespace

Machine::Machine(Code& code, TermTable& table, const Bounds& bounds)
    : heap_(*this, usable_bytes(bounds)),
      calls_(*this, stacks_, code),
      memo_(table),
      footprint_{heap_, stacks_, table, memo_, calls_},
      normalizer_(execution_, table, copier_) {
  if (arch::has_shadow_stack()) throw Failure("native code cannot run with a shadow stack (CET)");
  stacks_.reserve(heap_.capacity());
  heap_.set_extra_roots(&memo_.heap_results());
  set_bounds(bounds);
}

// Larger stacks do no harm, so the bounds stay as they were if either step throws.
void Machine::set_bounds(const Bounds& bounds) {
  const std::size_t bytes = usable_bytes(bounds);
  if (bytes > heap_.capacity()) {
    stacks_.reserve(bytes);
    heap_.reserve(bytes);
  }
  limits_.set(bounds);
  footprint_.limit = bytes;
  heap_.limit_nursery(bytes / 8);
}

Word Machine::normalize(Word term) {
  const auto rewrite = [&] {
    if (execution_.language.is_normal(term)) return term;
    limits_.start_clock();
    return normalizer_.normal_form(copier_.copy_in(term));
  };
  return run(rewrite, rewrite);
}

Word Machine::apply(FunctionId function, std::span<const Word> terms) {
  const auto rewrite = [&] {
    copier_.pass(terms);
    return halt_ ? no_answer : normalizer_.normal_result(calls_.call(function));
  };
  return run(rewrite, rewrite);
}

// Work that was done ahead must never cost an answer. So where it may have, the rewrite has a
// second try without any. If that reaches a limit as well, the user hears of the first.
Word Machine::finish_slowly(Word result, const std::function<Word()>& rewrite) {
  if (halt_.take_if(Halt::Cause::has_warmed_up)) result = start_again(rewrite);
  const bool has_stalled = halt_.is(Halt::Cause::has_stalled);
  if (has_stalled || (tentative_.has_attempted() && halt_.is_for_steps_or_memory())) {
    const std::exception_ptr first = halt_.take();
    optimism_.pause(true);
    result = start_again(rewrite);
    optimism_.pause(false);
    if (!has_stalled && halt_.is_for_steps_or_memory()) {
      halt_.take();
      halt_.because(first);
    }
  }
  safe_points_.note_peak();
  limits_.stop_clock();
  drop_work();
  if (halt_) std::rethrow_exception(halt_.take());
  return result;
}

Word Machine::start_again(const std::function<Word()>& rewrite) {
  safe_points_.note_peak();
  limits_.forget_steps();
  drop_work();
  return try_once(rewrite);
}

void Machine::drop_work() {
  stacks_.clear();
  memoiser_.restart();
  racer_.restart();
  stall_watch_.restart();
  heap_.clear();
}

Counters Machine::counters() const {
  Counters now = limits_.counters();
  now.collections = heap_.collections();
  now.bytes = footprint_.total();
  now.peak_bytes = std::max(safe_points_.peak_bytes(), now.bytes);
  return now;
}

const void* Machine::serve(std::uint64_t request) {
  const auto subject = static_cast<std::uint32_t>(request);
  const std::size_t argument_count = request >> 32U & 0xFF'FFFFU;
  const auto compare = [&](Compared what) {
    return as_word(comparer_.compare(arguments[0], arguments[1], what));
  };
  Word& result = arguments[0];
  const auto service = static_cast<Service>(request >> 56U);
  if (service == Service::overdue) stacks_.push(arguments[0]);
  tentative_.check_deadline();
  if (halt_) return nullptr;

  switch (service) {
    case Service::compile:
      if (FunctionId{subject} != calls_.code().receipt()) return polls_.enter(FunctionId{subject});
      result = optimism_.claim(arguments[0]);
      break;
    case Service::offer:
      result = optimism_.offer(arguments[0],
                               Site{static_cast<std::uint32_t>(small_value(arguments[1]))});
      break;
    case Service::overdue:
      break;
    case Service::poll:
      return polls_.poll(FunctionId{subject}, argument_count);
    case Service::compare:
      result = compare(Compared::normal_forms);
      break;
    case Service::compare_repeats:
      result = compare(Compared::repeats);
      break;
    case Service::compare_standing:
      result = compare(Compared::as_they_stand);
      break;
    case Service::race:
      result =
          as_word(racer_.race(arguments[0], arguments[1], arguments[2], small_value(arguments[3]),
                              std::bit_cast<RaceRules>(arguments[4])));
      break;
    case Service::compute:
      result = builtin_calls_.compute(Symbol{subject});
      break;
    case Service::memoise:
      result = memoiser_.call(FunctionId{subject}, argument_count);
      break;
    case Service::normalise:
      result = memoiser_.normal_form(arguments[0]);
      break;
    case Service::copy:
      result = heap_.copy(node_of(arguments[0])->head, node_of(arguments[0])->fields());
      break;
  }
  return nullptr;
}

const void* setjit_serve(Registers* registers, std::uint64_t request) noexcept {
  auto& machine = static_cast<Machine&>(*registers);
  const void* next = nullptr;
  try {
    next = machine.serve(request);
  } catch (...) {
    machine.halt_.because(std::current_exception());
  }
  machine.stacks_.note_native_code();
  if (!machine.halt_) return next;
  if (!machine.tentative_.undo_native_frames(machine.entry_frame))
    return reinterpret_cast<const void*>(&setjit_unwind);
  machine.optimism_.note_failure();
  machine.arguments[0] = no_answer;
  return reinterpret_cast<const void*>(&setjit_abandon_attempt);
}

}  // namespace setjit::runtime
