// From the host's `Options` to a compiled program.
#pragma once

#include <memory>

#include <setjit/engine.hpp>

#include "automaton/rules/rule_set.hpp"
#include "jit/program.hpp"

namespace setjit::detail {

/// Analyses the rules, and compiles as much of them as `options.compilation` asks for.
std::shared_ptr<jit::Program> load_program(const automaton::RuleSet& rules, const Options& options,
                                           jit::Tuning tuning);

/// What a pattern sees under a strategy, before any proof of convergence.
automaton::PatternView view_of(Strategy strategy);

}  // namespace setjit::detail
