// The states that announce a rule: its repeated variables, its conditions, and its step.

#include <algorithm>

#include "automaton/analysis/partial_evaluation.hpp"
#include "jit/lowering/state_lowering.hpp"

namespace setjit::jit {

using automaton::Goal;
using automaton::PlacedRule;
using llvm::BasicBlock;
using llvm::Value;
using runtime::as_word;
using runtime::Order;

void StateLowering::compare_repeats(const Action& move) {
  const PlacedRule& rule = plan_.book[move.rule];
  for (const auto& [first, later] : rule.equalities) {
    Value* const left = frame_.read(rule.pattern, first);
    Value* const right = frame_.read(rule.pattern, later);
    BasicBlock* const same = ir_.block("");
    if (move.kind == Action::Kind::compare) {
      branch_on_equal(left, right, same, block_of(move.otherwise));
    } else {
      ir_.leave_if(ir_.CreateICmpEQ(left, right), same);
      leave_if_plainly_different(left, right, block_of(move.otherwise));
      llvm::SwitchInst* const order = ir_.CreateSwitch(
          ir_.ask(runtime::Service::compare_standing, {left, right}), block_of(move.otherwise));
      order->addCase(ir_.word(as_word(Order::same)), same);
      order->addCase(ir_.word(as_word(Order::unknown)), block_of(move.undecided));
    }
    ir_.SetInsertPoint(same);
  }
  ir_.CreateBr(block_of(move.next));
}

/// For two unequal words: most pairs differ at the root or in the first argument, which spares a
/// call of the runtime.
void StateLowering::leave_if_plainly_different(Value* left, Value* right, BasicBlock* different) {
  BasicBlock* const unsure = ir_.block("unsure");
  for (const bool is_root : {true, false}) {
    Value* const either = ir_.CreateOr(left, right);
    ir_.leave_if(ir_.has_bits(either, runtime::thunk_tag, runtime::thunk_tag), unsure);
    ir_.leave_if(ir_.is_immediate(either), different);
    ir_.leave_if(ir_.CreateICmpUGE(either, ir_.word(runtime::exponent_one)), unsure);
    Value* const head = ir_.head(left, 0);
    ir_.leave_if(ir_.CreateICmpNE(head, ir_.head(right, 0)), different);
    if (!is_root) break;
    ir_.leave_if(ir_.CreateICmpUGE(head, ir_.getInt32(runtime::variable)), unsure);
    left = ir_.field(left, 0, 0);
    right = ir_.field(right, 0, 0);
    ir_.leave_if(ir_.CreateICmpEQ(left, right), unsure);
  }
  ir_.CreateBr(unsure);
  ir_.SetInsertPoint(unsure);
}

void StateLowering::branch_on_equal(Value* left, Value* right, BasicBlock* same,
                                    BasicBlock* different) {
  ir_.leave_if(ir_.CreateICmpEQ(left, right), same);
  leave_if_plainly_different(left, right, different);
  if (unit_.mode == Mode::speculate) {
    ir_.CreateBr(give_up());
    return;
  }
  Value* const order = ir_.ask(runtime::Service::compare, {left, right});
  ir_.CreateCondBr(ir_.is(order, as_word(Order::same)), same, different);
}

void StateLowering::apply_rule(State state, const Action& move) {
  const PlacedRule& rule = plan_.book[move.rule];
  const Goal& goal = *std::ranges::find(plan_.automaton.goals(state), move.rule, &Goal::rule);
  if (apply_to_run(goal)) return;
  automaton::TermPool& pool = plan_.pool();

  // What failed siblings have built is a variable here. What this rule's conditions build for the
  // siblings after it is handed on if it fails.
  std::unordered_map<TermId, TermId> inherited;
  for (const TermId term : frame_.carried(goal)) inherited[term] = plan_.carried(term);
  std::vector<TermId> handed_on;
  if (move.kind == Action::Kind::check) {
    for (Goal sibling : plan_.automaton.goals(move.otherwise)) {
      if (sibling.failed_siblings.empty() || sibling.failed_siblings.back() != move.rule) continue;
      const std::vector<TermId> after = frame_.carried(sibling);
      sibling.failed_siblings.pop_back();
      const std::vector<TermId> before = frame_.carried(sibling);
      for (const TermId term : after) {
        if (!llvm::is_contained(before, term) && !llvm::is_contained(handed_on, term))
          handed_on.push_back(term);
      }
    }
  }

  std::vector<TermId> roots = rule.terms();
  const std::size_t rhs = roots.size() - 1;
  roots.insert(roots.end(), handed_on.begin(), handed_on.end());
  std::vector<std::uint32_t> steps;
  automaton::PartialEvaluator evaluator(plan_.book, plan_.sensitivity, plan_.automaton);
  // Fusing a branch again in each unit that it is handed to would unroll a loop without end.
  for (const TermId known : unit_.term ? pool.subterms(unit_.term) : std::vector<TermId>()) {
    if (known != unit_.term) evaluator.keep(known);
  }
  for (std::size_t i = 0; i < roots.size(); ++i) {
    roots[i] = unit_.term ? instantiate(plan_.book, roots[i], unit_.term)
                          : pool.copy(pool, roots[i], inherited);
    const bool is_needed = i < rhs || (i == rhs && unit_.mode == Mode::force);
    roots[i] = plan_.evaluate(evaluator, roots[i], is_needed);
    steps.push_back(evaluator.take_steps());
  }
  TermLowering terms(plan_, ir_, roots);
  bind_variables(terms, goal, roots);

  for (std::size_t i = 0; i < rhs; i += 2) {
    ir_.count_steps(steps[i] + steps[i + 1]);
    const auto side = [&](TermId term) {
      if (plan_.constants.contains(term)) return terms.build(term);
      return unit_.mode == Mode::speculate ? peek(plan_, ir_, terms.build(term))
                                           : terms.force(term);
    };
    Value* const left = side(roots[i]);
    Value* const right = side(roots[i + 1]);
    BasicBlock* const holds = ir_.block("holds");
    BasicBlock* const fails = ir_.block("fails");
    const bool wants_equal = rule.conditions[i / 2].kind == automaton::Condition::Kind::equal;
    BasicBlock* const same = wants_equal ? holds : fails;
    BasicBlock* const different = wants_equal ? fails : holds;
    const auto is_leaf = [&](TermId term) {
      return plan_.constants.contains(term) && pool.arguments(term).empty() &&
             !runtime::has_node(plan_.constants.word(term));
    };
    if (unit_.mode != Mode::speculate && (is_leaf(roots[i]) || is_leaf(roots[i + 1]))) {
      ir_.CreateCondBr(ir_.CreateICmpEQ(left, right), same, different);
    } else {
      branch_on_equal(left, right, same, different);
    }

    ir_.SetInsertPoint(fails);
    TermLowering on_failure = terms;
    for (std::size_t j = 0; j < handed_on.size(); ++j) {
      frame_.set(plan_.carried(handed_on[j]), on_failure.build(roots[rhs + 1 + j]));
    }
    ir_.CreateBr(block_of(move.otherwise));
    ir_.SetInsertPoint(holds);
  }
  if (unit_.mode != Mode::step && plan_.constants.contains(roots[rhs])) {
    return ir_.return_word(terms.build(roots[rhs]), 1 + steps[rhs]);
  }
  ir_.count_steps(1 + steps[rhs]);
  replace_root(terms, roots[rhs]);
}

/// Takes as many steps as the shortest peeled run, if the rule is one that can.
bool StateLowering::apply_to_run(const Goal& goal) {
  const PlacedRule& rule = plan_.book[goal.rule];
  if (unit_.term || unit_.mode == Mode::step || plan_.is_wide(unit_.symbol) ||
      !goal.failed_siblings.empty()) {
    return false;
  }
  const auto recursion = automaton::find_recursion(plan_.book, plan_.language.iterated, goal.rule);
  if (!recursion) return false;
  const bool is_needed =
      plan_.language.innermost ||
      llvm::is_contained(plan_.strictness.needed_in({&rule.rhs, 1}), recursion->call);
  // Steps that are not needed yet are taken early, which a watching pattern could see.
  if (plan_.sensitivity.has_watched_sorts() &&
      (!is_needed || plan_.sensitivity.is_ordered(plan_.info(unit_.symbol).result))) {
    return false;
  }
  const bool settles_now = is_needed && unit_.mode == Mode::force && plan_.tuning.strictness;
  if (!recursion->only_counts && !settles_now) return false;

  Value* count = nullptr;
  for (const std::uint32_t index : recursion->peeled) {
    Value* const length = ir_.exponent(frame_.get(plan_.book.argument_variable(index)));
    count =
        count == nullptr ? length : ir_.CreateBinaryIntrinsic(llvm::Intrinsic::umin, count, length);
  }
  TermLowering terms(plan_, ir_, {&rule.rhs, 1});
  bind_variables(terms, goal, {&rule.rhs, 1});
  for (const std::uint32_t index : recursion->peeled) {
    const TermId inside = plan_.pool().arguments(recursion->call)[index];
    terms.bind(inside, ir_.lower_exponent(frame_.get(plan_.book.argument_variable(index)), count),
               false);
  }
  ir_.count_steps(count);
  if (recursion->only_counts) {
    terms.repeat_iterated(count);
    replace_root(terms, rule.rhs);
  } else {
    climb_run(goal, *recursion, terms, count);
  }
  return true;
}

/// The call under the run comes first. A loop then rewrites what stands around it, once a layer.
void StateLowering::climb_run(const Goal& goal, const automaton::Recursion& recursion,
                              TermLowering& terms, Value* count) {
  FunctionInfo climb{.kind = FunctionInfo::Kind::climb,
                     .symbol = unit_.symbol,
                     .parameters = {plan_.hole(0), plan_.fuel_variable()}};
  std::unordered_map<TermId, TermId> below{{recursion.call, plan_.hole(0)}};
  for (const std::uint32_t index : recursion.peeled) {
    const TermId inside = plan_.pool().arguments(recursion.call)[index];
    below[plan_.book.argument_variable(index)] =
        plan_.pool().apply(plan_.language.iterated, {inside});
  }
  climb.term = plan_.pool().copy(plan_.pool(), plan_.book[goal.rule].rhs, below);
  for (const TermId term : plan_.pool().subterms(climb.term)) {
    const auto position = plan_.book.position_of(term);
    if (!position) continue;
    const std::uint32_t argument = plan_.book.positions().path(*position).front();
    if (llvm::is_contained(recursion.peeled, argument)) climb.rising.push_back(term);
    climb.parameters.push_back(term);
  }

  Value* const rounds = ir_.small(count);
  std::vector<Value*> arguments{terms.force(recursion.call), rounds};
  for (const TermId variable : llvm::drop_begin(climb.parameters, 2))
    arguments.push_back(terms.build(variable));
  ir_.tail_call(plan_.units.intern(climb), arguments);
}

void StateLowering::bind_variables(TermLowering& terms, const Goal& goal,
                                   std::span<const TermId> roots) {
  for (const TermId term : plan_.pool().subterms(roots)) {
    if (!plan_.pool().is_variable(term)) continue;
    const auto position = plan_.book.position_of(term);
    // The known part of a call may reach deeper than this rule's pattern.
    const automaton::Pattern& pattern = plan_.book[goal.rule].pattern;
    if (position && pattern.find(plan_.book.positions().parent(*position))) {
      terms.bind(term, frame_.read(pattern, *position), frame_.is_stable(goal, *position));
    } else {
      terms.bind(term, frame_.get(term), false);
    }
  }
  if (unit_.mode == Mode::speculate && plan_.speculation.fuel(unit_.symbol) != 0) {
    terms.pass_fuel(unit_.symbol, ir_.decrement(frame_.get(plan_.fuel_variable())));
  }
}

void StateLowering::replace_root(TermLowering& terms, TermId rhs) {
  switch (unit_.mode) {
    case Mode::force:
      return terms.return_forced(rhs);
    case Mode::speculate:
      return terms.return_built(rhs);
    case Mode::step:
      terms.overwrite(frame_.get(plan_.node_variable()), plan_.info(unit_.symbol).arity(), rhs);
      return ir_.return_word(ir_.word(runtime::small(0)));
  }
}

}  // namespace setjit::jit
