// Faster code for the terms that reach only a convergent part of the rules.
//
// Where the whole rule set is proved convergent, its one program forces what its patterns look at.
// One rule that loops spoils that proof, though most terms may never reach it. So the proof is
// tried again on the rules that each term can reach, and if it holds, the term is rewritten by a
// second program.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "automaton/analysis/reachability.hpp"
#include "jit/tiers/program.hpp"
#include "runtime/term/language.hpp"

namespace setjit::detail {

/// Forks share it.
class ConvergentParts {
public:
  ConvergentParts(automaton::RuleSet rules, jit::Program::Options options);

  /// The second program, if it may rewrite terms whose calls have these symbols. Otherwise null.
  jit::Program* program_for(const std::vector<runtime::Symbol>& calls);
  /// As `Program::extend`. A late constructor may stand in any term.
  void extend(const automaton::RuleSet& grown);
  std::size_t state_count();
  bool is_optimising();

private:
  automaton::RuleSet rules_;
  jit::Program::Options options_;
  automaton::Reachability reachability_;
  std::mutex mutex_;
  std::vector<std::vector<bool>> proved_;  ///< Sets of symbols, each closed under the rules.
  std::vector<std::vector<runtime::Symbol>> refused_;  ///< Calls that no proof was found for.
  std::unique_ptr<jit::Program> program_;
};

/// The symbols with rules in the parts of an interned term that are not known to be normal.
void add_calls(std::vector<runtime::Symbol>& calls, const runtime::Language& language,
               runtime::Word term);

}  // namespace setjit::detail
