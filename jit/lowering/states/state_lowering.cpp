#include "jit/lowering/states/state_lowering.hpp"

#include <algorithm>

#include "jit/lowering/rules/builtin_lowering.hpp"
#include "jit/lowering/states/walk_lowering.hpp"

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;

namespace {

/// The states behind thunks multiply, and few of them are ever reached.
constexpr std::uint32_t most_unusual_states = 48;
/// Building a state takes time in proportion to its goals, so a function stops growing once the
/// states that it names have so many. That is some milliseconds of work.
constexpr std::size_t most_goals = 20'000;

}  // namespace

void StateLowering::lower_rule_by_rule() {
  go_on_without_states(automaton_.rule_by_rule(book_.rules_of(function_.symbol).front()));
}

void StateLowering::go_on_without_states(State state) {
  if (function_.mode == Mode::speculate) {
    ir_.CreateBr(exits_.give_up());
  } else {
    continue_elsewhere(state);
  }
}

std::size_t StateLowering::lower(std::uint32_t most_states) {
  if (!function_.state && !start()) return 0;
  const State first = function_.state ? function_.state : automaton_.initial(function_.symbol);
  // No state of a crowded symbol is compiled before walks have shown that it is used often.
  if (!function_.state && automaton_.is_crowded(function_.symbol)) {
    go_on_without_states(first);
    return 0;
  }
  ir_.CreateBr(block_of(first));

  for (std::uint32_t budget = budget_from(first, most_states);;) {
    if (!states_.has_usual_states_left()) budget = std::min(budget, most_unusual_states);
    if (goals_named_ > most_goals && states_.block_count() > 1) budget = 0;
    const State state = states_.next_state();
    if (!state) return states_.block_count();
    if (function_.extent == FunctionInfo::Extent::excursion && state != first) {
      end_excursion(state);
    } else if (budget == 0 && !automaton_.goals(state).empty()) {
      continue_elsewhere(state);
    } else {
      budget -= std::min(budget, 1U);
      lower_state(state);
    }
  }
}

// If many goals are still alive past a symbol's first function, or one that matches thunks, then
// the automaton may be exponential, and most of the states nearby will never be reached.
std::uint32_t StateLowering::budget_from(State first, std::uint32_t most_states) const {
  constexpr std::uint32_t share_if_exponential = 8;
  const std::span<const automaton::Goal> goals = automaton_.goals(first);
  const auto matches_thunks = [&](const auto& goal) { return book_[goal.rule()].matches_thunks; };
  const bool may_be_exponential = function_.state && (goals.size() > automaton::few_goals ||
                                                      std::ranges::any_of(goals, matches_thunks));
  return std::max(1U, most_states / (may_be_exponential ? share_if_exponential : 1));
}

/// What comes before the automaton. False where nothing comes after it.
bool StateLowering::start() {
  const runtime::SymbolInfo& info = book_.signature()[function_.symbol];
  if (function_.mode == Mode::step) {
    Value* const node = frame_.get(variables_.node());
    if (!sensitivity_.is_single_stepped(info.result)) {
      // No pattern can see a step in this sort, though a comparison may.
      BasicBlock* const single_step =
          sensitivity_.compares_after_each_step() ? ir_.block("") : nullptr;
      if (single_step != nullptr) {
        ir_.leave_if(ir_.CreateICmpSGE(frame_.get(variables_.visible_depth()),
                                       ir_.word(runtime::small(runtime::deeper_than_patterns))),
                     single_step);
      }
      ir_.call(CodeTable::forcing(function_.symbol), node);
      ir_.return_word(ir_.word(runtime::small(0)));
      if (single_step == nullptr) return false;
      ir_.SetInsertPoint(single_step);
    }
    frame_.open(automaton::root_position, function_.symbol, node, runtime::thunk_tag);
  }
  if (function_.mode == Mode::speculate && calls_.fuel(function_.symbol) != 0) {
    ir_.leave_if(ir_.is(frame_.get(variables_.fuel()), runtime::small(0)), exits_.give_up());
  }
  if (function_.mode != Mode::step && !function_.term) {
    const Table* const table = precomputation_.table(function_.symbol);
    if (table != nullptr) try_table(*table);
    if (table != nullptr && table->is_full && function_.mode == Mode::speculate) {
      // The states are then seldom reached, and the look-up alone is small enough to inline
      // anywhere.
      continue_elsewhere(automaton_.initial(function_.symbol));
      return false;
    }
  }
  if (info.builtin == nullptr) return true;
  if (info.builtin->kind == runtime::Builtin::Kind::memo) {
    call_memoised();
    return false;
  }
  BuiltinLowering(context_, frame_, exits_, function_).lower(*info.builtin);
  if (function_.mode == Mode::speculate) ir_.CreateBr(exits_.give_up());
  return function_.mode != Mode::speculate;
}

