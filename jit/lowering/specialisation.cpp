// Functions made for one shape of term, so that the shape is in the code and not on the heap.

#include <algorithm>

#include "jit/lowering/term_lowering.hpp"

namespace setjit::jit {
namespace {

/// With more values than this, a closure saves little over the nodes that it stands for.
constexpr std::size_t most_captured = 24;
/// Constructors deeper in an argument are built after all, as few patterns read so far.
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
    if (!inner_uses.contains(term) || constants_.contains(term)) continue;
    if (is_given(term) || inner_uses[term] < uses_.at(term)) {
      captured.push_back(term);
    } else {
      for (const TermId argument : book_.pool().arguments(term)) ++inner_uses[argument];
    }
  }
  return captured;
}

/// A closure: one thunk for a call and all that would be allocated inside it.
std::optional<TermLowering::Recipe> TermLowering::closure(TermId term) {
  automaton::TermPool& pool = book_.pool();
  const auto takes_memory = [&](TermId part) {
    while (is_private(part) && pool.symbol(part) == constants_.iterated())
      part = pool.arguments(part)[0];
    return is_private(part);
  };
  if (!book_.is_call(term) || !calls_.may_close_over(pool.symbol(term)) ||
      std::ranges::none_of(pool.arguments(term), takes_memory)) {
    return std::nullopt;
  }
  Recipe recipe{.parts = captured_by({term})};
  if (recipe.parts.size() > most_captured) return std::nullopt;

  FunctionInfo info{.kind = FunctionInfo::Kind::thunk, .symbol = pool.symbol(term)};
  std::unordered_map<TermId, TermId> holes;
  for (const TermId part : recipe.parts) {
    holes[part] = info.parameters.emplace_back(variables_.hole(info.parameters.size()));
  }
  info.term = pool.copy(pool, term, holes);
  recipe.function = functions_.intern(info);
  return recipe;
}

/// For the innermost strategy. The branches are rebuilt in the callee from the values that are at
/// hand, and share nothing else with the caller, who would have to rewrite it first.
TermLowering::Recipe TermLowering::choice(TermId call) {
  automaton::TermPool& pool = book_.pool();
  FunctionInfo info{.kind = FunctionInfo::Kind::choice, .symbol = pool.symbol(call)};
  Recipe recipe{.parts = {pool.arguments(call)[0]}};
  const std::vector<TermId> branches(pool.arguments(call).begin() + 1, pool.arguments(call).end());
  std::unordered_map<TermId, TermId> holes;
  for (const TermId part : down_to_given(branches)) {
    if (values_.contains(part) && part != recipe.parts[0]) recipe.parts.push_back(part);
  }
  for (const TermId part : recipe.parts) {
    holes[part] = info.parameters.emplace_back(variables_.hole(info.parameters.size()));
  }
  info.term = pool.copy(pool, call, holes);
  recipe.function = functions_.intern(info);
  return recipe;
}

/// Enters a symbol's automaton with part of the call known: the constructors that it would inspect,
/// and the branches of a selector, of which only the chosen one is then built or rewritten.
std::optional<TermLowering::Recipe> TermLowering::specialisation(TermId call) {
  automaton::TermPool& pool = book_.pool();
  const Symbol head = pool.symbol(call);
  const auto is_open = [&](TermId part) { return is_private(part); };
  if (repeats_ != nullptr || std::ranges::none_of(pool.arguments(call), is_open) ||
      !calls_.may_specialise(head)) {
    return std::nullopt;
  }

  FunctionInfo info{.symbol = head};
  Recipe recipe;
  std::vector<TermId> known = arguments(call);
  std::vector<TermId> branches;
  const automaton::FunctionSummary& summary = calls_.summary(head);
  for (std::uint32_t i = 0; i < known.size(); ++i) {
    const Position position = book_.positions().child(automaton::root_position, i);
    if (summary.is_selector && is_private(known[i]) && !summary.inspected.contains(position) &&
        !summary.tested.contains(position)) {
      branches.push_back(std::exchange(known[i], TermId{}));
    } else {
      known[i] = known_part(known[i], head, position, info, recipe);
    }
  }
  std::unordered_map<TermId, TermId> holes;
  for (const TermId part : captured_by(branches)) {
    holes[part] = info.parameters.emplace_back(variables_.hole(info.parameters.size()));
    recipe.parts.push_back(part);
  }
  for (auto branch = branches.begin(); TermId & argument : known) {
    if (!argument) argument = pool.copy(pool, *branch++, holes);
  }
  if (known == variables_.arguments_of(head) || recipe.parts.size() > most_captured)
    return std::nullopt;

  info.term = pool.apply(head, known);
  if (!calls_.admit_specialisation(head, info.term)) return std::nullopt;
  recipe.function = functions_.intern(info);
  return recipe;
}

/// The constructors at the top of an argument, over the variables of the positions below them.
TermId TermLowering::known_part(TermId term, Symbol head, Position position, FunctionInfo& info,
                                Recipe& recipe) {
  const Symbol symbol = book_.pool().symbol(term);
  automaton::Positions& positions = book_.positions();
  if (!is_private(term) || book_.is_call(term) || symbol == constants_.iterated() ||
      book_.is_wide(symbol) || positions.depth(position) > deepest_known ||
      !calls_.summary(head).inspected.contains(position)) {
    recipe.parts.push_back(term);
    return info.parameters.emplace_back(book_.variable_at(position));
  }
  std::vector<TermId> known = arguments(term);
  for (std::uint32_t i = 0; i < known.size(); ++i) {
    known[i] = known_part(known[i], head, positions.child(position, i), info, recipe);
  }
  return book_.pool().apply(symbol, known);
}

}  // namespace setjit::jit
