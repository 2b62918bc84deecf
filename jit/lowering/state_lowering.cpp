#include "jit/lowering/state_lowering.hpp"

#include <algorithm>

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;

/// The states behind pending subterms multiply, and few of them are ever reached.
constexpr std::uint32_t most_unusual_states = 48;
/// Building a state and calling it elsewhere take time in step with its goals, so a function stops
/// growing once the states that it names have so many.
constexpr std::size_t most_goals = 20'000;

void StateLowering::lower() {
  if (!unit_.state && !start()) return;
  const State first = unit_.state ? unit_.state : plan_.automaton.initial(unit_.symbol);
  ir_.CreateBr(block_of(first));

  // Where many goals are still alive past the first budget, or one that tells pending symbols from
  // settled ones, the automaton may be exponential, and most states nearby will never be reached.
  const std::vector<automaton::Goal>& goals = plan_.automaton.goals(first);
  const auto watches = [&](const automaton::Goal& goal) { return plan_.book[goal.rule].watches; };
  const bool is_thicket = unit_.state && (goals.size() > 8 || std::ranges::any_of(goals, watches));
  std::uint32_t budget = std::max(1U, plan_.tuning.states_per_function / (is_thicket ? 8 : 1));
  while (!usual_.empty() || !unusual_.empty()) {
    std::deque<State>& queue = usual_.empty() ? unusual_ : usual_;
    if (usual_.empty()) budget = std::min(budget, most_unusual_states);
    if (goals_named_ > most_goals && blocks_.size() > 1) budget = 0;
    const State state = queue.front();
    queue.pop_front();
    ir_.SetInsertPoint(blocks_[state]);
    if (budget == 0 && !plan_.automaton.goals(state).empty()) {
      continue_elsewhere(state);
    } else {
      budget -= std::min(budget, 1U);
      lower_state(state);
    }
  }
}

/// What comes before the automaton. False where nothing comes after it.
bool StateLowering::start() {
  const runtime::SymbolInfo& info = plan_.info(unit_.symbol);
  if (always_fails(info)) {
    ir_.return_word(ir_.ask(runtime::Service::fail, {}, unit_.symbol));
    return false;
  }
  if (unit_.mode == Mode::step) {
    Value* const node = frame_.get(plan_.node_variable());
    if (!plan_.sensitivity.is_watched(info.result)) {
      ir_.call(FunctionId{unit_.symbol.index()}, node);
      ir_.return_word(ir_.word(runtime::small(0)));
      return false;
    }
    frame_.open(automaton::root_position, unit_.symbol, node, runtime::thunk_tag);
  }
  if (unit_.mode == Mode::speculate && plan_.speculation.fuel(unit_.symbol) != 0) {
    ir_.leave_if(ir_.is(frame_.get(plan_.fuel_variable()), runtime::small(0)), give_up());
  }
  if (unit_.mode != Mode::step && !unit_.term) {
    if (const Table* table = plan_.table(unit_.symbol)) try_table(*table);
  }
  if (info.builtin == nullptr) return true;
  try_builtin(*info.builtin);
  if (unit_.mode == Mode::speculate) ir_.CreateBr(give_up());
  return unit_.mode != Mode::speculate;
}

