// The units that are no states: those that lead from a word or a node to the automaton.

#include "jit/unit_lowering.hpp"

#include "automaton/fusion.hpp"
#include "jit/state_lowering.hpp"
#include "jit/term_lowering.hpp"

namespace setjit::jit {
namespace {

using llvm::BasicBlock;
using llvm::Value;
using runtime::pending_tag;

void lower_pending(Plan& plan, Emitter& ir, const UnitInfo& unit) {
  Value* const node = ir.parameter(0);
  Value* result = nullptr;
  if (unit.term) {
    TermLowering terms(plan, ir, {&unit.term, 1});
    for (std::size_t i = 0; i < unit.parameters.size(); ++i) {
      terms.bind(unit.parameters[i], ir.field(node, pending_tag, i), false);
    }
    ir.overwrite(node, runtime::black_hole, {});
    result = terms.settle(unit.term);
  } else {
    Value* const box = ir.ask(runtime::Service::copy, node);
    ir.overwrite(node, runtime::black_hole, {});
    result = ir.call(plan.entry(unit.symbol, Mode::settle), box);
  }
  ir.overwrite(node, runtime::indirection, result);
  ir.return_word(result);
}

void lower_known(Plan& plan, Emitter& ir) {
  Value* const node = ir.parameter(0);
  Value* const index = ir.CreateZExt(ir.head(node, pending_tag), ir.getInt64Ty());
  const auto [result, steps] = ir.look_up(plan.known_results.data(), index);
  ir.count_steps(steps);
  ir.overwrite(node, runtime::indirection, result);
  ir.return_word(result);
}

void lower_prepared(Plan& plan, Emitter& ir, const UnitInfo& unit) {
  TermLowering terms(plan, ir, {&unit.term, 1});
  for (std::size_t i = 0; i < unit.parameters.size(); ++i) {
    terms.bind(unit.parameters[i], ir.parameter(i), false);
  }
  terms.return_settled(unit.term);
}

void lower_climb(Plan& plan, Emitter& ir, Unit self, const UnitInfo& unit) {
  automaton::Fusion fusion(plan.book, plan.visibility, plan.automaton);
  const TermId term = plan.fuse(fusion, unit.term, true);
  TermLowering terms(plan, ir, {&term, 1});
  for (std::size_t i = 0; i < unit.parameters.size(); ++i)
    terms.bind(unit.parameters[i], ir.parameter(i), i == 0);
  ir.count_steps(fusion.take_steps());

  std::vector<Value*> next{terms.settle(term), ir.decrement(ir.parameter(1))};
  BasicBlock* const again = ir.block("again");
  ir.leave_if(ir.CreateNot(ir.is(next[1], runtime::small(0))), again);
  ir.return_word(next[0]);

  // The layers are those that were peeled, so they fit.
  ir.SetInsertPoint(again);
  for (std::size_t i = next.size(); i < unit.parameters.size(); ++i) {
    const bool rises = llvm::is_contained(unit.rising, unit.parameters[i]);
    next.push_back(rises ? ir.CreateAdd(ir.parameter(i), ir.word(runtime::one_layer))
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
    ir.leave_if(ir.CreateNot(ir.is_pending(ir.get(place))), settled);
  };
  leave_if_settled();
  ir.leave_if(ir.CreateNot(ir.is_indirection(ir.get(place))), undone);
  ir.CreateStore(follow(plan, ir, ir.get(place)), place);
  if (plan.visibility.has_watched_sorts()) leave_if_settled();
  ir.CreateBr(plan.visibility.has_watched_sorts() ? undone : settled);

  ir.SetInsertPoint(settled);
  ir.return_word(instead != nullptr ? instead : ir.get(place));
  ir.SetInsertPoint(undone);
  return ir.get(place);
}

void lower_settle(Plan& plan, Emitter& ir) {
  Value* const node = until_undone(plan, ir, nullptr);
  ir.tail_call(ir.head(node, pending_tag), node);
}

void lower_advance(Plan& plan, Emitter& ir) {
  Value* const node = until_undone(plan, ir, ir.word(no_visible_step));
  Value* const watch = ir.parameter(1);
  Value* const head = ir.head(node, pending_tag);
  Value* const symbols = ir.getInt32(plan.book.signature().symbol_count());
  BasicBlock* const whole = ir.block("whole");
  ir.leave_if(ir.CreateOr(ir.CreateICmpSLT(watch, ir.word(0)), ir.CreateICmpUGE(head, symbols)),
              whole);
  ir.tail_call(ir.CreateAdd(head, symbols), {node, watch});

  ir.SetInsertPoint(whole);
  ir.call(plan.helper(UnitInfo::Kind::settle), node);
  ir.return_word(ir.word(runtime::small(0)));
}

/// The first link is pointed at the end, as its parent will come this way again.
void lower_follow(Emitter& ir) {
  Value* const first = ir.parameter(0);
  llvm::AllocaInst* const last = ir.variable("last");
  const auto step_or_leave = [&](Value* link, BasicBlock* end) {
    ir.CreateStore(ir.field(link, pending_tag, 0), last);
    ir.leave_if(ir.CreateNot(ir.is_pending(ir.get(last))), end);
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

std::vector<Unit> lower_unit(Plan& plan, Unit unit, const Emitter::Declare& declare) {
  const UnitInfo info = plan.describe(unit);
  Emitter ir(unit, info.arity(), declare);
  switch (info.kind) {
    case UnitInfo::Kind::match:
      StateLowering(plan, ir, info).lower();
      break;
    case UnitInfo::Kind::pending:
      lower_pending(plan, ir, info);
      break;
    case UnitInfo::Kind::known:
      lower_known(plan, ir);
      break;
    case UnitInfo::Kind::prepared:
      lower_prepared(plan, ir, info);
      break;
    case UnitInfo::Kind::climb:
      lower_climb(plan, ir, unit, info);
      break;
    case UnitInfo::Kind::settle:
      lower_settle(plan, ir);
      break;
    case UnitInfo::Kind::follow:
      lower_follow(ir);
      break;
    case UnitInfo::Kind::advance:
      lower_advance(plan, ir);
      break;
  }
  ir.finish();
  return ir.left_pending();
}

}  // namespace setjit::jit
