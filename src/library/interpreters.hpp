#pragma once

#include <cstddef>
#include <optional>

#include "automaton/construction/match_automaton.hpp"
#include "automaton/interpreters/instances.hpp"
#include "automaton/interpreters/step.hpp"
#include "automaton/interpreters/tracer.hpp"
#include "library/store.hpp"

namespace setjit::detail {

namespace interpreters = automaton::interpreters;

/// What one engine needs to rewrite without native code. Each part is made on first use.
class Interpreters {
public:
  Interpreters(Store& store, const runtime::Language& language, const Options& options);

  /// `observer` may be empty.
  Word sabre(Word term, interpreters::Budget& budget, const interpreters::Observer& observer);
  /// Follows the strategy of the engine's native code.
  Word trace(Word term, interpreters::Budget& budget, const interpreters::Observer& observer);

  /// Whether symbols have been added to `store` that these rules lack.
  bool is_behind(const Store& store) const {
    return rules_.signature.symbol_count() < store.symbol_count();
  }
  interpreters::Terms& terms() { return terms_; }
  interpreters::Instances& instances() { return instances_; }
  std::size_t sabre_states() const { return sabre_automaton_ ? sabre_automaton_->size() : 0; }

private:
  const automaton::RuleSet rules_;
  runtime::EvaluationOrder order_;
  interpreters::Terms terms_;
  interpreters::Instances instances_;
  std::optional<automaton::MatchAutomaton> sabre_automaton_;
  std::optional<automaton::AnalysedRules> traced_rules_;
};

}  // namespace setjit::detail
