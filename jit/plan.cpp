#include "jit/plan.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

#include "automaton/runs.hpp"

namespace setjit::jit {
namespace {

Tuning settle_tuning(Tuning tuning, const automaton::Visibility& visibility, bool innermost) {
  if (innermost) {
    tuning.fuse_steps = tuning.cheap_calls = false;
  } else if (visibility.has_watched_sorts()) {
    // Here the moment of a step can decide between two normal forms, even through a shared subterm
    // of another sort. So what moves steps must not depend on the level.
    tuning.needed_first = tuning.fuse_steps = true;
    tuning.cheap_calls = false;
  }
  return tuning;
}

runtime::Language describe_language(const automaton::RuleBook& book,
                                    const automaton::Visibility& visibility, const Tuning& tuning,
                                    bool innermost) {
  runtime::Language language{.signature = &book.signature(), .innermost = innermost};
  for (std::uint32_t i = 0; i < book.signature().symbol_count(); ++i) {
    language.defined.push_back(book.is_defined(Symbol{i}));
  }
  if (tuning.counted_runs) language.counted = automaton::choose_counted(book);
  language.needs_second_look =
      !innermost && visibility.has_watched_sorts() &&
      std::ranges::any_of(book.rules(), [](const auto& rule) { return !rule.conditions.empty(); });
  return language;
}

}  // namespace

Plan::Plan(automaton::RuleSet rules, const Tuning& wanted, bool innermost)
    : book(std::move(rules), wanted.use_convergence && !innermost),
      visibility(book),
      tuning(settle_tuning(wanted, visibility, innermost)),
      language(describe_language(book, visibility, tuning, innermost)),
      strictness(book, visibility),
      speculation(book, visibility, language.counted),
      automaton(book, visibility),
      constants(book, language.counted),
      units(book.signature().symbol_count()),
      known_results(book.signature().symbol_count()) {
  for (std::uint32_t i = 0; i < book.signature().symbol_count(); ++i) {
    polymorphic_ |= info(Symbol{i}).result == runtime::any_sort;
  }
}

// A host can build an ill-sorted term through a polymorphic symbol, and that must not crash.
bool Plan::may_have_run(runtime::Sort sort) const {
  return language.counted && (polymorphic_ || sort == info(language.counted).result);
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

Unit Plan::entry(Symbol symbol, Mode mode) {
  if (mode == Mode::step) return Unit{book.signature().symbol_count() + symbol.index()};
  UnitInfo unit{.mode = mode, .symbol = symbol, .parameters = arguments_of(symbol)};
  if (mode == Mode::guess && speculation.fuel(symbol) != 0)
    unit.parameters.push_back(fuel_variable());
  return units.intern(unit);
}

Unit Plan::helper(UnitInfo::Kind kind) {
  UnitInfo unit{.kind = kind, .parameters = {node_variable()}};
  if (kind == UnitInfo::Kind::advance) unit.parameters.push_back(watch_variable());
  return units.intern(unit);
}

TermId Plan::fuse(automaton::Fusion& fusion, TermId term, bool is_needed) {
  if (!tuning.fuse_steps) return term;
  const auto start = std::chrono::steady_clock::now();
  const TermId fused = fusion.fuse(term, is_needed);
  fusing += std::chrono::steady_clock::now() - start;
  return fused;
}

const Table* Plan::table(Symbol symbol) {
  const auto [entry, added] = tables_.try_emplace(symbol);
  if (added && tuning.tables) {
    const auto start = std::chrono::steady_clock::now();
    entry->second = tabulate(*this, symbol);
    fusing += std::chrono::steady_clock::now() - start;
  }
  return entry->second ? &*entry->second : nullptr;
}

Unit Plan::stand_in(Unit unit) {
  const Symbol symbol{unit.index()};
  if (symbol.index() >= known_results.size() || info(symbol).arity() != 0) return unit;
  automaton::Fusion fusion(book, visibility, automaton);
  const TermId result = fuse(fusion, pool().apply(symbol), true);
  if (!constants.contains(result)) return unit;
  known_results[symbol.index()] = {constants.word(result), fusion.take_steps()};
  return helper(UnitInfo::Kind::known);
}

UnitInfo Plan::describe(Unit unit) {
  if (unit.index() >= units.first_interned()) return units[unit];
  const std::uint32_t symbols = book.signature().symbol_count();
  const Symbol symbol{unit.index() % symbols};
  if (unit.index() >= symbols) {
    return {
        .mode = Mode::step, .symbol = symbol, .parameters = {node_variable(), watch_variable()}};
  }
  UnitInfo pending{
      .kind = UnitInfo::Kind::pending, .symbol = symbol, .parameters = arguments_of(symbol)};
  if (!is_wide(symbol)) pending.term = pool().apply(symbol, pending.parameters);
  return pending;
}

// The role comes first, so that no symbol can take a name that LLVM reserves.
std::string Plan::name(Unit unit) {
  static constexpr std::array kinds{"",      "pending", "known",  "prepared",
                                    "climb", "settle",  "follow", "advance"};
  static constexpr std::array modes{"rewrite", "step", "guess"};
  const UnitInfo described = describe(unit);
  std::string text = described.kind == UnitInfo::Kind::match
                         ? modes[static_cast<std::size_t>(described.mode)]
                         : kinds[static_cast<std::size_t>(described.kind)];
  if (described.symbol) text += '.' + info(described.symbol).name;
  if (described.state) text += ".s" + std::to_string(described.state.index());
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, '?');
  return text + '.' + std::to_string(unit.index());
}

}  // namespace setjit::jit
