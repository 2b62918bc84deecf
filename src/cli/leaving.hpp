// An engine's end waits for the function that its optimiser is working on. That can take longer
// than the whole of a short run, and a program that is about to exit has no use for it.
#pragma once

#include <setjit/engine.hpp>

namespace setjit::cli {

/// Makes the engine's code outlive the engine, until `leave`.
void keep_code_until_exit(const Engine& engine);
/// Gives the status back, or exits with it at once if kept code is still being optimised. All
/// output must have been written.
int leave(int status);

}  // namespace setjit::cli
