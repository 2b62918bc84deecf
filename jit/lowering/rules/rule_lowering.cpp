#include "jit/lowering/rules/rule_lowering.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "jit/lowering/terms/outlining.hpp"

namespace setjit::jit {

using automaton::Action;
using automaton::Check;
using automaton::Goal;
using automaton::PlacedRule;
using llvm::BasicBlock;
using llvm::Value;
using runtime::as_word;
using runtime::Order;

void RuleLowering::compare_repeats(const Action& action) {
  const PlacedRule& rule = book_[action.rule];
  for (const auto& [first, later] : rule.equalities) {
    Value* const left = frame_.read(rule.pattern, first);
    Value* const right = frame_.read(rule.pattern, later);
    BasicBlock* const same = ir_.block("");
    // The short cut for one thunk on both sides would make `lazy` depend on what is shared.
    const bool forces = book_.order().compares_only_normal_forms() && rule.compares_forced;
    if (action.kind == Action::Kind::compare && !action.rival) {
      Value* const one = forces ? ir_.force(left) : left;
      Value* const other = forces ? ir_.force(right) : right;
      branch_on_equal(one, other, same, states_.block_of(action.otherwise),
                      rule.comparison() == runtime::Compared::repeats
                          ? runtime::Service::compare_repeats
                          : runtime::Service::compare);
    } else {
      if (!action.rival || !forces) ir_.leave_if(ir_.CreateICmpEQ(left, right), same);
      leave_if_plainly_different(left, right, states_.block_of(action.otherwise));
      llvm::SwitchInst* const order = ir_.CreateSwitch(
          action.rival ? race(left, right, *action.rival, {rule.comparison(), forces})
                       : ir_.ask(runtime::Service::compare_standing, {left, right}),
          states_.block_of(action.otherwise));
      order->addCase(ir_.word(as_word(Order::same)), same);
      order->addCase(ir_.word(as_word(Order::unknown)), states_.block_of(action.undecided));
    }
    ir_.SetInsertPoint(same);
  }
  ir_.CreateBr(states_.block_of(action.next));
}

Value* RuleLowering::race(Value* left, Value* right, const automaton::Rival& rival,
                          runtime::RaceRules rules) {
  rules.favours_blocker = rival.is_favoured;
  Value* const blocker = frame_.read(book_[rival.rule].pattern, rival.blocker);
  return ir_.ask(runtime::Service::race,
                 {left, right, blocker, ir_.word(runtime::small(rival.visible_depth)),
                  ir_.word(std::bit_cast<runtime::Word>(rules))});
}

/// For two unequal words. Most pairs differ near the root, or early in a list, and finding that
/// here spares a call of the runtime. The loop follows one path: into the first argument, or into
/// the second where the first are the same word.
void RuleLowering::leave_if_plainly_different(Value* left, Value* right, BasicBlock* different) {
  // The runtime makes equal parts one node, which a long comparison needs and this loop does not
  // do.
  constexpr std::uint32_t most_nodes = 8;
  BasicBlock* const unsure = ir_.block("unsure");
  BasicBlock* const before = ir_.GetInsertBlock();
  BasicBlock* const glance = ir_.block("glance");
  ir_.go_on_in(glance);
  const auto carried = [&](Value* first) {
    llvm::PHINode* const phi = ir_.CreatePHI(first->getType(), 2);
    phi->addIncoming(first, before);
    return phi;
  };
  const std::array phis{carried(left), carried(right), carried(ir_.getInt32(most_nodes))};

  left = ir_.skip_indirection(phis[0]);
  right = ir_.skip_indirection(phis[1]);
  ir_.leave_if(ir_.CreateICmpEQ(left, right), unsure);
  Value* const either = ir_.CreateOr(left, right);
  ir_.leave_if(ir_.has_bits(either, runtime::thunk_tag, runtime::thunk_tag), unsure);
  ir_.leave_if(ir_.is_immediate(either), different);
  ir_.leave_if(ir_.CreateICmpUGE(either, ir_.word(runtime::exponent_one)), unsure);
  Value* const head = ir_.head(left, 0);
  ir_.leave_if(ir_.CreateICmpNE(head, ir_.head(right, 0)), different);
  ir_.leave_if(ir_.CreateICmpUGE(head, ir_.getInt32(runtime::variable)), unsure);
  ir_.leave_if(ir_.CreateIsNull(phis[2]), unsure);

  const auto descend = [&](std::size_t index) {
    phis[0]->addIncoming(ir_.field(left, 0, index), ir_.GetInsertBlock());
    phis[1]->addIncoming(ir_.field(right, 0, index), ir_.GetInsertBlock());
    phis[2]->addIncoming(ir_.CreateSub(phis[2], ir_.getInt32(1)), ir_.GetInsertBlock());
    ir_.CreateBr(glance);
  };
  ir_.leave_if(ir_.CreateICmpNE(ir_.field(left, 0, 0), ir_.field(right, 0, 0)),
               ir_.side_block([&] { descend(0); }));
  ir_.leave_if(ir_.CreateICmpEQ(ir_.size(left), ir_.getInt32(1)), unsure);
  descend(1);
  ir_.SetInsertPoint(unsure);
}

void RuleLowering::branch_on_equal(Value* left, Value* right, BasicBlock* same,
                                   BasicBlock* different, runtime::Service comparison) {
  ir_.leave_if(ir_.CreateICmpEQ(left, right), same);
  leave_if_plainly_different(left, right, different);
  if (function_.mode == Mode::speculate) {
    ir_.CreateBr(exits_.give_up());
    return;
  }
  Value* const order = ir_.ask(comparison, {left, right});
  ir_.CreateCondBr(ir_.is(order, as_word(Order::same)), same, different);
}

void RuleLowering::apply_rules(State state, const Action& action) {
  for (const Check& check : action.checks) {
    BasicBlock* otherwise = nullptr;
    if (&check != &action.checks.back()) {
      otherwise = ir_.block("next_rule");
    } else if (action.otherwise) {
      otherwise = states_.block_of(action.otherwise);
    }
    apply_rule(automaton_.goal(state, check.rule), check, otherwise);
    if (&check != &action.checks.back()) ir_.SetInsertPoint(otherwise);
  }
}

void RuleLowering::apply_rule(const Goal& goal, const Check& check, BasicBlock* otherwise) {
  // Each failure that builds what is handed on takes code in proportion to the whole rule.
  constexpr std::size_t most_failures_that_build = 8;
  const PlacedRule& rule = book_[check.rule];
  if (check.carried.empty() && apply_to_exponent(goal)) return;

  // The terms to lower: both sides of each condition, the right-hand side, and what is handed on.
  std::vector<TermId> roots = rule.terms();
  const std::size_t rhs = roots.size() - 1;
  if (function_.result) roots[rhs] = function_.result;
  roots.insert(roots.end(), check.handed_on.begin(), check.handed_on.end());
  std::vector<std::vector<RuleId>> steps = evaluate(check, roots, rhs);
  // A speculated rule is small, and passes its fuel on itself.
  if (function_.mode != Mode::speculate) outline(book_, constants_, calls_.tuning(), roots);
  TermLowering terms(context_, roots);
  bind_variables(terms, goal, roots);

  std::span<const TermId> handed_on = std::span(roots).subspan(rhs + 1);
  if (rule.conditions.size() > most_failures_that_build) {
    hand_on(terms, check, std::exchange(handed_on, {}));
  }
  if (may_recurse_without_steps(std::span(roots).first(rhs))) ir_.count_work();
  for (std::size_t i = 0; i < rule.conditions.size(); ++i) {
    ir_.count_steps(steps[2 * i]);
    ir_.count_steps(steps[2 * i + 1]);
    BasicBlock* const holds = ir_.block("holds");
    BasicBlock* const fails = ir_.block("fails");
    const bool wants_equal = rule.conditions[i].kind == automaton::Condition::Kind::equal;
    compare_sides(terms, roots[2 * i], roots[2 * i + 1], wants_equal ? holds : fails,
                  wants_equal ? fails : holds);

    ir_.SetInsertPoint(fails);
    ir_.profile_failure(check.rule, i);
    if (!handed_on.empty()) {
      TermLowering on_failure = terms;
      hand_on(on_failure, check, handed_on);
    }
    ir_.CreateBr(otherwise);
    ir_.SetInsertPoint(holds);
  }
  steps[rhs].push_back(check.rule);
  if (function_.mode != Mode::step && constants_.contains(roots[rhs])) {
    return ir_.return_word(terms.build(roots[rhs]), steps[rhs]);
  }
  ir_.count_steps(steps[rhs]);
  replace_root(terms, roots[rhs]);
}

/// As in `f(x) -> a if f(x) = b`, which the work clock must notice.
bool RuleLowering::may_recurse_without_steps(std::span<const TermId> sides) const {
  const automaton::TermPool& pool = book_.pool();
  return std::ranges::any_of(pool.subterms(sides), [&](TermId term) {
    return pool.definition(term) ||
           (book_.is_call(term) && calls_.summary(pool.symbol(term)).calls_in_conditions);
  });
}

/// `values` are what has become of the terms that the check hands on.
void RuleLowering::hand_on(TermLowering& terms, const Check& check,
                           std::span<const TermId> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    frame_.set(variables_.carried(check.handed_on[i]), terms.build(values[i]));
  }
}

