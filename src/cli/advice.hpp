#pragma once

#include <setjit/engine.hpp>

namespace setjit::cli {

/// To be called on progress. Where rewriting has gone one step at a time for a second, it names the
/// strategy `lazy`: once in a process, and only on a terminal.
void advise_if_slow(const Engine& engine, const Statistics& so_far);

}  // namespace setjit::cli
