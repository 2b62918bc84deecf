#include "jit/lowering/states/walk_exits.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "automaton/analysis/iterated_symbol.hpp"

namespace setjit::jit {
namespace {

/// A result is built before its conditions are checked, which is wasted where they fail.
constexpr std::size_t most_result_parts = 64;

}  // namespace

WalkExit WalkExits::from(State state, Symbol symbol, Mode mode, bool may_bookmark) {
  const Action& action = automaton_.action(state);
  if (may_bookmark && action.kind == Action::Kind::rewrite_inside) {
    WalkExit exit{WalkExit::Kind::wait, functions_.helper(FunctionInfo::Kind::wait), true};
    if (mode == Mode::step) exit.arguments = {variables_.visible_depth()};
    return exit;
  }
  return may_bookmark && can_share(action) ? excursion(state, symbol, mode)
                                           : own_code(state, symbol, mode);
}

// Wide symbols, and a rule that takes a whole exponent at once, read more of a frame than the
// rule's variables.
bool WalkExits::can_share(const Action& action) const {
  const auto has_wide_symbol = [&](RuleId rule) {
    return std::ranges::any_of(book_[rule].pattern.obligations(),
                               [&](const auto& own) { return book_.is_wide(own.symbol); });
  };
  if (!action.rule || has_wide_symbol(action.rule)) return false;
  if (action.checks.empty()) return !action.rival || !has_wide_symbol(action.rival->rule);
  return action.checks.size() == 1 &&
         !automaton::find_recursion(book_, constants_.iterated(), action.rule);
}

/// Its terms are still over the rule's own variables.
WalkExits::Shape WalkExits::shape_of(const Action& action, bool has_result) {
  const automaton::PlacedRule& rule = book_[action.rule];
  Shape shape{.details = {static_cast<std::int64_t>(action.kind)}};
  if (!action.checks.empty()) {
    const automaton::Check& check = action.checks.front();
    shape.terms = rule.terms();
    if (has_result) shape.terms.pop_back();
    shape.terms.insert(shape.terms.end(), check.handed_on.begin(), check.handed_on.end());
    shape.details.push_back(std::ssize(check.handed_on));
    std::unordered_map<TermId, TermId> inherited;
    for (const TermId term : check.carried) inherited[term] = variables_.carried(term);
    for (TermId& term : shape.terms) term = book_.pool().copy(book_.pool(), term, inherited);
    for (const automaton::Condition& condition : rule.conditions)
      shape.details.push_back(static_cast<std::int64_t>(condition.kind));
    return shape;
  }
  for (const auto& [first, later] : rule.equalities)
    shape.terms.insert(shape.terms.end(), {book_.variable_at(first), book_.variable_at(later)});
  shape.details.insert(shape.details.end(), {rule.built_in, rule.compares_forced});
  if (const auto& rival = action.rival) {
    shape.terms.push_back(book_.variable_at(rival->blocker));
    shape.details.insert(shape.details.end(), {rival->visible_depth, rival->is_favoured});
  }
  return shape;
}

/// Empty where building the term may take a step, or is better left to native code.
std::vector<WalkExit::Part> WalkExits::parts_of(TermId rhs) {
  // Under `innermost`, a constructor forces a branch of a choice that it is given.
  if (calls_.order().rewrites_arguments_first() && calls_.may_meet_thunks()) return {};
  const automaton::TermPool& pool = book_.pool();
  const std::vector<TermId> terms = pool.subterms(
      {&rhs, 1}, [&](TermId term, std::uint32_t) { return !constants_.contains(term); });
  if (terms.size() > most_result_parts) return {};
  std::vector<WalkExit::Part> parts;
  for (const TermId term : terms) {
    WalkExit::Part& part = parts.emplace_back();
    if (pool.is_variable(term)) {
      part.variable = term;
    } else if (constants_.contains(term)) {
      part.constant = constants_.word(term);
    } else {
      part.symbol = pool.symbol(term);
      if (book_.is_call(term)) return {};
      for (const TermId argument : pool.arguments(term))
        part.fields.push_back(std::ranges::find(terms, argument) - terms.begin());
    }
  }
  return parts;
}

WalkExit WalkExits::excursion(State state, Symbol symbol, Mode mode) {
  const Action& action = automaton_.action(state);
  automaton::TermPool& pool = book_.pool();
  WalkExit exit{.kind = WalkExit::Kind::excursion,
                .may_come_back = action.kind != Action::Kind::fire};
  if (!action.checks.empty()) exit.result = parts_of(book_[action.rule].rhs);

  Shape shape = shape_of(action, !exit.result.empty());
  std::unordered_map<TermId, TermId> holes;
  for (const TermId term : pool.subterms(shape.terms)) {
    if (!pool.is_variable(term)) continue;
    holes[term] = variables_.hole(exit.arguments.size());
    exit.arguments.push_back(term);
  }
  for (TermId& term : shape.terms) term = pool.copy(pool, term, holes);
  // A step overwrites the thunk, whose arity says what fits in it.
  if (mode == Mode::step) exit.arguments.push_back(variables_.node());
  shape.details.push_back(mode == Mode::step ? std::int64_t{book_.signature()[symbol].arity()}
                                             : -1);

  FunctionId& function = shared_[std::move(shape)];
  if (!function) {
    FunctionInfo info{.mode = mode,
                      .symbol = symbol,
                      .state = state,
                      .extent = FunctionInfo::Extent::excursion,
                      .parameters = {variables_.hole(0), variables_.hole(1)}};
    if (!exit.result.empty()) info.result = info.parameters[1];
    info.parameters.insert(info.parameters.end(), exit.arguments.begin(), exit.arguments.end());
    function = functions_.intern(info);
  }
  exit.function = function;
  return exit;
}

// Where a walk ends in the middle of a pattern, the next may end one state later, and so on. With
// few goals left the states ahead are mostly one path, which is cheaper to compile in one piece.
WalkExit WalkExits::own_code(State state, Symbol symbol, Mode mode) {
  FunctionInfo info = liveness_.continuation(state, symbol, mode);
  if (!automaton_.action(state).checks.empty() ||
      automaton_.goals(state).size() > automaton::few_goals) {
    info.extent = FunctionInfo::Extent::one_state;
  }
  return {.function = functions_.intern(info), .arguments = info.parameters};
}

}  // namespace setjit::jit