/// Puts what is known into a rule's terms, and evaluates them as far as that allows. Gives the
/// steps taken in each. What earlier checks have built becomes a variable.
std::vector<std::vector<RuleId>> RuleLowering::evaluate(const Check& check, std::span<TermId> roots,
                                                        std::size_t rhs) {
  automaton::TermPool& pool = book_.pool();
  std::unordered_map<TermId, TermId> inherited;
  for (const TermId term : check.carried) inherited[term] = variables_.carried(term);
  automaton::PartialEvaluator evaluator = precomputation_.evaluator();
  // Evaluating a branch again in each function that it is handed to would unroll a loop for ever.
  for (const TermId known :
       function_.term ? pool.subterms(function_.term) : std::vector<TermId>()) {
    if (known != function_.term) evaluator.keep(known);
  }
  std::vector<std::vector<RuleId>> steps;
  for (std::size_t i = 0; i < roots.size(); ++i) {
    roots[i] = function_.term ? instantiate(book_, roots[i], function_.term)
                              : pool.copy(pool, roots[i], inherited);
    const bool is_needed = i < rhs || (i == rhs && function_.mode == Mode::force);
    roots[i] = precomputation_.evaluate(evaluator, roots[i], is_needed);
    steps.push_back(evaluator.take_steps());
  }
  return steps;
}

