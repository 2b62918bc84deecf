#include "explore/successors/summand_runner.hpp"

#include <algorithm>
#include <utility>

#include "library/rewriter.hpp"

namespace setjit::explore {
namespace {

/// Room for some hundred million steps of one summand in one state.
constexpr std::size_t largest_answer = std::size_t{16} << 30U;
/// Of one term in a message. That is some lines of a terminal.
constexpr std::size_t longest_term_shown = 400;

}  // namespace

Exploration::Exploration(const CompiledProcess& of, const runtime::Bounds& within,
                         std::size_t thread_count)
    : process(of),
      store(detail::Access::rewriter(of.engine).store()),
      code(*detail::Access::rewriter(of.engine).program()),
      bounds(within),
      threads(thread_count),
      budget(within.bytes),
      values(value_budget),
      labels(values, store),
      is_tested(of.parameter_names.size()) {
  for (const Slot slot : tested_parameters(of.patterns)) is_tested[slot.index()] = true;
}

SummandRunner::SummandRunner(Exploration& exploration)
    : exploration_(exploration),
      symbols_(exploration.process.answers),
      scratch_(exploration.budget, largest_answer),
      machine_(exploration.code, table_, own_bounds()) {}

Word SummandRunner::node(std::uint32_t head, std::span<const Word> fields, bool normal) {
  const bool is_answer = symbols_.first.index() <= head && head < symbols_.end.index();
  if (!is_answer && (normal || !is_instantiating_))
    return exploration_.values.node(head, fields, normal);
  return runtime::word_of(append_node(scratch_, head, fields, normal));
}

runtime::Bounds SummandRunner::own_bounds() const {
  const search::MemoryBudget& budget = exploration_.budget;
  runtime::Bounds bounds = exploration_.bounds;
  bounds.bytes = (budget.limit() - std::min(budget.used(), budget.limit())) / exploration_.threads;
  return bounds;
}

std::span<const Value> SummandRunner::run(const CompiledSummand& summand,
                                          std::span<const Value> state, Tier tier) {
  results_.clear();
  Word answer = call(summand, state, tier);
  for (; runtime::head_of(answer, {}) == symbols_.list.cons.index();
       answer = runtime::node_of(answer)->data()[1]) {
    add_step(summand, runtime::node_of(answer)->data()[0]);
  }
  if (answer != runtime::constant(symbols_.list.nil))
    fail(summand, state, describe_ending(summand, answer));
  return results_;
}

std::vector<Value> SummandRunner::initial_state() {
  const std::span<const Value> step = run(exploration_.process.initial, {}, Tier::cold);
  return {step.begin() + 1, step.end()};
}

Word SummandRunner::call(const CompiledSummand& summand, std::span<const Value> state, Tier tier) {
  if (const std::size_t used = exploration_.budget.used(); std::exchange(bounded_at_, used) != used)
    machine_.set_bounds(own_bounds());
  scratch_.clear();
  words_.clear();
  for (const Slot slot : summand.reads)
    words_.push_back(exploration_.values.word(state[slot.index()]));

  try {
    return tier == Tier::hot ? machine_.apply(summand.function, words_)
                             : machine_.normalize(instantiate(summand.answer));
  } catch (const runtime::Failure& failure) {
    fail(summand, state, failure.what());
  }
}

Word SummandRunner::instantiate(const OpenTerm& term) {
  is_instantiating_ = true;
  const Word instance = term.instantiate(words_, exploration_.language, table_);
  is_instantiating_ = false;
  return instance;
}

void SummandRunner::add_step(const CompiledSummand& summand, Word step) {
  const std::span<Word> fields =
      runtime::has_node(step) ? runtime::node_of(step)->fields() : std::span<Word>();
  words_.assign(fields.begin(), fields.begin() + summand.action_count);
  results_.emplace_back(exploration_.labels.label(words_).index());
  const Word* assigned = fields.data() + summand.action_count;
  for (const Slot slot : summand.writes)
    results_.push_back(exploration_.value_of(slot, *assigned++));
}

std::string SummandRunner::describe_ending(const CompiledSummand& summand, Word ending) const {
  const detail::Specification& model = exploration_.store.specification();
  if (ending == runtime::constant(symbols_.list.unfinished)) {
    const automaton::PoolView view(model.rules.signature, model.rules.pool);
    return "the sum does not end within the limit on cases (qlimit): the condition " +
           show_term(*model.syntax, view, summand.condition.index(), longest_term_shown) +
           " gives no bound";
  }
  const bool is_undecided = runtime::head_of(ending, {}) == symbols_.list.undecided.index();
  return is_undecided ? "the condition is neither true nor false, but rewrites to " +
                            show(runtime::node_of(ending)->data()[0])
                      : "the values of the sum cannot be listed: it is stuck at " + show(ending);
}

std::string SummandRunner::show(Word term) const {
  const detail::Store& store = exploration_.store;
  return show_term(*store.specification().syntax, detail::StoreView(store), term,
                   longest_term_shown);
}

void SummandRunner::fail(const CompiledSummand& summand, std::span<const Value> state,
                         const std::string& cause) const {
  const CompiledProcess& process = exploration_.process;
  std::string where;
  for (std::size_t i = 0; i < state.size(); ++i) {
    where += (i == 0 ? "; the state is " : ", ") + process.parameter_names[i] + " = " +
             show(exploration_.values.word(state[i]));
  }
  process.source->fail(summand.offset, cause + where);
}

}  // namespace setjit::explore