/// The function for the automaton's initial state has the rules alone.
void StateLowering::call_memoised() {
  const FunctionInfo rules{.symbol = function_.symbol,
                           .state = automaton_.initial(function_.symbol),
                           .parameters = variables_.arguments_of(function_.symbol)};
  std::vector<Value*> arguments = frame_.get(rules.parameters);
  for (Value*& argument : arguments) argument = ir_.force(argument);
  exits_.conclude(ir_.call_memoised(functions_.intern(rules), arguments));
}

/// Goes on lowering where the table has no answer.
void StateLowering::try_table(const Table& table) {
  BasicBlock* const missing = ir_.block("missing");
  Value* index = ir_.word(0);
  for (std::uint32_t i = 0; const Table::Axis& axis : table.axes) {
    // Rotated, the tag of any word that is no constant makes it too large.
    Value* const offset = ir_.CreateSub(frame_.get(book_.argument_variable(i++)),
                                        ir_.word(runtime::constant(Symbol{axis.first})));
    Value* const place = ir_.CreateIntrinsic(llvm::Intrinsic::fshr, ir_.getInt64Ty(),
                                             {offset, offset, ir_.word(runtime::tag_bits)});
    ir_.leave_if(ir_.CreateICmpUGE(place, ir_.word(axis.count)), missing, Odds::seldom);
    index = ir_.CreateAdd(ir_.CreateMul(index, ir_.word(axis.count)), place);
  }
  const auto [result, steps] = ir_.look_up(table.entries.data(), index);
  if (!table.is_full) ir_.leave_if(ir_.is(result, runtime::no_answer), missing, Odds::seldom);
  ir_.count_steps(steps);
  ir_.return_word(result);
  ir_.SetInsertPoint(missing);
}

BasicBlock* StateLowering::block_of(State state, bool unusual) {
  if (!states_.has_block(state)) goals_named_ += automaton_[state].goals.size();
  return states_.block_of(state, unusual);
}

void StateLowering::lower_state(State state) {
  using Kind = Action::Kind;
  const Action& action = automaton_.action(state);
  const bool is_plain =
      action.kind == Kind::inspect || action.kind == Kind::fire || action.kind == Kind::check;
  if (!is_plain && (function_.mode == Mode::speculate ||
                    (function_.term && action.kind != Kind::rewrite_inside))) {
    ir_.CreateBr(exits_.give_up());
    return;
  }
  switch (action.kind) {
    case Kind::inspect:
      return inspect(state, action);
    case Kind::rewrite_inside:
      return rewrite_inside(state, action);
    case Kind::compare_standing:
    case Kind::compare:
      goals_named_ += automaton_.goals(state).size();
      return rules_.compare_repeats(action);
    case Kind::check:
      goals_named_ += automaton_.goals(state).size();
      [[fallthrough]];
    case Kind::fire:
      return rules_.apply_rules(state, action);
    case Kind::stuck:
      return exits_.stuck();
  }
}

void StateLowering::continue_elsewhere(State state) {
  if (function_.term) {
    ir_.CreateBr(exits_.give_up());
    return;
  }
  const FunctionInfo rest = liveness_.continuation(state, function_.symbol, function_.mode);
  ir_.tail_call(functions_.intern(rest), frame_.get(rest.parameters), true);
}

void StateLowering::end_excursion(State reached) {
  const Action& action = automaton_.action(function_.state);
  std::vector<Value*> handed_on;
  for (const TermId term : action.handed_on())
    handed_on.push_back(frame_.get(variables_.carried(term)));
  const auto outcomes = action.outcomes();
  return_to_walk(context_, frame_.get(function_.parameters.front()),
                 std::ranges::find(outcomes, reached) - outcomes.begin(), handed_on);
}

/// A goal that has uncovered the subterm at a position.
const automaton::Goal& StateLowering::goal_at(State state, Position position) const {
  return *std::ranges::find_if(automaton_.goals(state), [&](const automaton::Goal& goal) {
    const automaton::Pattern& pattern = book_[goal.rule()].pattern;
    const auto index = pattern.find(position);
    return index && (goal->blocker ? goal->met : goal->seen).contains(pattern[*index].parent);
  });
}

}  // namespace setjit::jit
