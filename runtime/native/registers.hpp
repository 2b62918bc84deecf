// What native code and the runtime agree on, beyond the layout of terms.
//
// Every generated function takes the machine's `Registers`, the heap pointer, the top of the root
// stack, the poll counter, six arguments and a request, all in registers. It returns the first four
// with its result. Further arguments lie just past the heap pointer. arch/transfer.S moves these
// values between the processor and the structure below.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "runtime/arch/processor.hpp"
#include "runtime/builtins/builtin.hpp"
#include "runtime/term/id.hpp"
#include "runtime/term/word.hpp"

namespace setjit::runtime {

/// A generated function. Those below the number of symbols rewrite that symbol's thunks.
using FunctionId = Id<struct FunctionKind>;
using CodeEntry = std::atomic<const void*>;

using arch::register_arguments;

/// The poll counter holds the work done in its high bits, and *ticks* in its low ones. On entry
/// and on each round of a loop, a function polls if any bit of `ticks_due` is set, and then adds
/// ticks in proportion to the memory that it may take. That is the only check in native code: the
/// heap and the stacks have room to spare for all that can happen between two polls.
inline constexpr unsigned step_shift = 24;
/// A poll takes about as long as some tens of steps, so polls cost a percent or two at this rate.
inline constexpr std::uint64_t ticks_between_polls = 2048;
inline constexpr std::uint64_t ticks_due = (1U << step_shift) - ticks_between_polls;
inline constexpr std::uint64_t ticks_mask = (1U << step_shift) - 1;

/// A value of the poll counter, without ticks; see execution/work_clock.hpp.
using Moment = std::int64_t;
inline constexpr Moment one_step = Moment{1} << step_shift;
// A moment that is never reached, and one that always is.
inline constexpr Moment never = INT64_MAX;
inline constexpr Moment always = INT64_MIN;

/// The moments that native code compares its counter with.
struct Alarms {
  Moment eager_until = always;  ///< Until then, the sites in the running attempt make plain calls.
  Moment lazy_until = never;    ///< No attempt begins before then.
  Moment audit = never;         ///< From then on, sites turn to the runtime.
  Moment deadline = never;      ///< The earlier of the next two.
  Moment end_of_attempt = never;
  Moment end_of_turn = never;
  Moment start_of_attempt = always;  ///< Of the latest. Only the runtime reads it.
};
using Alarm = Moment Alarms::*;

/// A place in the rules at which a call is either attempted or left as a thunk; see
/// evaluation/optimism.hpp.
using Site = Id<struct SiteKind>;
/// Further sites share their numbers with these.
inline constexpr std::size_t most_sites = 1U << 12U;

struct SiteTable {
  std::array<std::uint8_t, most_sites> is_lazy{};
  std::array<std::uint32_t, most_sites> extra_fuel{};  ///< In steps.
};

struct Attempt {
  // `setjit_attempt` saves these.
  void* frame = nullptr;  ///< The native stack, while an attempt of native code's is running.
  Word* roots = nullptr;
  std::array<void*, 2> link{};  ///< The frame pointer, and a return address that is in a register.

  const void* entry = nullptr;  ///< `setjit_attempt`.
  Moment fuel = 0;
  Moment grace = 0;  ///< From the end of its fuel to its deadline.
};

/// What native code asks of the runtime.
enum class Service : std::uint8_t {
  compile,           ///< The request's function has no code yet.
  poll,              ///< Collect, check the limits, and restart the function.
  compare,           ///< The `Order` of two terms' normal forms.
  compare_repeats,   ///< The same for a repeated variable; see `Compared::repeats`.
  compare_standing,  ///< The `Order` of two terms as they stand.
  race,              ///< A comparison's `Order`, or `unknown` if its rival wins; see race.hpp.
  compute,           ///< The symbol's built-in on root-stable terms, or `no_answer`.
  memoise,           ///< The result of the function on its arguments, remembered; see memo.hpp.
  normalise,         ///< The normal form of a term.
  copy,              ///< A root-stable copy of a node.
  offer,             ///< What a site's thunk has become, after the runtime's attempt at it.
  overdue,           ///< The deadline has passed. The argument may be a black hole. Never returns.
};

/// `subject` is a function or a symbol. A function's index alone is the request to compile it, so a
/// call through the table of code need not know whether the code is there yet.
constexpr std::uint64_t request(Service service, std::uint32_t subject, std::size_t arguments = 0) {
  return std::uint64_t{static_cast<std::uint8_t>(service)} << 56U | arguments << 32U | subject;
}

struct Registers {
  Word* heap = nullptr;
  Word* roots = nullptr;
  std::uint64_t poll_counter = 0;
  std::array<Word, register_arguments> arguments{};  ///< The first is also the result.
  void* entry_frame = nullptr;      ///< The native stack at the latest call from the runtime.
  void* stack_top = nullptr;        ///< Where the outermost such call starts that stack.
  const CodeEntry* code = nullptr;  ///< Indexed by `FunctionId`.
  Attempt attempt;
  const void* runtime = nullptr;     ///< `setjit_leave`.
  Word* nursery = nullptr;           ///< Nodes below this address are old.
  Node** remembered = nullptr;       ///< The top of a stack of old nodes that were overwritten.
  std::uint64_t* profile = nullptr;  ///< The counts that code compiled for a profile adds to.
  std::int64_t extra_steps = 0;      ///< The steps taken, less the work done.
  Alarms alarms;
  SiteTable sites;
};
static_assert(offsetof(Registers, arguments) == arch::arguments_offset &&
              offsetof(Registers, stack_top) == arch::stack_top_offset &&
              offsetof(Registers, attempt) == arch::attempt_offset);

extern "C" {
/// Calls generated code, on the machine's own stack.
void setjit_enter(Registers* registers, const void* code, std::uint64_t request);
/// Called like generated code; passes the request on to `setjit_serve`.
void setjit_leave();
/// Returns the code with which to go on, or null to return to the native caller.
const void* setjit_serve(Registers* registers, std::uint64_t request) noexcept;
/// As the code with which to go on: drops the native frames back to the latest `setjit_enter`.
void setjit_unwind();
/// Called like generated code. Notes where its caller stands, and goes on in the request's
/// function.
void setjit_attempt();
/// As the code with which to go on: drops the native frames, and returns from `setjit_attempt`.
void setjit_abandon_attempt();
}

}  // namespace setjit::runtime
