#pragma once

#include <utility>

#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/analysis/strictness.hpp"
#include "automaton/rewriting/rewrite_automaton.hpp"

namespace setjit::automaton {

/// What decides the steps of a rewrite and their order. Native code and the tracer both follow it.
/// It grows with use, so one thread at a time may use it.
struct AnalysedRules {
  AnalysedRules(RuleSet rules, EvaluationOrder order, bool share_inspections = true)
      : book(std::move(rules), order), automaton(book, sensitivity, share_inspections) {}

  RuleBook book;
  const OrderSensitivity sensitivity{book};
  Strictness strictness{book, sensitivity};
  RewriteAutomaton automaton;
};

}  // namespace setjit::automaton