void RuleLowering::compare_sides(TermLowering& terms, TermId left, TermId right, BasicBlock* same,
                                 BasicBlock* different) {
  const auto value = [&](TermId term) {
    if (constants_.contains(term)) return terms.build(term);
    return function_.mode == Mode::speculate ? ir_.peek(terms.build(term)) : terms.force(term);
  };
  const auto is_immediate = [&](TermId term) {
    return constants_.contains(term) && book_.pool().arguments(term).empty() &&
           !runtime::has_node(constants_.word(term));
  };
  Value* const left_word = value(left);
  Value* const right_word = value(right);
  if (function_.mode != Mode::speculate && (is_immediate(left) || is_immediate(right))) {
    ir_.CreateCondBr(ir_.CreateICmpEQ(left_word, right_word), same, different);
  } else {
    branch_on_equal(left_word, right_word, same, different, runtime::Service::compare);
  }
}

Symbol RuleLowering::peeled_symbol(const PlacedRule& rule, std::uint32_t argument) const {
  return book_.pool().symbol(book_.pool().arguments(rule.lhs)[argument]);
}

/// Takes as many steps as the lowest of the exponents that it peels, if the rule is one that can.
bool RuleLowering::apply_to_exponent(const Goal& goal) {
  const PlacedRule& rule = book_[goal.rule()];
  if (function_.term || function_.mode == Mode::step || book_.is_wide(function_.symbol)) {
    return false;
  }
  const auto recursion = automaton::find_recursion(book_, constants_.iterated(), goal.rule());
  if (!recursion) return false;
  const bool is_needed = calls_.is_needed_in(rule.rhs, recursion->call);
  // Steps that are not needed yet are taken early, which a pattern that matches thunks could see.
  if (sensitivity_.has_single_step_sorts() &&
      (!is_needed || sensitivity_.is_ordered(book_.signature()[function_.symbol].result))) {
    return false;
  }
  const bool forces_now =
      is_needed && function_.mode == Mode::force && calls_.forces_needed_early();
  if (!recursion->only_counts && !forces_now) return false;

  Value* count = nullptr;
  for (const std::uint32_t index : recursion->peeled) {
    Value* const length = ir_.exponent(frame_.get(book_.argument_variable(index)));
    count =
        count == nullptr ? length : ir_.CreateBinaryIntrinsic(llvm::Intrinsic::umin, count, length);
  }
  TermLowering terms(context_, {&rule.rhs, 1});
  bind_variables(terms, goal, {&rule.rhs, 1});
  for (const std::uint32_t index : recursion->peeled) {
    const TermId inside = book_.pool().arguments(recursion->call)[index];
    const runtime::Word mark = constants_.iterated().mark_of(peeled_symbol(rule, index));
    terms.bind(inside, ir_.lower_exponent(frame_.get(book_.argument_variable(index)), count, mark),
               false);
  }
  if (recursion->only_counts) {
    ir_.count_free_steps(goal.rule(), count);
    terms.repeat_iterated(count);
    replace_root(terms, rule.rhs);
  } else {
    ir_.count_steps(goal.rule(), count);
    unwind(goal, *recursion, terms, count);
  }
  return true;
}