/// Goes on lowering where the table has no answer.
void StateLowering::try_table(const Table& table) {
  BasicBlock* const missing = ir_.block("missing");
  Value* index = ir_.word(0);
  for (std::uint32_t i = 0; const Table::Axis& axis : table.axes) {
    // Rotated, the tag of any word that is no constant makes it too large.
    Value* const offset = ir_.CreateSub(frame_.get(plan_.book.argument_variable(i++)),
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

BasicBlock* StateLowering::block_of(State state, bool is_usual) {
  BasicBlock*& block = blocks_[state];
  if (block == nullptr) {
    block = ir_.block("s" + llvm::Twine(state.index()));
    (is_usual ? usual_ : unusual_).push_back(state);
    goals_named_ += plan_.automaton.goals(state).size();
  }
  return block;
}

void StateLowering::lower_state(State state) {
  using enum Action::Kind;
  const Action& move = plan_.automaton.move(state);
  const bool is_plain =
      move.kind == Action::Kind::inspect || move.kind == fire || move.kind == check;
  if (!is_plain && (unit_.mode == Mode::speculate ||
                    (unit_.term && move.kind != Action::Kind::rewrite_inside))) {
    ir_.CreateBr(give_up());
    return;
  }
  switch (move.kind) {
    case Action::Kind::inspect:
      return this->inspect(state, move);
    case Action::Kind::rewrite_inside:
      return this->rewrite_inside(state, move);
    case compare_standing:
    case compare:
      return compare_repeats(move);
    case check:
    case fire:
      return apply_rule(state, move);
    case Action::Kind::stuck:
      return this->stuck();
  }
}

void StateLowering::continue_elsewhere(State state) {
  if (unit_.term) {
    ir_.CreateBr(give_up());
    return;
  }
  const FunctionInfo rest{.mode = unit_.mode,
                          .symbol = unit_.symbol,
                          .state = state,
                          .parameters = frame_.live_in(state)};
  ir_.tail_call(plan_.units.intern(rest), frame_.get(rest.parameters), true);
}

const automaton::Goal& StateLowering::goal_at(State state, Position position) const {
  return *std::ranges::find_if(plan_.automaton.goals(state), [&](const automaton::Goal& goal) {
    const automaton::Pattern& pattern = plan_.book[goal.rule].pattern;
    const auto index = pattern.find(position);
    return index && (goal.blocker ? goal.met : goal.seen).contains(pattern[*index].parent);
  });
}

void StateLowering::rewrite_inside(State state, const Action& move) {
  Value* const word =
      frame_.read(plan_.book[goal_at(state, move.position).rule].pattern, move.position);
  if (unit_.mode == Mode::force && move.watch == Action::unwatched) {
    frame_.set(plan_.book.variable_at(move.position), force_word(plan_, ir_, word));
    ir_.CreateBr(block_of(move.next));
    return;
  }

  // Depths are small integers, which add and compare as words.
  const FunctionId advance = plan_.helper(FunctionInfo::Kind::advance);
  Value* const own_watch = ir_.word(runtime::small(move.watch));
  if (unit_.mode == Mode::force) {
    ir_.call(advance, {word, own_watch});
    ir_.CreateBr(block_of(move.next));
    return;
  }
  Value* const down =
      ir_.word(runtime::Word{plan_.book.positions().depth(move.position)} << runtime::tag_bits);
  Value* const watch = frame_.get(plan_.watch_variable());
  Value* const inner_watch =
      ir_.CreateBinaryIntrinsic(llvm::Intrinsic::smax, ir_.CreateSub(watch, down), own_watch);
  Value* const depth = ir_.CreateAdd(ir_.call(advance, {word, inner_watch}), down, "depth");
  ir_.leave_if(ir_.CreateICmpSGT(depth, watch), block_of(move.next));
  ir_.return_word(depth);
}

void StateLowering::stuck() {
  std::vector<Value*> arguments = frame_.get(plan_.arguments_of(unit_.symbol));
  if (plan_.is_wide(unit_.symbol)) return conclude(arguments[0]);
  if (arguments.empty()) return conclude(ir_.word(runtime::constant(unit_.symbol)));
  // A stuck call needs the same arguments at every level of optimisation.
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const bool is_stable = unit_.mode == Mode::force && plan_.is_passed_forced(unit_.symbol, i);
    if (plan_.strictness.needs(unit_.symbol, i) && !is_stable) {
      arguments[i] = force_word(plan_, ir_, arguments[i]);
    }
  }
  conclude(ir_.allocate(unit_.symbol.index(), arguments, 0));
}

void StateLowering::conclude(Value* settled) {
  if (unit_.mode != Mode::step) return ir_.return_word(settled);
  ir_.overwrite(frame_.get(plan_.node_variable()), runtime::indirection, settled);
  const bool has_stepped = plan_.info(unit_.symbol).builtin != nullptr;
  ir_.return_word(ir_.word(has_stepped ? runtime::small(0) : no_visible_step));
}

/// A guess leaves its call pending, and a specialised unit hands it to the general one.
BasicBlock* StateLowering::give_up() {
  if (give_up_ != nullptr) return give_up_;
  const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
  ir_.SetInsertPoint(give_up_ = ir_.block("give_up"));
  if (unit_.mode == Mode::speculate) {
    const auto arguments = frame_.get(plan_.arguments_of(unit_.symbol));
    ir_.return_word(ir_.allocate(unit_.symbol.index(), arguments, runtime::thunk_tag));
    ir_.thunks_made().pop_back();  // It may never happen, so it is not compiled ahead.
    return give_up_;
  }
  const auto known = plan_.pool().arguments(unit_.term);
  const std::vector<TermId> parts(known.begin(), known.end());
  TermLowering terms(plan_, ir_, parts);
  for (const TermId variable : unit_.parameters) terms.bind(variable, frame_.get(variable), false);
  std::vector<Value*> arguments;
  arguments.reserve(parts.size());
  for (const TermId part : parts) arguments.push_back(terms.build(part));
  ir_.tail_call(plan_.entry(unit_.symbol, Mode::force), arguments, true);
  return give_up_;
}

}  // namespace setjit::jit
