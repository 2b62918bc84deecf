// Functions made for one shape of term, so that the shape is in the code and not on the heap.

#include <algorithm>

#include "jit/lowering/term_lowering.hpp"

namespace setjit::jit {
namespace {

constexpr std::size_t most_captured = 24;
constexpr std::size_t most_specialisations = 24;
constexpr std::uint32_t deepest_known = 3;

}  // namespace

/// The values from which some terms can be rebuilt elsewhere: those that they have been given, and
/// those that they share with anything outside them.
std::vector<TermId> TermLowering::captured_by(const std::vector<TermId>& roots) const {
  std::unordered_map<TermId, std::uint32_t> inner_uses;
  for (const TermId root : roots) inner_uses[root] = uses_.at(root);
  std::vector<TermId> captured;
  for (const std::vector<TermId> terms = down_to_given(roots);
       const TermId term : llvm::reverse(terms)) {
    if (!inner_uses.contains(term) || plan_->constants.contains(term)) continue;
    if (is_given(term) || inner_uses[term] < uses_.at(term)) {
      captured.push_back(term);
    } else {
      for (const TermId argument : plan_->pool().arguments(term)) ++inner_uses[argument];
    }
  }
  return captured;
}

/// One pending node for a call and all that would be allocated inside it.
std::optional<TermLowering::Recipe> TermLowering::closure(TermId term) {
  automaton::TermPool& pool = plan_->pool();
  const auto takes_memory = [&](TermId part) {
    while (is_private(part) && pool.symbol(part) == plan_->language.iterated)
      part = pool.arguments(part)[0];
    return is_private(part);
  };
  if (!plan_->tuning.partial_evaluation || !plan_->book.is_call(term) ||
      plan_->sensitivity.is_looked_into(plan_->info(pool.symbol(term)).result) ||
      std::ranges::none_of(pool.arguments(term), takes_memory)) {
    return std::nullopt;
  }
  Recipe recipe{.parts = captured_by({term})};
  if (recipe.parts.size() > most_captured) return std::nullopt;

  FunctionInfo unit{.kind = FunctionInfo::Kind::thunk, .symbol = pool.symbol(term)};
  std::unordered_map<TermId, TermId> holes;
  for (const TermId part : recipe.parts) {
    holes[part] = unit.parameters.emplace_back(plan_->hole(unit.parameters.size()));
  }
  unit.term = pool.copy(pool, term, holes);
  recipe.unit = plan_->units.intern(unit);
  return recipe;
}

/// Enters a symbol's automaton with part of the call known: the constructors that it would inspect,
/// and the branches of a choice, of which only the chosen one is then built or rewritten.
std::optional<TermLowering::Recipe> TermLowering::specialisation(TermId call) {
  automaton::TermPool& pool = plan_->pool();
  const Symbol head = pool.symbol(call);
  // A unit that gives up checks its conditions again, so they must take no steps of their own.
  const auto is_open = [&](TermId part) { return is_private(part); };
  if (!plan_->tuning.partial_evaluation || plan_->is_wide(head) || repeats_ != nullptr ||
      plan_->info(head).builtin != nullptr || std::ranges::none_of(pool.arguments(call), is_open) ||
      plan_->summary(head).calls_in_conditions) {
    return std::nullopt;
  }

  FunctionInfo unit{.symbol = head};
  Recipe recipe;
  std::vector<TermId> known = arguments(call);
  std::vector<TermId> branches;
  const automaton::FunctionSummary& summary = plan_->summary(head);
  for (std::uint32_t i = 0; i < known.size(); ++i) {
    const Position position = plan_->book.positions().child(automaton::root_position, i);
    if (summary.chooses && is_private(known[i]) && !summary.inspected.contains(position) &&
        !summary.tested.contains(position)) {
      branches.push_back(std::exchange(known[i], TermId{}));
    } else {
      known[i] = known_part(known[i], head, position, unit, recipe);
    }
  }
  std::unordered_map<TermId, TermId> holes;
  for (const TermId part : captured_by(branches)) {
    holes[part] = unit.parameters.emplace_back(plan_->hole(unit.parameters.size()));
    recipe.parts.push_back(part);
  }
  for (auto branch = branches.begin(); TermId & argument : known) {
    if (!argument) argument = pool.copy(pool, *branch++, holes);
  }
  if (known == plan_->arguments_of(head) || recipe.parts.size() > most_captured)
    return std::nullopt;

  unit.term = pool.apply(head, known);
  std::vector<TermId>& made = plan_->specialisations[head];
  if (!summary.chooses && std::ranges::find(made, unit.term) == made.end()) {
    if (made.size() == most_specialisations) return std::nullopt;
    made.push_back(unit.term);
  }
  recipe.unit = plan_->units.intern(unit);
  return recipe;
}

/// The constructors at the top of an argument, over the variables of the positions below them.
TermId TermLowering::known_part(TermId term, Symbol head, Position position, FunctionInfo& unit,
                                Recipe& recipe) {
  const Symbol symbol = plan_->pool().symbol(term);
  automaton::Positions& positions = plan_->book.positions();
  if (!is_private(term) || plan_->book.is_call(term) || symbol == plan_->language.iterated ||
      plan_->is_wide(symbol) || positions.depth(position) > deepest_known ||
      !plan_->summary(head).inspected.contains(position)) {
    recipe.parts.push_back(term);
    return unit.parameters.emplace_back(plan_->book.variable_at(position));
  }
  std::vector<TermId> known = arguments(term);
  for (std::uint32_t i = 0; i < known.size(); ++i) {
    known[i] = known_part(known[i], head, positions.child(position, i), unit, recipe);
  }
  return plan_->pool().apply(symbol, known);
}

}  // namespace setjit::jit
