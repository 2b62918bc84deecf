// The targets of a hypertransition, in rewriting. The outer one is a branch. An inner one is a call
// if the outer goals are waiting for its thunk, and is otherwise left in that thunk for later.

#include "jit/lowering/states/state_lowering.hpp"

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;

/// The block of an edge, for a `word` at `label` that has the edge's symbol and this tag.
BasicBlock* StateLowering::take(const automaton::Edge& edge, Position label, Value* word,
                                runtime::Word tag, bool unusual) {
  ir_.note_progress();
  const bool has_arguments = edge.symbol && book_.signature()[edge.symbol].arity() != 0;
  if (!has_arguments && edge.transition.targets.size() == 1) return block_of(edge.outer(), unusual);
  return ir_.side_block([&] {
    if (has_arguments) frame_.open(label, edge.symbol, word, tag);
    states_.follow(
        edge.transition, [&](std::size_t index) { suspend(edge.transition.targets[index]); },
        [&] { return block_of(edge.outer(), unusual); });
  });
}

void StateLowering::suspend(const Target& target) {
  FunctionInfo resumption = liveness_.continuation(target.state, target.root, Mode::force);
  resumption.kind = FunctionInfo::Kind::resume;
  const FunctionId function = functions_.intern(resumption);
  ir_.go_on_in(ir_.block("suspend.s" + llvm::Twine(target.state.index()) + ".at." +
                         book_.positions().name(target.shift)));
  ir_.suspend(frame_.get(book_.variable_at(target.shift)), function);
}

// Depths are small integers, which add and compare as words.
void StateLowering::rewrite_inside(State state, const Action& action) {
  const bool is_single_stepped = action.visible_depth != Action::no_step_visible;
  if (action.inner.state && !is_single_stepped) suspend(action.inner);
  Value* const word =
      frame_.read(book_[goal_at(state, action.position).rule()].pattern, action.position);
  if (function_.mode == Mode::force && !is_single_stepped) {
    frame_.set(book_.variable_at(action.position), ir_.force(word));
    ir_.CreateBr(block_of(action.next));
    return;
  }

  const auto advance = [&](Value* visible_depth) {
    if (action.inner.state && is_single_stepped) return enter(action, visible_depth);
    return ir_.call(functions_.helper(FunctionInfo::Kind::advance), {word, visible_depth});
  };
  Value* const visible_here = ir_.word(runtime::small(action.visible_depth));
  if (function_.mode == Mode::force) {
    advance(visible_here);
    ir_.CreateBr(block_of(action.next));
    return;
  }
  Value* const down =
      ir_.word(runtime::Word{book_.positions().depth(action.position)} << runtime::tag_bits);
  Value* const visible_outside = frame_.get(variables_.visible_depth());
  Value* const visible = ir_.CreateBinaryIntrinsic(
      llvm::Intrinsic::smax, ir_.CreateSub(visible_outside, down), visible_here);
  Value* const depth = ir_.CreateAdd(advance(visible), down, "depth");
  ir_.leave_if(ir_.CreateICmpSGT(depth, visible_outside), block_of(action.next));
  ir_.return_word(depth);
}

/// Calls a lifted state. What it knows as position q is position `shift`.q here.
Value* StateLowering::enter(const Action& action, Value* visible_depth) {
  const Target& target = action.inner;
  const FunctionInfo inner = liveness_.continuation(target.state, target.root, Mode::step);
  std::vector<Value*> arguments;
  for (const TermId variable : inner.parameters) {
    const Position within = book_.position_of(variable).value_or(automaton::root_position);
    arguments.push_back(
        variable == variables_.visible_depth()
            ? visible_depth
            : frame_.get(book_.variable_at(book_.positions().concatenate(target.shift, within))));
  }
  Value* const depth = ir_.call(functions_.intern(inner), arguments, true);
  if (!action.if_inner_is_stuck) return depth;

  const TermId variable = book_.variable_at(target.shift);
  BasicBlock* const stuck = ir_.side_block([&] {
    frame_.set(variable, ir_.peek(frame_.get(variable)));
    ir_.CreateBr(block_of(action.if_inner_is_stuck));
  });
  ir_.leave_if(ir_.is(depth, no_visible_step), stuck);
  return depth;
}

}  // namespace setjit::jit
