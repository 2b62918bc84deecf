// Faster code for the terms that reach only a part of the rules.
//
// One rule that can tell in which order steps are taken slows all code down, though most terms may
// never reach it. So a term is rewritten by another program, compiled on first use, if the rules
// that it can reach
//
//   - are proved convergent, so that patterns may force what they look at; or else
//   - cannot tell the order, so that steps may be taken ahead.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "automaton/analysis/reachability.hpp"
#include "jit/tiers/program.hpp"
#include "runtime/term/language.hpp"

namespace setjit::detail {

/// Forks share it.
class Parts {
public:
  /// `seeing_order` is as in `OrderSensitivity`, for all the rules. With `may_prove`, a part may be
  /// proved convergent.
  Parts(automaton::RuleSet rules, jit::Program::Options options,
        std::vector<runtime::Symbol> seeing_order, bool may_prove);

  /// The program for terms whose calls have these symbols, which are sorted. Null for the whole
  /// one.
  jit::Program* program_for(const std::vector<runtime::Symbol>& calls);
  /// As `Program::extend`. A late constructor may stand in any term.
  void extend(const automaton::RuleSet& grown);
  std::size_t state_count();
  bool is_optimising();

private:
  bool is_convergent(const std::vector<runtime::Symbol>& calls);
  automaton::RuleSet rules_blind_to_order() const;

  automaton::RuleSet rules_;
  jit::Program::Options options_;
  automaton::Reachability reachability_;
  std::vector<bool> may_see_order_;  ///< By symbol.
  bool may_prove_;
  std::mutex mutex_;
  std::vector<std::vector<bool>> proved_;  ///< Sets of symbols, each closed under the rules.
  std::vector<std::vector<runtime::Symbol>> refused_;  ///< Calls that no proof was found for.
  std::vector<std::vector<bool>> refused_parts_;       ///< What those reach.
  std::unique_ptr<jit::Program> convergent_;
  std::unique_ptr<jit::Program> blind_to_order_;
};

/// The symbols with rules in the parts of an interned term that are not known to be normal.
void add_calls(std::vector<runtime::Symbol>& calls, const runtime::Language& language,
               runtime::Word term);

}  // namespace setjit::detail
