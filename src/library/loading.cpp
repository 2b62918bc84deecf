#include "library/loading.hpp"

#include <string>

#include "automaton/analysis/convergence.hpp"

namespace setjit::detail {

automaton::PatternView view_of(Strategy strategy) {
  return strategy == Strategy::lazy ? automaton::PatternView::root_stable
                                    : automaton::PatternView::as_it_stands;
}

std::shared_ptr<jit::Program> load_program(const automaton::RuleSet& rules, const Options& options,
                                           jit::Tuning tuning) {
  tuning.profile = options.profile;
  jit::Program::Options chosen{.tuning = tuning,
                               .view = view_of(options.strategy),
                               .innermost = options.strategy == Strategy::innermost,
                               .debug_symbols = options.debug_symbols,
                               .background = options.background_thread,
                               .log = options.log};
  auto program = std::make_shared<jit::Program>(rules, chosen);
  if (tuning.use_convergence && !chosen.innermost && program->matches_thunks() &&
      automaton::prove_convergent(rules)) {
    chosen.view = automaton::PatternView::proved_convergent;
    program = std::make_shared<jit::Program>(rules, chosen);
  }
  if (options.log) {
    options.log("analysed " + std::to_string(automaton::numbered_rules(rules).size()) + " rules");
  }

  if (options.strategy == Strategy::sabre) return program;
  if (options.compilation == Compilation::ahead) program->compile_ahead();
  if (options.compilation == Compilation::complete) program->compile_everything();
  return program;
}

}  // namespace setjit::detail
