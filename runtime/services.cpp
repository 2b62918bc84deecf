// The machine between native code and the runtime: calls one way, services and polls the other.

#include <algorithm>
#include <bit>
#include <new>
#include <utility>

#include "runtime/machine.hpp"

namespace setjit::runtime {
namespace {

/// A poll sets a watermark once the native stack has grown by so many bytes: a thousand frames,
/// which share the cost of the call through the runtime.
constexpr std::ptrdiff_t watermark_distance = 8 << 10U;
/// Reading the clock costs as much as the rest of a poll.
constexpr std::uint32_t polls_between_clocks = 16;
constexpr std::chrono::milliseconds report_interval{100};
/// A tight limit should not fail just because the code had to be compiled first. Ordinary rule sets
/// stay within this allowance, and past it compiling counts towards the limits like any other work.
constexpr Seconds free_compile_time{1};
constexpr std::size_t free_code_bytes = std::size_t{48} << 20U;

}  // namespace

// No exception can pass through native frames.
const void* setjit_serve(Registers* registers, std::uint64_t request) noexcept {
  auto& machine = static_cast<Machine&>(*registers);
  const void* next = nullptr;
  try {
    next = machine.serve(request);
  } catch (...) {
    machine.failure_ = std::current_exception();
  }
  if (machine.stopped() && machine.is_attempting())
    machine.undo_black_holes(machine.attempt_bottom_);
  if (machine.failure_ == machine.turn_is_over_) {
    machine.undo_black_holes(machine.watermark_);
    machine.roots = machine.watermark_;
  }
  machine.clean_ = std::min(machine.clean_, machine.watermark_);
  return machine.stopped() ? reinterpret_cast<const void*>(&setjit_unwind) : next;
}

Word Machine::force(Word term) {
  term = resolve(term);
  if (!is_thunk(term)) return term;
  arguments[0] = term;
  return call(FunctionId{node_of(term)->head});
}

const void* Machine::serve(std::uint64_t request) {
  const auto subject = static_cast<std::uint32_t>(request);
  const std::size_t argument_count = request >> 32U & 0xFF'FFFFU;
  Word& result = arguments[0];
  switch (static_cast<Service>(request >> 56U)) {
    case Service::compile:
      compile(FunctionId{subject});
      return Registers::code[subject].load(std::memory_order_acquire);
    case Service::poll:
      return poll(FunctionId{subject}, argument_count);
    case Service::compare:
      result = as_word(compare(arguments[0], arguments[1], Compared::normal_forms));
      break;
    case Service::compare_repeats:
      result = as_word(compare(arguments[0], arguments[1], Compared::repeats));
      break;
    case Service::compare_standing:
      result = as_word(compare(arguments[0], arguments[1], Compared::as_they_stand));
      break;
    case Service::race:
      result = as_word(race(std::bit_cast<RaceRules>(arguments[4])));
      break;
    case Service::compute:
      result = compute(Symbol{subject});
      break;
    case Service::memoise:
      result = call_memoised(FunctionId{subject}, argument_count);
      break;
    case Service::copy:
      result = copy(node_of(arguments[0])->head, node_of(arguments[0])->fields());
      break;
  }
  return nullptr;
}

// Many functions may be compiled between two polls, so the limits are checked here too.
void Machine::compile(FunctionId function) {
  if (function == code_->black_hole()) return abandon_attempt();
  if (!started_) start_clock();
  const Clock::time_point start = Clock::now();
  const Seconds before = counters_.compiling;
  const auto check = [&](std::size_t bytes) {
    if (code_->bytes() + bytes > free_code_bytes + byte_limit_) stop(OutOfBounds::Bound::bytes);
    check_clock();
  };
  const auto watch = [&](std::size_t bytes) {
    counters_.compiling = before + (Clock::now() - start);
    check(bytes);
    if (stopped()) std::rethrow_exception(failure_);
  };
  counters_.compiling = before + code_->compile(function, watch);
  if (is_attempting()) return;
  check(0);
  check_time();
}

const void* Machine::poll(FunctionId function, std::size_t argument_count) {
  for (std::size_t i = 0; i < argument_count; ++i) push(argument(i));
  const std::uint64_t collections = heap_->collections();
  if (optimism_.has_paid() && !is_attempting()) force_accumulators(function, argument_count);
  safe_point();
  if (heap_->collections() != collections && wants_optimism(function)) force_optimistically();
  for (std::size_t i = argument_count; i-- > 0;) argument(i) = pop();
  if (stopped()) return nullptr;
  counters_.compiling += code_->sample(function);
  // An inlined loop polls in the name of a function that may have no code of its own.
  if (Registers::code[function.index()].load(std::memory_order_relaxed) == runtime)
    compile(function);
  if (stopped()) return nullptr;

  // The count starts at a varying value, or each poll might sample the same function of a cycle.
  poll_counter = stress_ ? ticks_between_polls - 1 : hash_combine(0, polls_) % 64;
  const auto grown =
      static_cast<char*>(entry_frame) - static_cast<char*>(__builtin_frame_address(0));
  if (stress_ ? roots - watermark_ < 4 : grown < watermark_distance) {
    return Registers::code[function.index()].load(std::memory_order_acquire);
  }

  // Frames that return allocate without ticks, so the return to a watermark is a safe point too.
  push(call(function));
  if (!stopped()) safe_point();
  arguments[0] = pop();
  return nullptr;
}

void Machine::safe_point() {
  if (is_attempting()) return spend_fuel();
  if (stress_ || heap_->wants_collection()) {
    prepare_collection();
    Word* const bottom = root_stack_.at<Word>();
    counters_.peak_bytes = std::max(counters_.peak_bytes, heap_->bytes() + bytes_beside_heap());
    if (stress_ && polls_ % 5 == 0 && heap_->bytes() < (1U << 19U) && roots - bottom < 4096) {
      heap_->collect_all({bottom, roots});
      heap_->merge_all({bottom, roots});
    } else {
      heap_->collect({bottom, roots}, clean_ - bottom);
    }
    clean_ = roots;
  }
  check_bounds();
  if (turns_.tick() && !stopped()) failure_ = turn_is_over_;
}

void Machine::check_bounds() {
  count_steps();
  if (optimism_.has_stalled(polls_)) stop(OutOfBounds::Bound::steps);
  check_memory();
  if (++polls_ % polls_between_clocks == 0 || !started_) {
    check_time();
  } else if (bounds_.stop.stop_requested()) {
    stop(OutOfBounds::Bound::stop);
  }
}

void Machine::check_memory() {
  deepest_ = std::max(deepest_, native_bytes() + root_bytes() + work_bytes());
  if (heap_->bytes_to_collect() + bytes_beside_heap() <= byte_limit_ && make_room()) return;

  // With less than an eighth to spare, all the time would go into collecting.
  const auto is_in_bounds = [&] {
    return heap_->bytes_to_collect() + bytes_beside_heap() <= byte_limit_ - byte_limit_ / 8;
  };
  const auto can_go_on = [&] { return is_in_bounds() && heap_->make_room(true) && make_room(); };
  const std::span<Word> all_roots(root_stack_.at<Word>(), roots);
  prepare_collection();
  heap_->collect_all(all_roots);
  clean_ = roots;
  if (can_go_on()) return;
  if (heap_->merge_all(all_roots) && can_go_on()) return;
  if (is_in_bounds()) throw std::bad_alloc();
  stop(OutOfBounds::Bound::bytes);
}

/// Gets the memory for all that can happen until the next poll. False if the system refuses.
bool Machine::make_room() {
  // The frames down to the next watermark may return before that, and each takes a word or more.
  const std::size_t frames =
      std::min<std::size_t>(native_bytes(), watermark_distance) / sizeof(Word);
  heap_->allow_for_returns(frames * code_->most_ticks());
  return native_stack_.try_grow_to(native_bytes() + stack_slack) &&
         root_stack_.try_grow_to(root_bytes() + stack_slack) && heap_->make_room();
}

/// Also checks for cancellation. Returns the time.
Machine::Clock::time_point Machine::check_clock() {
  if (bounds_.stop.stop_requested()) stop(OutOfBounds::Bound::stop);
  if (!started_) start_clock();
  const Clock::time_point now = Clock::now();
  const Seconds excused = std::min(counters_.compiling - compiling_before_, free_compile_time);
  if (bounds_.time && now - *started_ - excused > *bounds_.time) {
    stop(OutOfBounds::Bound::time);
  }
  return now;
}

/// The same, and reports progress. No term moves.
void Machine::check_time() {
  const Clock::time_point now = check_clock();
  if (report_ && !stopped() && now - reported_ >= report_interval) {
    reported_ = now;
    reporting_ = true;
    try {
      report_();
    } catch (...) {
      failure_ = std::current_exception();
    }
    reporting_ = false;
  }
}

std::size_t Machine::bytes_beside_heap() const {
  const std::size_t compiled = code_->bytes();
  return deepest_ + table_.bytes() + memo_.bytes() + compiled - std::min(compiled, free_code_bytes);
}

class Machine::HeapWorkspace final : public Workspace {
public:
  /// Thrown where an operation does not fit beside what the heap holds, garbage included.
  struct NoRoom {};

