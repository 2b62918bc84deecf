// Native code through the public interface: long rewrites, and calls of a few steps.

#include <cstdint>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

#include <setjit/setjit.hpp>

namespace setjit::bench {
namespace {

constexpr const char* counter_rules = R"(
  SORTS Bits Bool
  CONS end : -> Bits  o : Bits -> Bits  i : Bits -> Bits  true : -> Bool  false : -> Bool
  OPNS inc : Bits -> Bits  less : Bits Bits Bool -> Bool  count : Bits Bits -> Bits
  VARS X Y : Bits  B : Bool
  RULES
    inc(end) -> end
    inc(o(X)) -> i(X)
    inc(i(X)) -> o(inc(X))
    less(end, end, B) -> B
    less(o(X), o(Y), B) -> less(X, Y, B)
    less(o(X), i(Y), B) -> less(X, Y, true)
    less(i(X), o(Y), B) -> less(X, Y, false)
    less(i(X), i(Y), B) -> less(X, Y, B)
    count(X, Y) -> count(inc(X), Y) if less(X, Y, false) = true
    count(X, Y) -> X if less(X, Y, false) = false)";

/// The lowest bit is outermost.
Term bits(Engine& engine, std::uint64_t value, unsigned width) {
  Term term = engine.parse("end");
  while (width-- > 0) term = engine.apply(engine.symbol((value >> width) % 2 ? "i" : "o"), {term});
  return term;
}

/// Times `work` once its code has been compiled and optimised. Returns the steps taken meanwhile.
template <class Work>
std::uint64_t time_when_hot(benchmark::State& state, const Engine& engine, Work work) {
  while (engine.statistics().steps < 2'000'000) work();
  const std::uint64_t before = engine.statistics().steps;
  for ([[maybe_unused]] auto round : state) work();
  return engine.statistics().steps - before;
}

/// An item is a step.
void steps(benchmark::State& state, Strategy strategy) {
  Engine engine = Engine::load(Trs::from_text(counter_rules), {.strategy = strategy});
  const Term last = bits(engine, 60'000, 16);
  const Term term = engine.apply(engine.symbol("count"), {bits(engine, 0, 16), last});
  const std::uint64_t taken = time_when_hot(state, engine, [&] {
    if (engine.normalize(term) != last) state.SkipWithError("a wrong result");
  });
  state.SetItemsProcessed(static_cast<std::int64_t>(taken));
}
BENCHMARK_CAPTURE(steps, outermost, Strategy::outermost)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(steps, innermost, Strategy::innermost)->Unit(benchmark::kMillisecond);

void report_calls(benchmark::State& state, const Engine& engine, std::uint64_t steps) {
  state.SetItemsProcessed(state.iterations());
  state.counters["steps"] = {static_cast<double>(steps), benchmark::Counter::kAvgIterations};
  state.counters["peak_bytes"] = static_cast<double>(engine.statistics().peak_bytes);
}

/// A model checker's guard, which answers with a constant. An item is a call.
void prepared_guard(benchmark::State& state) {
  Engine engine = Engine::load(Trs::from_text(counter_rules));
  const Prepared less = engine.prepare("less(A, B, false)", {"A", "B"});
  const Term yes = engine.parse("true");
  std::vector<Term> values;
  values.reserve(8);
  for (std::uint64_t value = 0; value < 8; ++value) values.push_back(bits(engine, value, 3));
  std::size_t calls = 0;
  const std::uint64_t taken = time_when_hot(state, engine, [&] {
    const std::size_t left = calls % 8;
    const std::size_t right = calls++ / 8 % 8;
    if ((less({values[left], values[right]}) == yes) != (left < right)) {
      state.SkipWithError("a wrong result");
    }
  });
  report_calls(state, engine, taken);
}
BENCHMARK(prepared_guard);

/// Its next state, which has to be interned: a counter of so many bits. A wide one never repeats.
void prepared_next_state(benchmark::State& state) {
  const auto width = static_cast<unsigned>(state.range());
  Engine engine = Engine::load(Trs::from_text(counter_rules));
  const Prepared next = engine.prepare("inc(A)", {"A"});
  Term counter = bits(engine, 0, width);
  std::uint64_t calls = 0;
  const std::uint64_t taken = time_when_hot(state, engine, [&] {
    counter = next({counter});
    ++calls;
  });
  report_calls(state, engine, taken);
  if (counter != bits(engine, calls, width)) state.SkipWithError("a wrong result");
}
BENCHMARK(prepared_next_state)->Arg(8)->Arg(40);

}  // namespace
}  // namespace setjit::bench
