// The units that are no states: those that lead from a word or a node to the automaton.

#include "jit/lowering/function_lowering.hpp"

#include "automaton/analysis/partial_evaluation.hpp"
#include "jit/lowering/state_lowering.hpp"
#include "jit/lowering/term_lowering.hpp"

namespace setjit::jit {
namespace {

using llvm::BasicBlock;
using llvm::Value;
using runtime::thunk_tag;

void lower_thunk(Plan& plan, Emitter& ir, const FunctionInfo& unit) {
  Value* const node = ir.parameter(0);
  Value* result = nullptr;
  if (unit.term) {
    TermLowering terms(plan, ir, {&unit.term, 1});
    for (std::size_t i = 0; i < unit.parameters.size(); ++i) {
      terms.bind(unit.parameters[i], ir.field(node, thunk_tag, i), false);
    }
    ir.overwrite(node, runtime::black_hole, {});
    result = terms.force(unit.term);
  } else {
    Value* const box = ir.ask(runtime::Service::copy, node);
    ir.overwrite(node, runtime::black_hole, {});
    result = ir.call(plan.entry(unit.symbol, Mode::force), box);
  }
  ir.overwrite(node, runtime::indirection, result);
  ir.return_word(result);
}

void lower_known(Plan& plan, Emitter& ir) {
  Value* const node = ir.parameter(0);
  Value* const index = ir.CreateZExt(ir.head(node, thunk_tag), ir.getInt64Ty());
  const auto [result, steps] = ir.look_up(plan.known_results.data(), index);
  ir.count_steps(steps);
  ir.overwrite(node, runtime::indirection, result);
  ir.return_word(result);
}

void lower_prepared(Plan& plan, Emitter& ir, const FunctionInfo& unit) {
  TermLowering terms(plan, ir, {&unit.term, 1});
  for (std::size_t i = 0; i < unit.parameters.size(); ++i) {
    terms.bind(unit.parameters[i], ir.parameter(i), false);
  }
  terms.return_forced(unit.term);
}

void lower_climb(Plan& plan, Emitter& ir, FunctionId self, const FunctionInfo& unit) {
  automaton::PartialEvaluator evaluator(plan.book, plan.sensitivity, plan.automaton);
  const TermId term = plan.evaluate(evaluator, unit.term, true);
  TermLowering terms(plan, ir, {&term, 1});
  for (std::size_t i = 0; i < unit.parameters.size(); ++i)
    terms.bind(unit.parameters[i], ir.parameter(i), i == 0);
  ir.count_steps(evaluator.take_steps());

  std::vector<Value*> next{terms.force(term), ir.decrement(ir.parameter(1))};
  BasicBlock* const again = ir.block("again");
  ir.leave_if(ir.CreateNot(ir.is(next[1], runtime::small(0))), again);
  ir.return_word(next[0]);

  // The layers are those that were peeled, so they fit.
  ir.SetInsertPoint(again);
  for (std::size_t i = next.size(); i < unit.parameters.size(); ++i) {
    const bool rises = llvm::is_contained(unit.rising, unit.parameters[i]);
    next.push_back(rises ? ir.CreateAdd(ir.parameter(i), ir.word(runtime::exponent_one))
                         : terms.build(unit.parameters[i]));
  }
  ir.tail_call(self, next);
}

/// Goes on with a word that is pending and no indirection. Returns from the function where the word
/// has settled: that word, or `instead`.
Value* until_undone(Plan& plan, Emitter& ir, Value* instead) {
  llvm::AllocaInst* const place = ir.variable("word");
  ir.CreateStore(ir.parameter(0), place);
  BasicBlock* const settled = ir.block("settled");
  BasicBlock* const undone = ir.block("undone");
  const auto leave_if_settled = [&] {
    ir.leave_if(ir.CreateNot(ir.is_thunk(ir.get(place))), settled);
  };
  leave_if_settled();
  ir.leave_if(ir.CreateNot(ir.is_indirection(ir.get(place))), undone);
  ir.CreateStore(follow(plan, ir, ir.get(place)), place);
  if (plan.sensitivity.has_watched_sorts()) leave_if_settled();
  ir.CreateBr(plan.sensitivity.has_watched_sorts() ? undone : settled);

  ir.SetInsertPoint(settled);
  ir.return_word(instead != nullptr ? instead : ir.get(place));
  ir.SetInsertPoint(undone);
  return ir.get(place);
}

void lower_force(Plan& plan, Emitter& ir) {
  Value* const node = until_undone(plan, ir, nullptr);
  ir.tail_call(ir.head(node, thunk_tag), node);
}

void lower_advance(Plan& plan, Emitter& ir) {
  Value* const node = until_undone(plan, ir, ir.word(no_visible_step));
  Value* const watch = ir.parameter(1);
  Value* const head = ir.head(node, thunk_tag);
  Value* const symbols = ir.getInt32(plan.book.signature().symbol_count());
  BasicBlock* const whole = ir.block("whole");
  ir.leave_if(ir.CreateOr(ir.CreateICmpSLT(watch, ir.word(0)), ir.CreateICmpUGE(head, symbols)),
              whole);
  ir.tail_call(ir.CreateAdd(head, symbols), {node, watch});

  ir.SetInsertPoint(whole);
  ir.call(plan.helper(FunctionInfo::Kind::force), node);
  ir.return_word(ir.word(runtime::small(0)));
}

/// The first link is pointed at the end, as its parent will come this way again.
void lower_follow(Emitter& ir) {
  Value* const first = ir.parameter(0);
  llvm::AllocaInst* const last = ir.variable("last");
  const auto step_or_leave = [&](Value* link, BasicBlock* end) {
    ir.CreateStore(ir.field(link, thunk_tag, 0), last);
    ir.leave_if(ir.CreateNot(ir.is_thunk(ir.get(last))), end);
    ir.leave_if(ir.CreateNot(ir.is_indirection(ir.get(last))), end);
  };
  BasicBlock* const chain = ir.block("chain");
  BasicBlock* const shorten = ir.block("shorten");
  BasicBlock* const done = ir.block("done");
  step_or_leave(first, done);
  ir.CreateBr(chain);

  ir.SetInsertPoint(chain);
  step_or_leave(ir.get(last), shorten);
  ir.CreateBr(chain);

  ir.SetInsertPoint(shorten);
  ir.overwrite(first, runtime::indirection, ir.get(last));
  ir.CreateBr(done);

  ir.SetInsertPoint(done);
  ir.return_word(ir.get(last));
}

}  // namespace

std::vector<FunctionId> lower_function(Plan& plan, FunctionId unit,
                                       const Emitter::Declare& declare) {
  const FunctionInfo info = plan.describe(unit);
  Emitter ir(unit, info.arity(), declare);
  switch (info.kind) {
    case FunctionInfo::Kind::match:
      StateLowering(plan, ir, info).lower();
      break;
    case FunctionInfo::Kind::thunk:
      lower_thunk(plan, ir, info);
      break;
    case FunctionInfo::Kind::known:
      lower_known(plan, ir);
      break;
    case FunctionInfo::Kind::prepared:
      lower_prepared(plan, ir, info);
      break;
    case FunctionInfo::Kind::climb:
      lower_climb(plan, ir, unit, info);
      break;
    case FunctionInfo::Kind::force:
      lower_force(plan, ir);
      break;
    case FunctionInfo::Kind::follow:
      lower_follow(ir);
      break;
    case FunctionInfo::Kind::advance:
      lower_advance(plan, ir);
      break;
  }
  ir.finish();
  return ir.thunks_made();
}

}  // namespace setjit::jit
