// Runs the native code of summands on one thread's machine, and turns their answers into values.
#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "explore/successors/compiled_process.hpp"
#include "explore/successors/labels.hpp"
#include "explore/successors/value_table.hpp"
#include "jit/tiers/program.hpp"
#include "runtime/machine.hpp"
#include "search/memory.hpp"

namespace setjit::explore {

/// What the threads of one exploration share.
struct Exploration {
  Exploration(const CompiledProcess& of, const runtime::Bounds& within, std::size_t thread_count);

  /// A term of the table of values, as the value of that parameter.
  Value value_of(Slot slot, Word term) {
    if (is_tested[slot.index()] && !is_decided(language, term))
      all_decided.store(false, std::memory_order_relaxed);
    return values.value(term);
  }

  const CompiledProcess& process;
  const detail::Store& store;  ///< The engine's, for reading terms.
  jit::Program& code;
  const runtime::Language& language = code.language();
  runtime::Bounds bounds;  ///< The steps and the bytes are for all threads together.
  std::size_t threads;
  search::MemoryBudget budget;
  search::MemoryBudget value_budget{&budget};
  ValueTable values;
  Labels labels;
  std::vector<bool> is_tested;  ///< By parameter: some summand's pattern has a constant for it.
  /// For the filter. A state reaches another thread only after this has been cleared for it.
  std::atomic<bool> all_decided = true;
};

class SummandRunner final : private runtime::Interner {
public:
  enum class Tier : std::uint8_t {
    cold,  ///< Build the summand's term, and rewrite that with the code of its symbols.
    hot,   ///< Call the summand's own function, which is compiled on its first call.
  };

  explicit SummandRunner(Exploration& exploration);

  /// For each step, its label and then the values that it assigns. Valid until the next call.
  std::span<const Value> run(const CompiledSummand& summand, std::span<const Value> state,
                             Tier tier);
  std::vector<Value> initial_state();
  /// The rewrite steps of all runs so far.
  std::uint64_t steps() const { return machine_.counters().steps; }
  /// How long this thread has waited for LLVM.
  runtime::Seconds compiling() const { return machine_.counters().compiling; }

private:
  /// Values go to the shared table. An answer's own nodes, and the calls in a cold summand's term,
  /// are read only once, so they go to `scratch_`.
  Word node(std::uint32_t head, std::span<const Word> fields, bool normal) override;
  std::size_t bytes() const override { return exploration_.values.bytes(); }
  /// The machine may use this thread's share of the memory that the tables have left.
  runtime::Bounds own_bounds() const;
  Word call(const CompiledSummand& summand, std::span<const Value> state, Tier tier);
  Word instantiate(const OpenTerm& term);
  void add_step(const CompiledSummand& summand, Word step);
  [[noreturn]] void fail(const CompiledSummand& summand, std::span<const Value> state,
                         const std::string& cause) const;
  std::string describe_ending(const CompiledSummand& summand, Word ending) const;
  std::string show(Word term) const;

  Exploration& exploration_;
  AnswerSymbols symbols_;
  search::Arena scratch_;
  bool is_instantiating_ = false;
  runtime::TermTable table_{*this};
  runtime::Machine machine_;
  std::size_t bounded_at_ = 0;  ///< What the budget had given when the machine was last bounded.
  std::vector<Word> words_;
  std::vector<Value> results_;
};

}  // namespace setjit::explore
