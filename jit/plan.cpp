#include "jit/plan.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

#include "automaton/analysis/iterated_symbol.hpp"

namespace setjit::jit {
namespace {

Tuning settle_tuning(Tuning tuning, const automaton::OrderSensitivity& sensitivity,
                     bool innermost) {
  if (innermost) {
    tuning.partial_evaluation = tuning.speculation = false;
  } else if (sensitivity.has_watched_sorts()) {
    // Here the moment of a step can decide between two normal forms, even through a shared subterm
    // of another sort. So what moves steps must not depend on the level.
    tuning.strictness = tuning.partial_evaluation = true;
    tuning.speculation = false;
  }
  return tuning;
}

runtime::Language describe_language(const automaton::RuleBook& book,
                                    const automaton::OrderSensitivity& sensitivity,
                                    const Tuning& tuning, bool innermost) {
  runtime::Language language{.signature = &book.signature(), .innermost = innermost};
  for (std::uint32_t i = 0; i < book.signature().symbol_count(); ++i) {
    language.defined.push_back(book.is_defined(Symbol{i}));
  }
  if (tuning.iterated_symbol) language.iterated = automaton::choose_iterated(book);
  language.rechecks_results =
      !innermost && sensitivity.has_watched_sorts() &&
      std::ranges::any_of(book.rules(), [](const auto& rule) { return !rule.conditions.empty(); });
  return language;
}

}  // namespace

Plan::Plan(automaton::RuleSet rules, const Tuning& wanted, bool innermost)
    : book(std::move(rules), wanted.use_convergence && !innermost),
      sensitivity(book),
      tuning(settle_tuning(wanted, sensitivity, innermost)),
      language(describe_language(book, sensitivity, tuning, innermost)),
      strictness(book, sensitivity),
      speculation(book, sensitivity, language.iterated),
      automaton(book, sensitivity),
      constants(book, language.iterated),
      units(book.signature().symbol_count()),
      known_results(book.signature().symbol_count()) {
  for (std::uint32_t i = 0; i < book.signature().symbol_count(); ++i) {
    polymorphic_ |= info(Symbol{i}).result == runtime::any_sort;
  }
}

// A host can build an ill-sorted term through a polymorphic symbol, and that must not crash.
bool Plan::may_have_exponent(runtime::Sort sort) const {
  return language.iterated && (polymorphic_ || sort == info(language.iterated).result);
}

std::string Plan::variable_name(TermId variable) const {
  const auto position = book.position_of(variable);
  if (!position) return book.pool().text(variable).substr(1);
  return book.positions().depth(*position) > 16 ? "at.deep"
                                                : "at." + book.positions().name(*position);
}

std::vector<TermId> Plan::arguments_of(Symbol symbol) {
  if (is_wide(symbol)) return {box_at(automaton::root_position)};
  std::vector<TermId> variables(info(symbol).arity());
  for (std::uint32_t i = 0; i < variables.size(); ++i) variables[i] = book.argument_variable(i);
  return variables;
}

FunctionId Plan::entry(Symbol symbol, Mode mode) {
  if (mode == Mode::step) return FunctionId{book.signature().symbol_count() + symbol.index()};
  FunctionInfo unit{.mode = mode, .symbol = symbol, .parameters = arguments_of(symbol)};
  if (mode == Mode::speculate && speculation.fuel(symbol) != 0)
    unit.parameters.push_back(fuel_variable());
  return units.intern(unit);
}

FunctionId Plan::helper(FunctionInfo::Kind kind) {
  FunctionInfo unit{.kind = kind, .parameters = {node_variable()}};
  if (kind == FunctionInfo::Kind::advance) unit.parameters.push_back(watch_variable());
  return units.intern(unit);
}

TermId Plan::evaluate(automaton::PartialEvaluator& evaluator, TermId term, bool is_needed) {
  if (!tuning.partial_evaluation) return term;
  const auto start = std::chrono::steady_clock::now();
  const TermId fused = evaluator.evaluate(term, is_needed);
  evaluating += std::chrono::steady_clock::now() - start;
  return fused;
}

const Table* Plan::table(Symbol symbol) {
  const auto [entry, added] = tables_.try_emplace(symbol);
  if (added && tuning.tables) {
    const auto start = std::chrono::steady_clock::now();
    entry->second = tabulate(*this, symbol);
    evaluating += std::chrono::steady_clock::now() - start;
  }
  return entry->second ? &*entry->second : nullptr;
}

FunctionId Plan::stand_in(FunctionId unit) {
  const Symbol symbol{unit.index()};
  if (symbol.index() >= known_results.size() || info(symbol).arity() != 0) return unit;
  automaton::PartialEvaluator evaluator(book, sensitivity, automaton);
  const TermId result = evaluate(evaluator, pool().apply(symbol), true);
  if (!constants.contains(result)) return unit;
  known_results[symbol.index()] = {constants.word(result), evaluator.take_steps()};
  return helper(FunctionInfo::Kind::known);
}

FunctionInfo Plan::describe(FunctionId unit) {
  if (unit.index() >= units.first_interned()) return units[unit];
  const std::uint32_t symbols = book.signature().symbol_count();
  const Symbol symbol{unit.index() % symbols};
  if (unit.index() >= symbols) {
    return {
        .mode = Mode::step, .symbol = symbol, .parameters = {node_variable(), watch_variable()}};
  }
  FunctionInfo thunk{
      .kind = FunctionInfo::Kind::thunk, .symbol = symbol, .parameters = arguments_of(symbol)};
  if (!is_wide(symbol)) thunk.term = pool().apply(symbol, thunk.parameters);
  return thunk;
}

// The role comes first, so that no symbol can take a name that LLVM reserves.
std::string Plan::name(FunctionId unit) {
  static constexpr std::array kinds{"",      "pending", "known",  "prepared",
                                    "climb", "settle",  "follow", "advance"};
  static constexpr std::array modes{"rewrite", "step", "guess"};
  const FunctionInfo described = describe(unit);
  std::string text = described.kind == FunctionInfo::Kind::match
                         ? modes[static_cast<std::size_t>(described.mode)]
                         : kinds[static_cast<std::size_t>(described.kind)];
  if (described.symbol) text += '.' + info(described.symbol).name;
  if (described.state) text += ".s" + std::to_string(described.state.index());
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, '?');
  return text + '.' + std::to_string(unit.index());
}

}  // namespace setjit::jit
