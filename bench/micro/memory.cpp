// The heap and the table of interned terms, without native code. An item is a node.

#include <array>
#include <cstdint>

#include <benchmark/benchmark.h>

#include "runtime/collector/heap.hpp"
#include "runtime/term/term_table.hpp"

namespace setjit::bench {
namespace {

using runtime::Word;

constexpr std::uint32_t cons = 1;
constexpr Word nil = runtime::constant(runtime::Symbol{0});

struct FreshHeap {
  Word list(std::int64_t length) {
    Word rest = nil;
    for (std::int64_t element = 0; element < length; ++element) {
      runtime::Node* const cell = heap.allocate(cons, 2);
      cell->data()[0] = runtime::small(element);
      cell->data()[1] = rest;
      rest = runtime::word_of(cell);
    }
    return rest;
  }

  runtime::Registers registers;
  runtime::Heap heap{registers, std::size_t{1} << 30U};
};

/// Nodes that die young, with the collections that they cause.
void allocation(benchmark::State& state) {
  constexpr std::int64_t length = 1000;
  FreshHeap fresh;
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(fresh.list(length));
    if (fresh.heap.wants_collection()) fresh.heap.collect({}, 0);
  }
  state.SetItemsProcessed(state.iterations() * length);
}
BENCHMARK(allocation);

/// Copying a heap in which everything is alive.
void collection(benchmark::State& state) {
  FreshHeap fresh;
  std::array roots{fresh.list(state.range())};
  for ([[maybe_unused]] auto round : state) fresh.heap.collect_all(roots);
  state.SetItemsProcessed(state.iterations() * state.range());
}
BENCHMARK(collection)->Arg(10'000)->Arg(1'000'000);

/// Cells on one tail all go through the hash table; a list's cells are found through their tails.
void intern_cells(runtime::TermTable& table, std::int64_t count, bool on_one_tail) {
  Word tail = table.node(cons, std::array{nil, nil}, true);
  for (std::int64_t element = 0; element < count; ++element) {
    const Word cell = table.node(cons, std::array{runtime::small(element), tail}, true);
    if (!on_one_tail) tail = cell;
  }
}

void interning_new(benchmark::State& state, bool on_one_tail) {
  runtime::TermTable table;
  for ([[maybe_unused]] auto round : state) {
    intern_cells(table, state.range(), on_one_tail);
    table.collect();
  }
  state.SetItemsProcessed(state.iterations() * state.range());
}
BENCHMARK_CAPTURE(interning_new, list, false)->Arg(100'000);
BENCHMARK_CAPTURE(interning_new, hashed, true)->Arg(100'000);

void interning_known(benchmark::State& state, bool on_one_tail) {
  runtime::TermTable table;
  intern_cells(table, state.range(), on_one_tail);
  for ([[maybe_unused]] auto round : state) intern_cells(table, state.range(), on_one_tail);
  state.SetItemsProcessed(state.iterations() * state.range());
}
BENCHMARK_CAPTURE(interning_known, list, false)->Arg(100'000);
BENCHMARK_CAPTURE(interning_known, hashed, true)->Arg(100'000);

}  // namespace
}  // namespace setjit::bench
