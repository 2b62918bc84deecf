// LLVM's failures as exceptions.
//
// LLVM is built without exceptions, so a `std::bad_alloc` passes through it with no clean-up, and
// leaves the objects in use unfit even to be destroyed. The first defence is to call LLVM only when
// the memory is there. Should another thread take it meanwhile, those objects are leaked.
#pragma once

#include <new>
#include <utility>

#include <llvm/Support/Error.h>

#include "runtime/native/code.hpp"

namespace setjit::jit {

inline void check(llvm::Error error) {
  if (error) throw runtime::Failure("LLVM: " + llvm::toString(std::move(error)));
}

template <class T>
T take(llvm::Expected<T> expected) {
  check(expected.takeError());
  return std::move(*expected);
}

/// Runs `work`. If that runs out of memory, the `unique_ptr`s give up their objects.
template <class Work, class... Owners>
auto abandon_on_bad_alloc(const Work& work, Owners&... owners) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    (static_cast<void>(owners.release()), ...);  // NOLINT(bugprone-unused-return-value)
    throw;
  }
}

}  // namespace setjit::jit
