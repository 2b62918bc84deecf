// Between the host's `Limits` and `Stopped`, and the runtime's `Bounds` and `OutOfBounds`.
#pragma once

#include <setjit/engine.hpp>
#include <setjit/error.hpp>

#include "runtime/native/bounds.hpp"

namespace setjit::detail {

/// Throws an `Error` for limits that make no sense.
runtime::Bounds as_bounds(const Limits& limits);
Stopped as_stopped(const runtime::OutOfBounds& reached, const Limits& limits);
/// Stands for a `std::bad_alloc`, and names the system's limit that is the likely cause.
Stopped out_of_memory();

}  // namespace setjit::detail
