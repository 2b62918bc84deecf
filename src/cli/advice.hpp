// What the program says, unasked, of a rewrite that goes badly.
#pragma once

#include <functional>
#include <string_view>

#include <setjit/engine.hpp>

#include "cli/setup.hpp"

namespace setjit::cli {

/// To be called on progress. Where rewriting has gone one step at a time for a second, it names the
/// strategy `lazy`: once in a process, and only on a terminal.
void advise_if_slow(const Engine& engine, const Statistics& so_far);

/// After a term has reached a limit: rewrites it again for a moment, with counts, and names the
/// rules that fired most. `whole_profile` is what the user can ask for to see all counts.
void report_busiest_rules(const Setup& setup, const Trs& trs, std::string_view whole_profile,
                          const std::function<Term(Engine&)>& build_term);

}  // namespace setjit::cli
