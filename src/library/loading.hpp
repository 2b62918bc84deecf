// From the host's `Options` to a compiled program.
#pragma once

#include <memory>

#include <setjit/engine.hpp>

#include "automaton/rules/rule_set.hpp"
#include "jit/tiers/program.hpp"
#include "library/parts.hpp"

namespace setjit::detail {

/// The code of an engine, which its forks share.
struct Loaded {
  std::shared_ptr<jit::Program> program;
  std::shared_ptr<Parts> parts;  ///< Null where no term could gain by it.
  std::shared_ptr<const Options> options;

  bool is_optimising() const {
    return (program && program->is_optimising()) || (parts && parts->is_optimising());
  }
};

/// Analyses the rules. It compiles them only for `Compilation::complete`.
Loaded load_program(const Trs& trs, const Options& options, jit::Tuning tuning);

/// What a strategy means, before any proof of convergence.
runtime::EvaluationOrder order_of(Strategy strategy);

}  // namespace setjit::detail
