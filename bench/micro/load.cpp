// From rules to native code: constructing the automaton, and compiling it.

#include <string>

#include <benchmark/benchmark.h>

#include "automaton/rewriting/rewrite_automaton.hpp"
#include "library/access.hpp"

namespace setjit::bench {
namespace {

Trs own_rules(const std::string& name) {
  return Trs::from_file(SETJIT_SOURCE_DIR "/bench/rules/" + name + ".rec");
}

/// Builds every state, where an engine builds those that its terms reach.
void construction(benchmark::State& state, const char* name) {
  const Trs trs = own_rules(name);
  const automaton::RuleSet& rules = detail::Access::specification(trs).rules;
  std::size_t states = 0;
  for ([[maybe_unused]] auto round : state) {
    automaton::RuleBook book(rules);
    const automaton::OrderSensitivity sensitivity(book);
    automaton::RewriteAutomaton automaton(book, sensitivity);
    for (const automaton::PlacedRule& rule : book.rules()) automaton.initial(rule.head());
    for (states = 0; states < automaton.size(); ++states)
      automaton.action(automaton::State{states});
  }
  state.counters["states"] = static_cast<double>(states);
}
BENCHMARK_CAPTURE(construction, searchtree, "searchtree")->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(construction, regex, "regex_unsimplified")->Unit(benchmark::kMicrosecond);

/// Code is compiled on first use, so this loads the rules and rewrites a term that uses them all.
void compilation(benchmark::State& state, jit::Tuning::Tiers tiers) {
  const Trs trs = own_rules("queens");
  for ([[maybe_unused]] auto round : state) {
    Engine engine = detail::Access::load(trs, {}, {.tiers = tiers});
    if (engine.normalize(engine.parse("queens(s(s(s(s(z)))))")) != engine.parse("o(i(none))")) {
      state.SkipWithError("a wrong result");
    }
  }
}
BENCHMARK_CAPTURE(compilation, quick, jit::Tuning::Tiers::first)
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();
BENCHMARK_CAPTURE(compilation, optimised, jit::Tuning::Tiers::optimised)
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();

}  // namespace
}  // namespace setjit::bench