  explicit HeapWorkspace(Machine& machine) : machine_(machine) {}

  void admit(std::size_t bytes, std::size_t peak_bytes) override {
    if (bytes <= large_value) return;
    is_large_ = true;
    if (machine_.is_attempting()) {
      machine_.abandon_attempt();
    } else if (bytes > largest_value) {
      machine_.stop(OutOfBounds::Bound::bytes);
    } else if (peak_bytes + machine_.heap_->bytes() + machine_.bytes_beside_heap() >
               machine_.byte_limit_) {
      throw NoRoom();
    } else {
      machine_.check_time();
    }
    if (machine_.stopped()) std::rethrow_exception(machine_.failure_);
  }
  Word node(std::uint32_t head, std::span<const Word> fields) override {
    return machine_.copy(head, fields);
  }
  const Language& language() const override { return machine_.language_; }
  void report(Symbol reported) override {
    // The user is not warned about a term that the strategy may never come to.
    if (machine_.is_attempting()) machine_.abandon_attempt();
    if (machine_.stopped()) std::rethrow_exception(machine_.failure_);
    machine_.reported().insert(reported);
  }

  bool is_large() const { return is_large_; }

private:
  Machine& machine_;
  bool is_large_ = false;
};

Word Machine::compute(Symbol symbol) {
  const SymbolInfo& info = (*language_.signature)[symbol];
  const std::span<Word> operands = std::span(arguments).first(info.arity());
  for (const bool has_collected : {false, true}) {
    try {
      HeapWorkspace workspace(*this);
      push(info.builtin->compute(operands, workspace));
      if (workspace.is_large()) safe_point();
      return pop();
    } catch (const HeapWorkspace::NoRoom&) {
      if (has_collected) break;
      for (const Word operand : operands) push(operand);
      prepare_collection();
      heap_->collect_all({root_stack_.at<Word>(), roots});
      clean_ = roots;
      for (std::size_t i = operands.size(); i-- > 0;) operands[i] = pop();
    }
  }
  stop(OutOfBounds::Bound::bytes);
  return no_answer;
}

Word Machine::copy(std::uint32_t head, std::span<const Word> fields) {
  Node* const node = heap_->allocate(head, fields.size());
  std::ranges::copy(fields, node->data());
  return word_of(node);
}

}  // namespace setjit::runtime
