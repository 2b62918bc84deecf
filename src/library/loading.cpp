#include "library/loading.hpp"

#include <algorithm>
#include <string>

#include "automaton/analysis/convergence.hpp"
#include "formats/first_order/declarations.hpp"
#include "library/access.hpp"
#include "runtime/builtins/table.hpp"

namespace setjit::detail {

namespace {

/// The rules, with the memoised symbols marked.
automaton::RuleSet with_memo(automaton::RuleSet rules, const Options& options) {
  if (!options.memo.empty() && options.strategy == Strategy::sabre) {
    throw Error("the strategy sabre cannot memoise");
  }
  for (const std::string& name : options.memo) {
    bool has_rules = false;
    for (const runtime::Symbol symbol : formats::find_symbols(rules.signature, name)) {
      const auto is_its_rule = [&](const automaton::Rule& rule) {
        return !rule.built_in && rules.pool.symbol(rule.lhs) == symbol;
      };
      runtime::SymbolInfo& info = rules.signature.edit(symbol);
      if (std::ranges::none_of(rules.rules, is_its_rule)) continue;
      if (info.arity() > automaton::most_unboxed_arguments ||
          (info.builtin != nullptr && info.builtin != &runtime::builtins::memo)) {
        throw Error(formats::quote(name) + " cannot be memoised: it is built in, or has over " +
                    std::to_string(automaton::most_unboxed_arguments) + " arguments");
      }
      info.builtin = &runtime::builtins::memo;
      has_rules = true;
    }
    if (!has_rules)
      throw Error(formats::quote(name) + " has no rules, so there is nothing to memoise");
  }
  return rules;
}

std::shared_ptr<jit::Session> open_session(const Options& options, const jit::Tuning& tuning) {
  const bool wants_quick = options.compiler == Compiler::quick;
  if (wants_quick && !jit::has_quick_compiler())
    throw Error("this build of setjit has no quick compiler; the compiler llvm makes all its code");
  return std::make_shared<jit::Session>(
      jit::Session::Options{wants_quick && tuning.quick_compiler, options.debug_symbols});
}

}  // namespace

runtime::EvaluationOrder order_of(Strategy strategy) {
  if (strategy == Strategy::innermost) return runtime::EvaluationOrder::innermost();
  return strategy == Strategy::lazy ? runtime::EvaluationOrder::lazy()
                                    : runtime::EvaluationOrder::outermost();
}

Loaded load_program(const Trs& trs, const Options& options, jit::Tuning tuning) {
  const Specification& read = Access::specification(trs);
  const automaton::RuleSet rules = read.syntax->runnable(read.rules, options);
  tuning.profile = options.profile;
  jit::Program::Options chosen{.session = open_session(options, tuning),
                               .tuning = tuning,
                               .order = order_of(options.strategy),
                               .background = options.background_thread,
                               .log = options.log};
  Loaded loaded{.program = std::make_shared<jit::Program>(with_memo(rules, options), chosen),
                .options = std::make_shared<Options>(options)};
  const bool may_prove = tuning.use_convergence && loaded.program->matches_thunks();
  if (may_prove && automaton::prove_convergent(rules)) {
    chosen.order = runtime::EvaluationOrder::any();
    loaded.program = std::make_shared<jit::Program>(with_memo(rules, options), chosen);
  } else if (tuning.parts && !loaded.program->symbols_that_see_order().empty() &&
             options.memo.empty() && options.compilation != Compilation::complete) {
    loaded.parts =
        std::make_shared<Parts>(rules, chosen, loaded.program->symbols_that_see_order(), may_prove);
  }
  if (options.log) {
    options.log("analysed " + std::to_string(automaton::numbered_rules(rules).size()) + " rules");
  }

  if (options.compilation == Compilation::complete && options.strategy != Strategy::sabre)
    loaded.program->compile_everything();
  return loaded;
}

}  // namespace setjit::detail
