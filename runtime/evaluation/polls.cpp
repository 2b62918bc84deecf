#include "runtime/evaluation/polls.hpp"

#include <chrono>

namespace setjit::runtime {

// Many functions may be compiled between two polls, so the limits are checked here too.
template <class Work>
void Polls::compile_within_limits(const Work& work) {
  using Clock = std::chrono::steady_clock;
  Code& code = calls.code();
  limits_.start_clock();
  const Clock::time_point start = Clock::now();
  const Seconds before = limits_.compiling();
  const auto check_memory = [&](std::size_t in_use) {
    if (code.bytes() + in_use > Footprint::free_code_bytes + footprint_.limit)
      halt.at(OutOfBounds::Bound::bytes);
  };
  const auto watch = [&](std::size_t in_use) {
    limits_.set_compiling(before + (Clock::now() - start));
    check_memory(in_use);
    limits_.check_time();
    halt.throw_if_set();
  };
  limits_.set_compiling(before + work(watch));
  check_memory(0);
  limits_.check_time_and_report();
}

void Polls::compile(FunctionId function) {
  compile_within_limits(
      [&](const CompileWatch& watch) { return calls.code().compile(function, watch); });
}

const void* Polls::enter(FunctionId function) {
  const PendingCall call{
      [this](std::size_t index) -> Word& { return calls.argument(index); },
      [this](std::uint32_t head, std::span<const Word> fields) { return heap.copy(head, fields); }};
  // Following states that are built already is rewriting, and too quick to be worth timing.
  FunctionId rest = calls.code().follow_table(function, call, {});
  if (!rest) {
    compile_within_limits([&](const CompileWatch& watch) {
      const auto start = std::chrono::steady_clock::now();
      rest = calls.code().follow_table(function, call, watch);
      return Seconds(std::chrono::steady_clock::now() - start);
    });
  }
  limits_.start_clock();
  if (!halt && !calls.has_code(rest)) compile(rest);
  return calls.entry(rest);
}

const void* Polls::poll(FunctionId function, std::size_t argument_count) {
  for (std::size_t i = 0; i < argument_count; ++i) stacks.push(calls.argument(i));
  safe_points.reach();
  for (std::size_t i = argument_count; i-- > 0;) calls.argument(i) = stacks.pop();
  if (halt) return nullptr;
  limits_.set_compiling(limits_.compiling() + calls.code().sample(function));
  // An inlined loop polls in the name of a function that may have no code of its own.
  if (!calls.has_code(function)) compile(function);
  if (halt) return nullptr;

  // The count starts at a varying value, or each poll might sample the same function of a cycle.
  const bool is_stressed = safe_points.is_stressed();
  clock_.rebase();
  poll_counter_ = is_stressed ? ticks_between_polls - 1 : hash_combine(0, safe_points.count()) % 64;
  const bool is_shallow = is_stressed
                              ? stacks.top() - stacks.watermark() < 4
                              : stacks.native_bytes_since_entry() < SafePoints::watermark_distance;
  if (is_shallow) return calls.entry(function);

  // This call is made for the sake of its watermark. Frames that return allocate without ticks, so
  // its return is a safe point too.
  stacks.push(calls.call(function));
  if (!halt) safe_points.reach();
  calls.argument(0) = stacks.pop();
  return nullptr;
}

}  // namespace setjit::runtime
