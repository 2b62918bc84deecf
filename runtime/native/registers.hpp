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

/// The poll counter holds the steps taken in its high bits, and *ticks* in its low ones. On entry
/// and on each round of a loop, a function polls if any bit of `ticks_due` is set, and then adds
/// ticks in proportion to the memory that it may take. That is the only check in native code: the
/// heap and the stacks have room to spare for all that can happen between two polls.
inline constexpr unsigned step_shift = 24;
/// A poll takes about as long as some tens of steps, so polls cost a percent or two at this rate.
inline constexpr std::uint64_t ticks_between_polls = 2048;
inline constexpr std::uint64_t ticks_due = (1U << step_shift) - ticks_between_polls;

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
  void* entry_frame = nullptr;       ///< The native stack at the latest call from the runtime.
  void* stack_top = nullptr;         ///< Where the outermost such call starts that stack.
  const CodeEntry* code = nullptr;   ///< Indexed by `FunctionId`.
  const void* runtime = nullptr;     ///< `setjit_leave`.
  Word* nursery = nullptr;           ///< Nodes below this address are old.
  Node** remembered = nullptr;       ///< The top of a stack of old nodes that were overwritten.
  std::uint64_t* profile = nullptr;  ///< The counts that code compiled for a profile adds to.
};
static_assert(offsetof(Registers, arguments) == arch::arguments_offset &&
              offsetof(Registers, stack_top) == arch::stack_top_offset);

extern "C" {
/// Calls generated code, on the machine's own stack.
void setjit_enter(Registers* registers, const void* code, std::uint64_t request);
/// Called like generated code; passes the request on to `setjit_serve`.
void setjit_leave();
/// Returns the code with which to go on, or null to return to the native caller.
const void* setjit_serve(Registers* registers, std::uint64_t request) noexcept;
/// As the code with which to go on: drops the native frames back to the latest `setjit_enter`.
void setjit_unwind();
}

}  // namespace setjit::runtime
