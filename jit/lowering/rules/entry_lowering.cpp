#include "jit/lowering/rules/entry_lowering.hpp"

#include <map>
#include <utility>

#include "jit/lowering/terms/outlining.hpp"

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;
using runtime::thunk_tag;

void EntryLowering::thunk(const FunctionInfo& function) {
  Value* const node = ir_.parameter(0);
  Value* result = nullptr;
  // A thunk of a symbol, unlike a closure, was found by reading that symbol.
  if (function.parameters == variables_.arguments_of(function.symbol)) ir_.profile_inspection();
  if (function.term) {
    TermLowering terms(context_, {&function.term, 1});
    for (std::size_t i = 0; i < function.parameters.size(); ++i) {
      terms.bind(function.parameters[i], ir_.field(node, thunk_tag, i), false);
    }
    ir_.black_hole(node);
    result = terms.force(function.term);
  } else {
    Value* const box = ir_.ask(runtime::Service::copy, node);
    ir_.black_hole(node);
    result = ir_.call(functions_.entry(function.symbol, Mode::force), box);
  }
  ir_.overwrite(node, runtime::indirection, result);
  ir_.return_word(result);
}

// The subterms that the state has in hand are fetched again from the thunk. Their symbols are known
// to be constructors, so none is read.
void EntryLowering::resume(const FunctionInfo& function) {
  Value* const node = ir_.parameter(0);
  automaton::Positions& positions = book_.positions();
  std::map<Position, Value*> subterms;
  std::vector<Value*> arguments(book_.signature()[function.symbol].arity());
  for (std::uint32_t i = 0; i < arguments.size(); ++i) arguments[i] = ir_.field(node, thunk_tag, i);
  ir_.black_hole(node);
  for (std::uint32_t i = 0; i < arguments.size(); ++i) {
    subterms[positions.child(automaton::root_position, i)] =
        calls_.is_passed_forced(function.symbol, i) ? ir_.force(arguments[i])
                                                    : ir_.peek(arguments[i]);
  }
  std::vector<Value*> live;
  for (const TermId variable : function.parameters) {
    Position position = automaton::root_position;
    for (const std::uint32_t index : positions.path(*book_.position_of(variable))) {
      const Position parent = std::exchange(position, positions.child(position, index));
      if (!subterms.contains(position)) {
        subterms[position] =
            ir_.peek(ir_.argument_of_any(subterms[parent], index, constants_.iterated()));
      }
    }
    live.push_back(subterms[position]);
  }
  FunctionInfo states = function;
  states.kind = FunctionInfo::Kind::match;
  Value* const result = ir_.call(functions_.intern(states), live);
  ir_.overwrite(node, runtime::indirection, result);
  ir_.return_word(result);
}

/// For a term whose variables are the function's parameters.
TermLowering EntryLowering::over_parameters(const FunctionInfo& function, TermId term,
                                            bool first_is_stable) {
  TermLowering terms(context_, {&term, 1});
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    terms.bind(function.parameters[i], ir_.parameter(i), i == 0 && first_is_stable);
  }
  return terms;
}

// Only the branch that is chosen is rewritten, and as a tail call.
void EntryLowering::choice(const FunctionInfo& function) {
  automaton::TermPool& pool = book_.pool();
  for (const RuleId id : book_.rules_of(function.symbol).first(2)) {
    const TermId branch = automaton::instantiate(book_, book_[id].rhs, function.term);
    BasicBlock* const chosen = ir_.side_block([&] {
      ir_.profile_inspection();
      ir_.count_steps(id, ir_.getInt32(1));
      over_parameters(function, branch, true).return_forced(branch);
    });
    ir_.leave_if(ir_.is(ir_.parameter(0), runtime::constant(book_[id].pattern[1].symbol)), chosen);
  }
  TermLowering terms = over_parameters(function, function.term, true);
  std::vector<Value*> arguments;
  for (std::uint32_t i = 0; i < pool.arguments(function.term).size(); ++i) {
    arguments.push_back(terms.force(pool.arguments(function.term)[i]));
  }
  ir_.tail_call(functions_.entry(function.symbol, Mode::force), arguments, true);
}

void EntryLowering::known() {
  Value* const node = ir_.parameter(0);
  Value* const index = ir_.CreateZExt(ir_.head(node, thunk_tag), ir_.getInt64Ty());
  const auto [result, steps] = ir_.look_up(precomputation_.known_results(), index);
  ir_.count_steps(steps);
  ir_.overwrite(node, runtime::indirection, result);
  ir_.return_word(result);
}

void EntryLowering::prepared(const FunctionInfo& function) {
  TermId term = function.term;
  outline(book_, constants_, calls_.tuning(), {&term, 1});
  over_parameters(function, term, false).return_forced(term);
}

void EntryLowering::body(const FunctionInfo& function) {
  over_parameters(function, function.term, false).return_forced(function.term);
}

