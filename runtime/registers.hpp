// What native code and the runtime agree on, beyond the layout of terms.
//
// Every generated function takes the machine's `Registers`, the heap pointer, the top of the root
// stack, the meter, six arguments and a request, all in registers, and returns the first four with
// its result. Further arguments lie just past the heap pointer. `transfer.S` moves these
// values between the processor and the structure below.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "runtime/arch/x86_64.hpp"
#include "runtime/builtins/builtin.hpp"
#include "runtime/id.hpp"
#include "runtime/word.hpp"

namespace setjit::runtime {

/// A generated function. Those below the number of symbols rewrite that symbol's pending nodes.
using FunctionId = Id<struct FunctionKind>;
using CodeEntry = std::atomic<const void*>;

using arch::register_arguments;

/// The meter counts steps in its high bits and ticks in its low ones. On entry and on each round
/// of a loop, a function polls if any bit of `ticks_due` is set, and then adds ticks in proportion
/// to the memory that it may take. That is the only check in native code: heap and stacks have room
/// to spare for what can happen between two polls.
inline constexpr unsigned step_shift = 24;
inline constexpr std::uint64_t ticks_between_polls = 2048;
inline constexpr std::uint64_t ticks_due = (1U << step_shift) - ticks_between_polls;

/// What native code asks of the runtime.
enum class Service : std::uint8_t {
  compile,           ///< The request's unit has no code yet.
  poll,              ///< Collect, check the limits, and go on at the start of the unit.
  compare,           ///< The `Order` of two terms' normal forms.
  compare_standing,  ///< The `Order` of two terms as they stand.
  compute,           ///< The symbol's built-in on root-stable terms, or `no_answer`.
  fail,              ///< Stop with the symbol's message.
  copy,              ///< A settled copy of a node.
};

/// `subject` is a unit or a symbol. A bare unit is the request to compile it, so that a call
/// through the table of code need not know whether the code is there.
constexpr std::uint64_t request(Service service, std::uint32_t subject, std::size_t arguments = 0) {
  return std::uint64_t{static_cast<std::uint8_t>(service)} << 56U | arguments << 32U | subject;
}

struct Registers {
  Word* heap = nullptr;
  Word* roots = nullptr;
  std::uint64_t poll_counter = 0;
  std::array<Word, register_arguments> arguments{};  ///< The first is also the result.
  void* entry_frame = nullptr;      ///< The native stack at the latest call from the runtime.
  void* stack_top = nullptr;        ///< Where it starts, while `entry_frame` is null.
  const CodeEntry* code = nullptr;  ///< By unit.
  const void* runtime = nullptr;    ///< `setjit_leave`.
  Word* nursery = nullptr;          ///< Nodes below this address are old.
  Node** remembered = nullptr;      ///< The top of a stack of old nodes that were overwritten.
};
static_assert(offsetof(Registers, arguments) == 24 && offsetof(Registers, stack_top) == 80,
              "transfer.S has these offsets");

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
