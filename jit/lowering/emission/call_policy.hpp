// How a call in a right-hand side is made: which arguments its caller forces, and whether it may be
// speculated, specialised or folded into a closure. The analyses say what is safe, and the tuning
// says what is wanted. This class is where the two meet.
#pragma once

#include <algorithm>
#include <cstddef>
#include <unordered_map>
#include <vector>

#include "automaton/analysis/function_summary.hpp"
#include "automaton/analysis/speculation.hpp"
#include "automaton/analysis/strictness.hpp"
#include "jit/lowering/emission/variables.hpp"
#include "jit/tuning.hpp"
#include "runtime/term/language.hpp"

namespace setjit::jit {

class CallPolicy {
public:
  CallPolicy(RuleBook& book, const automaton::OrderSensitivity& sensitivity,
             const automaton::Strictness& strictness, const runtime::Language& language,
             const Tuning& tuning)
      : book_(book),
        sensitivity_(sensitivity),
        strictness_(strictness),
        speculation_(book, sensitivity, language.iterated),
        tuning_(tuning),
        language_(language) {}

  /// Whether a call of this symbol goes through `FunctionInfo::Kind::choice`.
  bool is_choice(Symbol symbol) const { return language_.is_choice(symbol.index()); }
  const Tuning& tuning() const { return tuning_; }
  runtime::EvaluationOrder order() const { return language_.order; }
  bool may_meet_thunks() const { return !order().rewrites_arguments_first() || has_choices_; }

  /// Whether a caller forces this argument before a call in `Mode::force`.
  bool is_passed_forced(Symbol symbol, std::size_t argument) const {
    if (language_.is_eager(symbol.index(), argument)) return true;
    return !is_choice(symbol) && tuning_.strictness && strictness_.needs(symbol, argument);
  }
  /// Whether a stuck call has this argument forced. That does not depend on the tuning.
  bool is_needed(Symbol symbol, std::size_t argument) const {
    return strictness_.needs(symbol, argument);
  }
  /// Whether forcing `term` is certain to force its subterm `part`.
  bool is_needed_in(TermId term, TermId part) const;
  bool forces_needed_early() const { return tuning_.strictness; }

  bool speculates(Symbol symbol) { return tuning_.speculation && speculation_.is_cheap(symbol); }
  bool takes_exponents(Symbol speculated) { return speculation_.takes_exponents(speculated); }
  bool builds_nodes(Symbol speculated) { return speculation_.builds_nodes(speculated); }
  /// For a speculative call. Zero for a symbol that takes none.
  std::uint32_t fuel(Symbol symbol) { return speculation_.fuel(symbol); }

  /// Whether a call of this symbol is a site, where it would otherwise be a thunk.
  bool attempts(Symbol symbol) const;
  /// Whether its calls under a constructor are made in a loop; see `FunctionInfo::hole`.
  bool may_fill(Symbol symbol);
  /// Whether a call of this symbol is a helper's stream, whose rest may have no end.
  bool is_stream(Symbol symbol) const {
    return symbol && language_.is_by_need(symbol.index()) &&
           book_.signature()[symbol].result == runtime::any_sort;
  }
  /// Whether one thunk may stand for a call of this symbol and the calls inside it.
  bool may_close_over(Symbol symbol) const {
    return tuning_.partial_evaluation &&
           !sensitivity_.is_inspected(book_.signature()[symbol].result);
  }
  bool may_specialise(Symbol symbol);
  /// Counts a function for calls that are known to have this shape. False once there are too many.
  bool admit_specialisation(Symbol symbol, TermId shape);
  const automaton::FunctionSummary& summary(Symbol symbol) {
    return summaries_.try_emplace(symbol, book_, symbol).first->second;
  }

private:
  RuleBook& book_;
  const automaton::OrderSensitivity& sensitivity_;
  const automaton::Strictness& strictness_;
  automaton::Speculation speculation_;
  const Tuning& tuning_;
  const runtime::Language& language_;
  bool has_choices_ = std::ranges::count(language_.choices, true) != 0;
  std::unordered_map<Symbol, automaton::FunctionSummary> summaries_;
  std::unordered_map<Symbol, std::vector<TermId>> specialisations_;
};

}  // namespace setjit::jit