void EntryLowering::build(const FunctionInfo& function) {
  ir_.return_word(over_parameters(function, function.term, false).build(function.term));
}

void EntryLowering::unwind(FunctionId self, const FunctionInfo& function) {
  automaton::PartialEvaluator evaluator = precomputation_.evaluator();
  TermId term = precomputation_.evaluate(evaluator, function.term, true);
  outline(book_, constants_, calls_.tuning(), {&term, 1});
  TermLowering terms = over_parameters(function, term, true);
  ir_.count_steps(evaluator.take_steps());

  std::vector<Value*> next{terms.force(term), ir_.decrement(ir_.parameter(1))};
  BasicBlock* const again = ir_.block("again");
  ir_.leave_if(ir_.CreateNot(ir_.is(next[1], runtime::small(0))), again);
  ir_.return_word(next[0]);

  // The collector may have joined a parameter's exponent with one below it, so it can overflow.
  ir_.SetInsertPoint(again);
  const automaton::TermPool& pool = book_.pool();
  for (std::size_t i = next.size(); i < function.parameters.size(); ++i) {
    const auto risen = std::ranges::find(function.rising, function.parameters[i],
                                         [&](TermId one) { return pool.arguments(one)[0]; });
    next.push_back(risen == function.rising.end()
                       ? terms.build(function.parameters[i])
                       : ir_.raise_exponent(ir_.parameter(i), ir_.getInt32(1), pool.symbol(*risen),
                                            constants_));
  }
  ir_.tail_call(self, next);
}

/// Goes on with the first parameter where that is a thunk, or an indirection to one. Where it is
/// root-stable, returns from the function with that term, or with `instead`.
Value* EntryLowering::until_thunk(Value* instead) {
  llvm::AllocaInst* const place = ir_.variable("word");
  ir_.CreateStore(ir_.parameter(0), place);
  BasicBlock* const stable = ir_.block("stable");
  BasicBlock* const thunk = ir_.block("thunk");
  const auto leave_if_stable = [&] {
    ir_.leave_if(ir_.CreateNot(ir_.is_thunk(ir_.get(place))), stable);
  };
  leave_if_stable();
  ir_.leave_if(ir_.CreateNot(ir_.is_indirection(ir_.get(place))), thunk);
  ir_.CreateStore(ir_.follow(ir_.get(place)), place);
  if (ir_.has_chains()) leave_if_stable();
  ir_.CreateBr(ir_.has_chains() ? thunk : stable);

  ir_.SetInsertPoint(stable);
  ir_.return_word(instead != nullptr ? instead : ir_.get(place));
  ir_.SetInsertPoint(thunk);
  return ir_.get(place);
}

void EntryLowering::force() {
  Value* const node = until_thunk(nullptr);
  ir_.tail_call(ir_.head(node, thunk_tag), node);
}

void EntryLowering::offer() { Sites(context_).lower_offer(until_thunk(nullptr), ir_.parameter(1)); }

void EntryLowering::advance() {
  Value* const node = until_thunk(ir_.word(no_visible_step));
  Value* const visible = ir_.parameter(1);
  Value* const head = ir_.symbol_of(node);
  Value* const symbols = ir_.getInt32(constants_.symbol_capacity());
  BasicBlock* const whole = ir_.block("whole");
  ir_.leave_if(
      ir_.CreateOr(ir_.CreateICmpSLT(visible, ir_.word(0)), ir_.CreateICmpUGE(head, symbols)),
      whole);
  ir_.tail_call(ir_.CreateAdd(head, symbols), {node, visible});

  ir_.SetInsertPoint(whole);
  ir_.call(ir_.force_function(), node);
  ir_.return_word(ir_.word(runtime::small(0)));
}

/// The first link is pointed at the end, as whoever holds it will come this way again.
void EntryLowering::follow() {
  Value* const first = ir_.parameter(0);
  llvm::AllocaInst* const last = ir_.variable("last");
  const auto step_or_leave = [&](Value* link, BasicBlock* end) {
    ir_.CreateStore(ir_.field(link, thunk_tag, 0), last);
    ir_.leave_if(ir_.CreateNot(ir_.is_thunk(ir_.get(last))), end);
    ir_.leave_if(ir_.CreateNot(ir_.is_indirection(ir_.get(last))), end);
  };
  BasicBlock* const chain = ir_.block("chain");
  BasicBlock* const shorten = ir_.block("shorten");
  BasicBlock* const done = ir_.block("done");
  step_or_leave(first, done);
  ir_.CreateBr(chain);

  ir_.SetInsertPoint(chain);
  step_or_leave(ir_.get(last), shorten);
  ir_.CreateBr(chain);

  ir_.SetInsertPoint(shorten);
  ir_.shorten(first, ir_.get(last));
  ir_.CreateBr(done);

  ir_.SetInsertPoint(done);
  ir_.return_word(ir_.get(last));
}

}  // namespace setjit::jit
