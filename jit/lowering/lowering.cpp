#include "jit/lowering/lowering.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "automaton/analysis/choice.hpp"
#include "automaton/analysis/iterated_symbol.hpp"
#include "jit/lowering/rules/entry_lowering.hpp"
#include "jit/lowering/states/state_lowering.hpp"
#include "jit/lowering/states/walk_lowering.hpp"

namespace setjit::jit {
namespace {

Tuning tuning_that_is_safe(Tuning tuning, const automaton::AnalysedRules& rules) {
  const automaton::OrderSensitivity& sensitivity = rules.sensitivity;
  if (rules.book.order().rewrites_arguments_first()) {
    tuning.partial_evaluation = tuning.speculation = tuning.optimism = false;
  } else if (sensitivity.has_single_step_sorts()) {
    // Here the moment of a step can decide between two normal forms, even through a shared subterm
    // of another sort. So what moves steps must not depend on the level.
    if (!tuning.may_vary_steps) tuning.strictness = tuning.partial_evaluation = true;
    tuning.speculation = false;
  }
  tuning.optimism &= sensitivity.symbols_that_see_order().empty();
  return tuning;
}

runtime::Language describe_language(const automaton::AnalysedRules& rules, const Tuning& tuning) {
  const RuleBook& book = rules.book;
  runtime::Language language{.signature = &book.signature(), .order = book.order()};
  for (std::uint32_t i = 0; i < book.signature().symbol_count(); ++i) {
    language.defined.push_back(book.is_defined(Symbol{i}));
    if (book.order().rewrites_arguments_first())
      language.choices.push_back(automaton::is_choice(book, Symbol{i}));
  }
  if (tuning.iterated_symbol)
    language.iterated = automaton::choose_iterated(book, tuning.may_alternate);
  language.compares_after_each_step = rules.sensitivity.compares_after_each_step();
  language.rechecks_results =
      rules.sensitivity.has_single_step_sorts() &&
      std::ranges::any_of(book.rules(), [](const auto& rule) { return !rule.conditions.empty(); });
  return language;
}

}  // namespace

Lowering::Lowering(automaton::RuleSet rules, runtime::EvaluationOrder order, const Tuning& wanted)
    : profile_(rules),
      rules_(std::move(rules), order,
             wanted.shared_inspections && !order.rewrites_arguments_first()),
      tuning_(tuning_that_is_safe(wanted, rules_)),
      language_(describe_language(rules_, tuning_)),
      table_(rules_.book.signature().symbol_count()) {}

std::vector<FunctionId> Lowering::lower(FunctionId function, bool is_warm, const Declare& declare,
                                        const std::function<void()>& on_operation) {
  using Kind = FunctionInfo::Kind;
  const FunctionInfo info = functions_.describe(function);
  const bool is_single_stepped = rules_.sensitivity.takes_single_steps();
  Emitter ir(
      function, info.arity(),
      {.declare = declare,
       .on_operation = on_operation,
       .force = functions_.helper(Kind::force),
       .follow = is_single_stepped ? functions_.helper(Kind::follow) : FunctionId{},
       .symbols = matches_thunks() && tuning_.shared_inspections ? table_.symbols() : nullptr,
       .profile = tuning_.profile ? &profile_ : nullptr,
       .has_deadlines = tuning_.optimism || rules_.sensitivity.has_repeated_variables(),
       .hole = info.hole});
  const Context context{rules_.book,
                        calls_,
                        functions_,
                        constants_,
                        ir,
                        info,
                        is_warm || info.hole || info.kind == Kind::body};
  EntryLowering entry(context, precomputation_);
  switch (info.kind) {
    case Kind::match:
      if (StateLowering states(context, rules_, precomputation_, info); has_outgrown_budget(info)) {
        states.lower_rule_by_rule();
      } else {
        const std::size_t count = states.lower(
            info.extent == FunctionInfo::Extent::budget ? tuning_.states_per_function : 1);
        if (info.state) later_states_[info.symbol] += count;
      }
      break;
    case Kind::thunk:
      entry.thunk(info);
      break;
    case Kind::resume:
      entry.resume(info);
      break;
    case Kind::choice:
      entry.choice(info);
      break;
    case Kind::known:
      entry.known();
      break;
    case Kind::prepared:
      entry.prepared(info);
      break;
    case Kind::body:
      entry.body(info);
      break;
    case Kind::build:
      entry.build(info);
      break;
    case Kind::unwind:
      entry.unwind(function, info);
      break;
    case Kind::force:
      entry.force();
      break;
    case Kind::follow:
      entry.follow();
      break;
    case Kind::advance:
      entry.advance();
      break;
    case Kind::offer:
      entry.offer();
      break;
    case Kind::wait:
      lower_wait(context);
      break;
    case Kind::walk:
      throw runtime::Failure("a walk through the table has no code");
  }
  ir.finish();
  return ir.thunks_made();
}

// A profile counts inspections in native code only.
FunctionId Lowering::follow_table(FunctionId function, const runtime::PendingCall& call,
                                  const std::function<void()>& on_progress) {
  if (!tuning_.table_walks || tuning_.profile) return function;
  if (on_progress && has_outgrown_budget(functions_.describe(function))) return function;
  const std::size_t states_before = rules_.automaton.size();
  const FunctionId rest = walk_.follow(function, call, on_progress);
  if (on_progress) later_states_[walk_.symbol()] += rules_.automaton.size() - states_before;
  return rest;
}

// A large table is large too, but it has no more states than its patterns have symbols, and trying
// its rules one by one would be very slow.
bool Lowering::has_outgrown_budget(const FunctionInfo& function) {
  automaton::RewriteAutomaton& automaton = rules_.automaton;
  if (!function.state || function.extent == FunctionInfo::Extent::excursion ||
      automaton.bytes() < tuning_.automaton_bytes ||
      !automaton.can_go_rule_by_rule(function.state)) {
    return false;
  }
  std::size_t symbols = 0;
  for (const RuleId rule : rules_.book.rules_of(function.symbol))
    symbols += rules_.book[rule].pattern.size();
  return later_states_[function.symbol] > 4 * symbols || tuning_.automaton_bytes == 0;
}

FunctionId Lowering::stand_in(FunctionId function) {
  return precomputation_.find_result(Symbol{function.index()})
             ? functions_.helper(FunctionInfo::Kind::known)
             : function;
}

std::uint32_t Lowering::fields_of_thunk(FunctionId function) {
  const FunctionInfo info = functions_.describe(function);
  const bool is_closure =
      function.index() >= table_.first_added() && info.kind == FunctionInfo::Kind::thunk;
  return is_closure ? static_cast<std::uint32_t>(info.parameters.size())
                    : rules_.book.signature()[info.symbol].arity();
}

std::vector<Symbol> Lowering::defined_symbols() const {
  const RuleBook& book = rules_.book;
  std::vector<Symbol> users;
  std::vector<Symbol> built_in;
  for (std::uint32_t i = 0; i < book.signature().symbol_count(); ++i) {
    if (!book.is_defined(Symbol{i})) continue;
    const std::span<const RuleId> rules = book.rules_of(Symbol{i});
    (rules.empty() || book[rules.front()].built_in ? built_in : users).emplace_back(i);
  }
  users.insert(users.end(), built_in.begin(), built_in.end());
  return users;
}

std::vector<FunctionId> Lowering::entries(bool of_thunks) {
  const automaton::OrderSensitivity& sensitivity = rules_.sensitivity;
  std::vector<FunctionId> found;
  for (const Symbol symbol : defined_symbols()) {
    const runtime::SymbolInfo& info = rules_.book.signature()[symbol];
    // A constant is mostly folded into its callers, or its result is known.
    if (!of_thunks || info.arity() != 0) found.push_back(functions_.entry(symbol, Mode::force));
    if (of_thunks) found.push_back(CodeTable::forcing(symbol));
    const bool is_stepped =
        of_thunks ? sensitivity.takes_single_steps() : sensitivity.is_single_stepped(info.result);
    if (is_stepped && !language_.order.rewrites_arguments_first())
      found.push_back(table_.stepping(symbol));
  }
  return found;
}

FunctionId Lowering::prepare(const automaton::TermPool& pool, TermId term,
                             std::span<const TermId> variables) {
  FunctionInfo info{.kind = FunctionInfo::Kind::prepared};
  std::unordered_map<TermId, TermId> holes;
  for (const TermId variable : variables) {
    holes[variable] = Variables(rules_.book).hole(info.parameters.size());
    info.parameters.push_back(holes[variable]);
  }
  info.term = rules_.book.pool().copy(pool, term, holes);
  return functions_.intern(info);
}

void Lowering::extend(const automaton::RuleSet& grown) {
  const std::uint32_t before = rules_.book.signature().symbol_count();
  table_.add_symbols(grown.signature.symbol_count());
  rules_.book.extend(grown);
  rules_.strictness.extend();
  constants_.extend();
  for (std::uint32_t i = before; i < grown.signature.symbol_count(); ++i) {
    language_.defined.push_back(rules_.book.is_defined(Symbol{i}));
  }
}

}  // namespace setjit::jit
