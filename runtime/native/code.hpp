#pragma once

#include <functional>
#include <span>
#include <stdexcept>

#include "runtime/native/bounds.hpp"
#include "runtime/native/registers.hpp"
#include "runtime/term/language.hpp"

namespace setjit::runtime {

/// Thrown where code cannot be compiled, or cannot run on this system.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Is called often while a large function is compiled, with the bytes that the work holds beyond
/// `Code::bytes`. It may throw, which leaves that function without code.
using CompileWatch = std::function<void(std::size_t bytes)>;

/// A call that native code has made.
struct PendingCall {
  std::function<Word&(std::size_t index)> argument;
  /// Makes a node. No term moves, but the arguments past the registers are lost.
  std::function<Word(std::uint32_t head, std::span<const Word> fields)> allocate;
};

/// A rule set's native code, which machines on several threads share.
class Code {
public:
  virtual ~Code() = default;

  virtual const Language& language() const = 0;
  /// Indexed by `FunctionId`. An entry is `setjit_leave` until its function is compiled.
  virtual const CodeEntry* table() const = 0;
  /// Indexed likewise: the symbol that a thunk with that head is a call of. The two differ once an
  /// outer goal has left the thunk in a lifted state.
  virtual const std::uint32_t* thunk_symbols() const = 0;
  /// About the memory that the states and the code take.
  virtual std::size_t bytes() const = 0;
  /// The most ticks that one pass through any function adds to the poll counter.
  virtual std::uint64_t most_ticks() const = 0;
  /// For a function that forces thunks.
  virtual std::uint32_t fields_of_thunk(FunctionId function) = 0;
  /// The function that takes a thunk with this head one step. None for a closure.
  virtual FunctionId stepping(std::uint32_t head) const = 0;
  /// The head of a receipt. Its function never has code; see evaluation/optimism.hpp.
  virtual FunctionId receipt() const = 0;

  /// For a call of a function without code. May do the start of its work instead of compiling it,
  /// and then gives the function that does the rest, and writes that one's arguments. Without
  /// a `watch` it builds no state: where it would have to, it gives none and changes no argument.
  virtual FunctionId follow_table(FunctionId function, const PendingCall& call,
                                  const CompileWatch& watch) = 0;
  /// Fills in the function's entry. Like `sample`, returns how long the caller waited for LLVM.
  virtual Seconds compile(FunctionId function, const CompileWatch& watch) = 0;
  /// Notes that a poll found the function running, which may replace its entry with faster code.
  virtual Seconds sample(FunctionId function) = 0;
};

}  // namespace setjit::runtime