/// The innermost of the recursive calls comes first. A loop then rewrites what each of the others
/// would put around it.
void RuleLowering::unwind(const Goal& goal, const automaton::Recursion& recursion,
                          TermLowering& terms, Value* count) {
  FunctionInfo loop{.kind = FunctionInfo::Kind::unwind,
                    .symbol = function_.symbol,
                    .parameters = {variables_.hole(0), variables_.fuel()}};
  std::unordered_map<TermId, TermId> below{{recursion.call, variables_.hole(0)}};
  for (const std::uint32_t index : recursion.peeled) {
    const TermId inside = book_.pool().arguments(recursion.call)[index];
    loop.rising.push_back(book_.pool().apply(peeled_symbol(book_[goal.rule()], index), {inside}));
    below[book_.argument_variable(index)] = loop.rising.back();
  }
  loop.term = book_.pool().copy(book_.pool(), book_[goal.rule()].rhs, below);
  for (const TermId term : book_.pool().subterms(loop.term)) {
    if (book_.position_of(term)) loop.parameters.push_back(term);
  }

  Value* const rounds = ir_.small(count);
  std::vector<Value*> arguments{terms.force(recursion.call), rounds};
  for (const TermId variable : llvm::drop_begin(loop.parameters, 2))
    arguments.push_back(terms.build(variable));
  ir_.tail_call(functions_.intern(loop), arguments);
}

void RuleLowering::bind_variables(TermLowering& terms, const Goal& goal,
                                  std::span<const TermId> roots) {
  for (const TermId term : book_.pool().subterms(roots)) {
    if (!book_.pool().is_variable(term)) continue;
    const auto position = book_.position_of(term);
    // The known part of a call may reach deeper than this rule's pattern.
    const automaton::Pattern& pattern = book_[goal.rule()].pattern;
    if (position && pattern.find(book_.positions().parent(*position))) {
      const bool serves_other_goals = function_.extent == FunctionInfo::Extent::excursion;
      terms.bind(term, frame_.read(pattern, *position),
                 !serves_other_goals && frame_.is_stable(goal, *position));
    } else {
      terms.bind(term, frame_.get(term), false);
    }
  }
  if (function_.mode == Mode::speculate && calls_.fuel(function_.symbol) != 0) {
    terms.pass_fuel(function_.symbol, ir_.decrement(frame_.get(variables_.fuel())));
  }
}

void RuleLowering::replace_root(TermLowering& terms, TermId rhs) {
  switch (function_.mode) {
    case Mode::force:
      return terms.return_forced(rhs);
    case Mode::speculate:
      return terms.return_built(rhs);
    case Mode::step:
      terms.overwrite(frame_.get(variables_.node()), book_.signature()[function_.symbol].arity(),
                      rhs);
      return ir_.return_word(ir_.word(runtime::small(0)));
  }
}

}  // namespace setjit::jit
