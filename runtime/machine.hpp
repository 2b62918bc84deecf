// All that one thread needs to run a rule set's code: registers, a heap, and stacks of its own.
//
// The native stack holds return addresses. The root stack holds every term that is live across a
// call, so the collector needs no stack maps. Only the limit on memory bounds their depth. The
// runtime's own walks over terms keep their frames on the root stack too, because they may call
// native code, and so the collector, at any depth.
//
// Each call from the runtime into native code sets a *stack watermark*. The roots below it cannot
// change until that call returns, so collections of the nursery visit them only once. A poll that
// finds the stack much deeper makes such a call for the sake of the watermark.
//
// No exception passes through native frames. A rewrite that must stop records the reason, each
// call into native code is abandoned in turn, and the reason is thrown at the end.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <stop_token>
#include <utility>

#include "runtime/arch/stack_switch.hpp"
#include "runtime/code.hpp"
#include "runtime/comparison.hpp"
#include "runtime/growing_region.hpp"
#include "runtime/heap.hpp"
#include "runtime/memo.hpp"
#include "runtime/optimism.hpp"
#include "runtime/race.hpp"
#include "runtime/registers.hpp"
#include "runtime/term_table.hpp"

namespace setjit::runtime {

/// Bounds on each single rewrite.
struct Bounds {
  std::uint64_t steps = UINT64_MAX;
  std::optional<Seconds> time;
  std::size_t bytes = std::size_t{1} << 30U;
  std::stop_token stop;
};

/// Thrown where a rewrite reaches one of its `Bounds`. Where the system refuses memory before that,
/// the rewrite throws `std::bad_alloc`.
struct OutOfBounds : std::exception {
  enum class Bound : std::uint8_t { steps, time, bytes, stop };

  explicit OutOfBounds(Bound reached) : bound(reached) {}
  Bound bound;
};

/// One operation on a value of more bytes may take as long as all the steps between two polls.
inline constexpr std::size_t large_value = 1024;
/// A node's size must fit its header.
inline constexpr std::size_t largest_value = INT32_MAX;

struct Counters {
  std::uint64_t steps = 0;
  std::uint64_t collections = 0;
  std::size_t bytes = 0;
  std::size_t peak_bytes = 0;
  Seconds compiling{};
  Seconds rewriting{};
};

class Machine : private Registers {
public:
  Machine(Code& code, TermTable& table, const Bounds& bounds);
  Machine(const Machine&) = delete;

  /// The normal form of an interned term, interned.
  Word normalize(Word term);
  /// The normal form of what a function returns for interned arguments.
  Word apply(FunctionId function, std::span<const Word> terms);
  /// The same for a few normal forms, each given with `pass`. Reading the clock would cost a short
  /// call a third of its time, so the clock starts at the first poll.
  [[gnu::always_inline]] Word apply(FunctionId function) {
    begin();
    return finish([&]() __attribute__((always_inline)) { return normal_result_of(function); });
  }
  void pass(std::size_t index, Word normal) { arguments[index] = normal; }

  /// Switches to other code for the same symbols, between two rewrites.
  void use(Code& other) {
    code_ = &other;
    Registers::code = other.table();
  }
  bool uses(const Code& other) const { return code_ == &other; }
  /// Whether thunks that pile up are forced before they are needed; see optimism.hpp.
  void set_optimistic(bool on) { is_optimistic_ = on; }
  void set_bounds(const Bounds& bounds);
  const Bounds& bounds() const { return bounds_; }
  /// `report` is called some ten times a second during a rewrite.
  void on_progress(std::function<void()> report) { report_ = std::move(report); }
  /// Whether the collector merges equal nodes. It does by default.
  void set_hash_consing(bool on) { heap_->set_hash_consing(hash_consing_ = on); }
  /// For tests: collect at every safe point.
  void stress_collector() {
    stress_ = true;
    poll_counter |= ticks_between_polls;
  }
  /// Where code that was compiled for a profile keeps its counts.
  void count_in(std::uint64_t* counts) { profile = counts; }
  Counters counters() const;
  /// The symbols that built-in operations have reported, for the host to take.
  std::set<Symbol>& reported() { return reported_symbols_; }
  /// True inside a report of progress. Nothing but `counters` may be used then.
  bool is_running() const { return entry_frame != nullptr || reporting_; }

private:
  using Clock = std::chrono::steady_clock;
  /// A walk visits so many nodes in well under a millisecond.
  static constexpr std::uint32_t nodes_between_polls = 1U << 14U;
  /// Room on each stack for what native code pushes between two polls: under 4 KiB a tick, or 8
  /// MiB. The other half of the native stack's is for LLVM, and the host's callbacks and signal
  /// handlers.
  static constexpr std::size_t stack_slack = std::size_t{16} << 20U;
  friend const void* setjit_serve(Registers*, std::uint64_t) noexcept;

  // machine.cpp: starting and stopping.
  void begin() {
    if (bounds_.stop.stop_requested()) throw OutOfBounds(OutOfBounds::Bound::stop);
    first_step_ = counters_.steps;
  }
  /// Runs a rewrite to its end, and leaves the machine ready for the next.
  template <class Rewrite>
  [[gnu::always_inline]] Word finish(const Rewrite& rewrite) {
    Word result = no_answer;
    try {
      result = rewrite();
    } catch (...) {
      failure_ = std::current_exception();
    }
    count_steps();
    if (started_ || stopped()) finish_slowly();
    heap = nursery;
    return result;
  }
  [[gnu::always_inline]] Word normal_result_of(FunctionId function) {
    const Word result = call(function);
    if (language_.rechecks_results || stopped()) return normal_form(result);
    if (is_interned(result)) return result;
    const Word interned = table_.intern_small(result, {nursery, heap});
    return interned != no_answer ? interned : intern_all(result);
  }
  /// The same as `finish`, for a rewrite that can start again; see optimism.hpp.
  template <class Rewrite>
  Word finish_restartable(const Rewrite& rewrite);
  void drop_work();
  void start_clock();
  void reserve(std::size_t bytes);
  /// For a rewrite that has polled or stopped. Throws what stopped it.
  void finish_slowly();
  void count_steps() {
    counters_.steps += poll_counter >> step_shift;
    poll_counter &= (1U << step_shift) - 1;
    if (counters_.steps - first_step_ > bounds_.steps) stop(OutOfBounds::Bound::steps);
  }
  void stop(OutOfBounds::Bound bound);
  bool stopped() const { return static_cast<bool>(failure_); }

