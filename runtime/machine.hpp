// All that one thread needs to run a rule set's code. The machine owns the parts, hands each what
// it uses, and passes the requests of native code on to them.
//
//   execution/    how code runs and stops: stacks, limits, calls, safe points
//   evaluation/   what is done to terms beyond a step: copying, comparing, interning, and so on
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "runtime/evaluation/builtin_calls.hpp"
#include "runtime/evaluation/memoiser.hpp"
#include "runtime/evaluation/optimism.hpp"
#include "runtime/evaluation/polls.hpp"
#include "runtime/evaluation/racer.hpp"

namespace setjit::runtime {

class Machine : private Registers {
public:
  Machine(Code& code, TermTable& table, const Bounds& bounds);
  Machine(const Machine&) = delete;

  /// The normal form of an interned term, interned.
  Word normalize(Word term);
  /// The normal form of what a function returns for interned arguments.
  Word apply(FunctionId function, std::span<const Word> terms);
  /// The same for a few normal forms, each given with `pass`.
  [[gnu::always_inline]] Word apply(FunctionId function) {
    const auto call = [this, function]() __attribute__((always_inline)) {
      return normalizer_.normal_result(calls_.call(function));
    };
    return run(call, [this, call] {
      arguments = passed_;
      return call();
    });
  }
  void pass(std::size_t index, Word normal) { arguments[index] = passed_[index] = normal; }

  /// Switches to other code for the same symbols, between two rewrites.
  void use(Code& other) {
    if (uses(other)) return;
    calls_.use(other);
    optimism_.forget();
  }
  bool uses(const Code& other) const { return &calls_.code() == &other; }

  void set_bounds(const Bounds& bounds);
  const Bounds& bounds() const { return limits_.bounds(); }
  /// `report` is called some ten times a second during a rewrite.
  void on_progress(std::function<void()> report) { limits_.on_progress(std::move(report)); }
  void set_schedule(const OptimismSchedule& schedule) { optimism_.set_schedule(schedule); }
  /// Whether the collector merges equal nodes. It does by default.
  void set_hash_consing(bool on) { heap_.set_hash_consing(on); }
  /// For tests: collect at every safe point.
  void stress_collector() {
    safe_points_.stress();
    poll_counter |= ticks_between_polls;
  }
  /// Where code that was compiled for a profile keeps its counts.
  void count_in(std::uint64_t* counts) { profile = counts; }

  Counters counters() const;
  /// Those of built-in operations, for the host to take.
  std::set<std::string>& warnings() { return builtin_calls_.warnings(); }
  /// True inside a report of progress. Nothing but `counters` may be used then.
  bool is_running() const { return entry_frame != nullptr || limits_.is_reporting(); }

private:
  friend const void* setjit_serve(Registers*, std::uint64_t) noexcept;

  /// Runs a rewrite to its end, and leaves the machine ready for the next. `again` starts it anew.
  template <class Rewrite, class Again>
  [[gnu::always_inline]] Word run(const Rewrite& rewrite, const Again& again) {
    limits_.begin_rewrite();
    // Whether a term meets the limit must not depend on the terms that its thread has had before.
    if (limits_.bounds_steps()) optimism_.forget();
    optimism_.begin_rewrite();
    Word result = try_once(rewrite);
    if (limits_.has_clock() || halt_) result = finish_slowly(result, std::cref(again));
    heap = nursery;
    return result;
  }
  template <class Rewrite>
  [[gnu::always_inline]] Word try_once(const Rewrite& rewrite) {
    tentative_.begin_rewrite();
    Word result = no_answer;
    try {
      result = rewrite();
    } catch (...) {
      halt_.because(std::current_exception());
    }
    limits_.check_steps();
    return result;
  }
  /// For a rewrite that has polled or halted. Throws what halted it.
  Word finish_slowly(Word result, const std::function<Word()>& rewrite);
  Word start_again(const std::function<Word()>& rewrite);
  void drop_work();

  const void* serve(std::uint64_t request);

  Halt halt_;
  Stacks stacks_{*this};
  Heap heap_;
  WorkClock clock_{*this};
  Limits limits_{clock_, halt_};
  NativeCalls calls_;
  MemoTable memo_;
  Footprint footprint_;
  TentativeWork tentative_{*this, clock_, stacks_, calls_, halt_};
  StallWatch stall_watch_{clock_};
  SafePoints safe_points_{heap_, stacks_, footprint_, limits_, tentative_, stall_watch_, halt_};
  const Execution execution_{calls_.code().language(), heap_, stacks_, calls_, safe_points_, halt_};

  Copier copier_{execution_, footprint_};
  Normalizer normalizer_;
  Comparer comparer_{execution_, tentative_, stall_watch_};
  Racer racer_{execution_, tentative_, comparer_};
  BuiltinCalls builtin_calls_{execution_, footprint_, limits_, tentative_};
  Memoiser memoiser_{execution_, memo_, footprint_, limits_, tentative_, normalizer_};
  Optimism optimism_{execution_, *this, clock_, tentative_};
  Polls polls_{execution_, poll_counter, clock_, footprint_, limits_};
  std::array<Word, register_arguments> passed_{};
};

}  // namespace setjit::runtime
