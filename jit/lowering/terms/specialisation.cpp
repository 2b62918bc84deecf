// Functions made for one shape of term, so that the shape is in the code and not on the heap.

#include <algorithm>

#include "jit/lowering/terms/term_lowering.hpp"

namespace setjit::jit {
namespace {

/// Constructors deeper in an argument are built after all, as few patterns read so far.
constexpr std::uint32_t deepest_known = 3;

}  // namespace

std::vector<TermId> TermLowering::captured_by(const std::vector<TermId>& roots) const {
  return sharing_.captured_by(roots, [&](TermId term) { return values_.contains(term); });
}

/// A closure: one thunk for a call and all that would be allocated inside it.
std::optional<TermLowering::Recipe> TermLowering::closure(TermId term) {
  automaton::TermPool& pool = book_.pool();
  const auto takes_memory = [&](TermId part) {
    while (is_private(part) && constants_.iterated().contains(pool.symbol(part)))
      part = pool.arguments(part)[0];
    return is_private(part);
  };
  if (!book_.is_call(term) || !calls_.may_close_over(pool.symbol(term)) ||
      sharing_.own_size(term) > calls_.tuning().largest_whole_term() ||
      std::ranges::none_of(pool.arguments(term), takes_memory)) {
    return std::nullopt;
  }
  std::vector<TermId> captured = captured_by({term});
  if (captured.size() > most_captured) return std::nullopt;
  return closure_over(term, std::move(captured));
}

TermLowering::Recipe TermLowering::closure_over(TermId term, std::vector<TermId> captured) {
  automaton::TermPool& pool = book_.pool();
  TermId root = term;
  while (pool.definition(root)) root = pool.definition(root);
  FunctionInfo info{.kind = FunctionInfo::Kind::thunk, .symbol = pool.symbol(root)};
  std::unordered_map<TermId, TermId> holes;
  for (const TermId part : captured) {
    holes[part] = info.parameters.emplace_back(variables_.hole(info.parameters.size()));
  }
  info.term = pool.copy(pool, term, holes);
  return {functions_.intern(info), std::move(captured)};
}

llvm::Value* TermLowering::allocate(const Recipe& closure) {
  return ir_.allocate(closure.function.index(), build_all(closure.parts), runtime::thunk_tag);
}

FunctionId TermLowering::function_of(TermId abbreviation, FunctionInfo::Kind kind) {
  FunctionInfo info{.kind = kind, .term = book_.pool().definition(abbreviation)};
  if (kind == FunctionInfo::Kind::thunk) info.symbol = book_.pool().symbol(info.term);
  while (info.parameters.size() < book_.pool().arguments(abbreviation).size()) {
    info.parameters.push_back(variables_.hole(info.parameters.size()));
  }
  return functions_.intern(info);
}

// The part may not need all that it shares with the rest of the rule. Under the innermost strategy
// a forced term must be a normal form, so there each shared subterm waits in a closure, whatever
// its root is.
TermLowering::Call TermLowering::prepare_abbreviation(TermId abbreviation) {
  const std::vector<TermId> parts = arguments(abbreviation);
  for (const TermId term :
       calls_.order().rewrites_arguments_first() ? down_to_given(parts) : std::vector<TermId>()) {
    if (is_given(term) || (is_private(term) && !llvm::is_contained(parts, term))) continue;
    values_[term] = {allocate(closure_over(term, captured_by({term}))), false};
  }
  Call call{.function = function_of(abbreviation, FunctionInfo::Kind::prepared), .is_cold = true};
  for (const TermId part : parts) call.arguments.push_back(build(part));
  return call;
}

/// Its arguments are given.
TermLowering::Known TermLowering::build_abbreviation(TermId abbreviation) {
  const TermId definition = book_.pool().definition(abbreviation);
  const std::vector<TermId> parts = arguments(abbreviation);
  if (book_.is_call(definition) && calls_.may_close_over(book_.pool().symbol(definition))) {
    llvm::Value* const thunk =
        allocate({function_of(abbreviation, FunctionInfo::Kind::thunk), parts});
    return {Sites(context_).offer_if_thunk(definition, thunk), false};
  }

  return {ir_.call(function_of(abbreviation, FunctionInfo::Kind::build), build_all(parts), true),
          !book_.is_call(definition)};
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
      sharing_.own_size(call) > calls_.tuning().largest_whole_term() ||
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
  if (!is_private(term) || takes_call(term) || constants_.iterated().contains(symbol) ||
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