  // services.cpp: between native code and the runtime.
  Word call(FunctionId function) {
    Word* const watermark = std::exchange(watermark_, roots);
    const StackSwitch announced(entry_frame == nullptr ? &native_stack_ : nullptr);
    setjit_enter(this, Registers::code[function.index()].load(std::memory_order_acquire),
                 function.index());
    watermark_ = watermark;
    return arguments[0];
  }
  Word force(Word term);
  const void* serve(std::uint64_t request);
  void compile(FunctionId function);
  const void* poll(FunctionId function, std::size_t argument_count);
  void safe_point();
  void check_bounds();
  void check_memory();
  bool make_room();
  Clock::time_point check_clock();
  void check_time();
  std::size_t bytes_beside_heap() const;
  class HeapWorkspace;
  Word compute(Symbol symbol);
  Word copy(std::uint32_t head, std::span<const Word> fields);

  // comparison.cpp
  class ComparisonHost;
  Order compare(Word left, Word right, Compared what);
  Order compare_in_full(Word left, Word right, Compared what);

  // optimism.cpp
  bool may_attempt() const;
  bool wants_optimism(FunctionId function);
  void force_optimistically();
  bool push_candidates(std::size_t bytes_alive);
  void force_accumulators(FunctionId function, std::size_t argument_count);
  void mark_black_holes(Word* end);
  bool attempt(Word term, const Word* first_new, std::uint32_t fuel);
  bool is_attempting() const { return attempt_bottom_ != nullptr; }
  void spend_fuel();
  void abandon_attempt();
  void undo_black_holes(const Word* first_root);

  // racing.cpp
  Order race(RaceRules rules);
  void advance(Word term, Word visible_depth);
  void prepare_collection();

  // memo.cpp
  Word call_memoised(FunctionId function, std::size_t count);
  void forget_memo();

  // copy_in.cpp
  Word copy_in(Word interned);
  void copy_in_arguments(std::span<const Word> terms);

  // normal_form.cpp
  Word normal_form(Word term);
  Word intern_all(Word term);
  Word enter_iterated(Word term);
  Word enter_overflow(Node* node);
  Word enter_node(Node* node, std::size_t index);
  Word leave_frame(Word term);
  Word intern(std::uint32_t head, std::span<const Word> fields);

  Word& argument(std::size_t index) {
    return index < register_arguments ? arguments[index] : heap[index - register_arguments];
  }
  void push(Word word) { *roots++ = word; }
  std::size_t root_bytes() const { return (roots - root_stack_.at<Word>()) * sizeof(Word); }
  std::size_t work_bytes() const { return (work_top_ - work_stack_.at<Word>()) * sizeof(Word); }
  [[gnu::always_inline]] std::size_t native_bytes() const {
    if (entry_frame == nullptr) return 0;
    return static_cast<char*>(stack_top) - static_cast<char*>(__builtin_frame_address(0));
  }
  Word pop() {
    clean_ = std::min(clean_, --roots);
    return *roots;
  }
  /// Counts one node of a walk in the runtime, which may go on for long without any native poll.
  bool poll_is_due() { return ++walked_ % nodes_between_polls == 0; }

  Code* code_;
  const Language& language_;
  TermTable& table_;
  Bounds bounds_;
  std::unique_ptr<Heap> heap_;
  GrowingRegion native_stack_;
  GrowingRegion root_stack_;
  GrowingRegion work_stack_;  ///< The frames of `intern_all`, which the collector need not visit.
  std::size_t capacity_ = 0;  ///< The bytes for which those four have room.
  std::size_t byte_limit_ = 0;

  Word* work_top_ = nullptr;
  Word* work_bottom_ = nullptr;  ///< Where the frames of the latest `intern_all` start.
  Word* watermark_ = nullptr;
  Word* clean_ = nullptr;    ///< No root below points to a young node.
  std::size_t deepest_ = 0;  ///< The most that the stacks have held in this rewrite.

  std::set<Symbol> reported_symbols_;
  Memo memo_{table_};
  Optimism optimism_;
  bool is_optimistic_ = false;
  bool must_restart_ = false;
  Word* attempt_bottom_ = nullptr;  ///< The root stack when the present attempt began.
  std::uint32_t attempt_fuel_ = 0;
  Turns turns_;
  Word* race_bottom_ = nullptr;  ///< The root stack when the outermost race began.
  std::uint64_t single_steps_won_ = 0;
  const std::exception_ptr turn_is_over_ = std::make_exception_ptr(Failure("a turn is over"));

  Counters counters_;
  std::uint64_t first_step_ = 0;
  std::optional<Clock::time_point> started_;
  int host_cancel_state_ = 0;  ///< To be restored, while the clock runs.
  Clock::time_point reported_;
  Seconds compiling_before_{};
  std::uint32_t polls_ = 0;
  std::uint32_t walked_ = 0;
  std::exception_ptr failure_;
  std::function<void()> report_;
  bool hash_consing_ = true;
  bool stress_ = false;
  bool reporting_ = false;
};

}  // namespace setjit::runtime
